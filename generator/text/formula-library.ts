/** The hand-written functions and the imports of formula binaries, in WebAssembly's text format. */
import { PRIMITIVES, type Primitive } from "../formula/primitives.js";
import { range } from "../ir/at.js";
import { primitiveType } from "../layout/formula-calls.js";
import { ARRAY_HEADER, type FormulaMemory, handleBase } from "../layout/formula-memory.js";
import { render } from "./templates.js";

/** The text of each function or import, by its name. */
export type Library = ReadonlyMap<string, string>;

/** The other primitives are imported from JavaScript. */
const IN_BINARY = /^(?:exact(?:Copy|Choose)|arrayLength|resizeArray|(?:load|store)(?:Integer|Residue))$/;

function entriesOf(text: string): Library {
  const entries = text.trim().split(/\n(?=\((?:func|import) )/);
  return new Map(entries.map((entry) => [/\$(\w+)/.exec(entry)?.[1] ?? "", entry]));
}

/** @param residueBytes the size of a residue in an array: that of a register, or half of it if each limb fits in 32 bits */
export function formulaLibrary(memory: FormulaMemory, residueBytes: number): Library {
  const limbBytes = (8 * residueBytes) / memory.registerBytes;
  return entriesOf(
    render("formula-wasm/library", {
      imported: (Object.keys(PRIMITIVES) as Primitive[])
        .filter((name) => !IN_BINARY.test(name))
        .map((name) => ({ name, type: primitiveType(name) })),
      header: Object.fromEntries(Object.entries(ARRAY_HEADER).map(([word, at]) => [word, handleBase(memory) + at])),
      bytes: { Uint8Array: "u", Int8Array: "s" },
      residueBytes,
      limbs: range(memory.registerBytes / 8).map((i) => ({ inRegister: 8 * i, inArray: limbBytes * i })),
      ...(limbBytes === 4 ? { load: "load32_s", store: "store32" } : { load: "load", store: "store" }),
    }),
  );
}

export function libraryOfFormat2(): Library {
  return entriesOf(render("format-2/formula-library", {}));
}

export function isImport(entry: string): boolean {
  return entry.startsWith("(import");
}

/** These entries as the first fields of a module. Each function is exported, so that `verify` can tell which it is. */
export function libraryFields(library: Library, names: readonly string[]): string[] {
  const entries = [...library].filter(([name]) => names.includes(name));
  return entries.flatMap(([name, entry]) =>
    isImport(entry) ? [entry] : [entry, `(export "${name}" (func $${name}))`],
  );
}
