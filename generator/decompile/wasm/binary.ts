import { createHash } from "node:crypto";
import { ts } from "ts-morph";
import { decodeWasm } from "../../ir/wasm/codec.js";
import { unpack } from "../../ir/wasm/packing.js";
import { Violation } from "../../proof/violation.js";
import type { ModuleText } from "../module-text.js";
import { lineOf, notUnderstood } from "../syntax.js";

export function reject(reason: string): never {
  throw new Violation("syntax", `WebAssembly: ${reason}`);
}

/** The embedded binary, if it has the digest that the header states. */
export function embeddedBinary(text: ModuleText, digest: string): Buffer {
  return binaryIn(text.initializerOf("WASM_BINARY") ?? reject("WASM_BINARY is missing"), digest);
}

/** The bytes in an array of lines of base64, if they have this digest. */
export function binaryIn(literal: ts.Expression, digest: string): Buffer {
  if (!ts.isArrayLiteralExpression(literal)) notUnderstood(literal);
  const base64 = literal.elements.map((line) => (ts.isStringLiteral(line) ? line.text : notUnderstood(line))).join("");
  return decoded(base64, "base64", digest, literal);
}

/** The bytes that the text of a literal encodes, if they have this digest. */
export function decoded(text: string, encoding: "base64" | "hex", digest: string, literal: ts.Node): Buffer {
  const bytes = Buffer.from(text, encoding);
  const binary = unpack(bytes);
  if (
    bytes.toString(encoding).replaceAll("=", "") !== text ||
    createHash("sha256").update(binary).digest("hex") !== digest
  ) {
    throw new Violation(
      "constants",
      "the embedded bytes were altered: their SHA-256 is not the one in the header",
      lineOf(literal),
    );
  }
  return binary;
}

/** A binary in WebAssembly's text format. */
export interface Listing {
  /** The lines of each function: its signature, then its instructions. */
  readonly functions: readonly (readonly string[])[];
  /** The number of each exported function. */
  readonly exports: ReadonlyMap<string, string>;
  readonly data: readonly string[];
  /** The size that the memory starts with. */
  readonly memoryBytes: number;
  /** The imported functions, such as `js.fail`. They come first among the functions, and have no lines. */
  readonly imports: readonly string[];
  /** Their parameters and results. */
  readonly importTypes: readonly string[];
  /** The length of the exported table of exact constants, or 0 if there is none. */
  readonly bigints: number;
}

/** Decodes a binary that holds nothing but functions, one memory and its data, and imports functions or has a table only if it may. */
export async function listingOf(
  binary: Buffer,
  may: { readonly imports?: boolean; readonly table?: boolean } = {},
): Promise<Listing> {
  const fields = (await decodeWasm(binary).catch(() => reject("the binary is not valid")))
    .trim()
    .split(/\n {2}(?=\()/)
    .slice(1);
  const importOf = (field: string): string | undefined =>
    may.imports ? /^\(import "(\w+)" "(\w+)" \(func /.exec(field)?.slice(1).join(".") : undefined;
  const imports = fields.flatMap((field) => importOf(field) ?? []);
  const table = may.table ? fields.find((field) => /^\(table \(;0;\) \d+ externref\)$/.test(field)) : undefined;
  const stranger = fields.find(
    (field) => !/^\((?:type|func|memory|export|data) /.test(field) && !importOf(field) && field !== table,
  );
  if (stranger) reject(`${stranger.slice(0, 30)} does not belong in the binary`);
  const all = (kind: string): string[] => fields.filter((field) => field.startsWith(`(${kind} `));
  if (!/^\(memory \(;0;\) [1-9]\d*\)+$/.test(all("memory").join())) reject("there is not just one plain memory");
  if (!all("export").some((field) => field.startsWith('(export "memory" (memory '))) reject("memory is not exported");
  if (table && !all("export").some((field) => field.startsWith('(export "bigints" (table 0)')))
    reject("the table is not exported");
  const exports = new Map<string, string>();
  for (const field of all("export")) {
    const [, name, index] = /^\(export "([^"\\]+)" \(func (\d+)\)/.exec(field) ?? [];
    if (name && index) exports.set(name, index);
  }
  const lines = (field: string): string[] =>
    field
      .replace(/\)+$/, "")
      .split(/\n */)
      .filter((line) => !line.startsWith("(local"));
  return {
    functions: [...imports.map(() => []), ...all("func").map(lines)],
    exports,
    data: all("data"),
    imports,
    importTypes: all("import").map((field) => {
      const type = /\(type (\d+)\)/.exec(field)?.[1];
      return all("type")[Number(type)]?.replace(/^\(type \(;\d+;\) /, "") ?? "";
    }),
    bigints: Number(/ (\d+) /.exec(table ?? "")?.[1] ?? 0),
    memoryBytes: 65_536 * Number(/(\d+)\)+$/.exec(all("memory").join())?.[1]),
  };
}

/** A function that takes addresses and returns nothing. A call of any other would move the stack in ways not modelled. */
const SIGNATURE = /^\(func \(;\d+;\) \(type \d+\)?(?: \(param((?: i32)+)\)?)?$/;

export function arityOf({ functions }: Listing, index: string): number {
  const signature = SIGNATURE.exec(functions[Number(index)]?.[0] ?? "");
  return signature
    ? (signature[1] ?? "").length / " i32".length
    : reject(`function ${index} takes more than addresses`);
}

export function exportedAs({ exports }: Listing, name: string): string {
  return exports.get(name) ?? reject(`${name} is not exported`);
}
