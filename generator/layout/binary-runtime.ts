/** What the JavaScript round a formula binary depends on. This is part of module format 3. */
import { bitLength, mod, twoTo } from "../common/integers.js";
import { PRIMITIVES, type Primitive, type Signature } from "../formula/primitives.js";
import type { Formula } from "../formula/program.js";
import { inv } from "../formula/runtime.js";
import { arraysOf, byteArraysOf } from "../formula/shapes.js";
import { operandName } from "../formula/sum.js";
import { primitivesIn } from "../formula/units.js";
import { BACK_ENDS, type BinaryBackEnd } from "./back-ends.js";
import { ARRAY_BYTES, ARRAY_BYTES_LIMIT } from "./formula-arrays.js";
import { ARRAY_HEADER_BYTES, binaryConstant } from "./formula-memory.js";
import { SPELLINGS } from "./formula-spelling.js";
import type { Plan } from "./plan.js";

/** The import of a primitive that involves no residue and no array, which is spelt as in JavaScript. */
function importOf(name: string): { name: string; text: string }[] {
  const { operands, result }: Signature = Object.hasOwn(PRIMITIVES, name)
    ? PRIMITIVES[name as Primitive]
    : { operands: [] };
  if (!/^exact|^integerOfExact$/.test(name) || !result || operands.includes("residue")) return [];
  const spelling = SPELLINGS[name as Primitive];
  const parameters = operands.map((sort, index) => `${operandName(index)}: ${sort === "exact" ? "bigint" : "number"}`);
  const body = spelling
    .replace(/\$(\d)/g, (_, index) => operandName(Number(index)))
    .replace("$at", "WASM_PLACES[place]!");
  return [
    {
      name,
      text: `(${[...parameters, ...(spelling.includes("$at") ? ["place: number"] : [])].join(", ")}) => ${body}`,
    },
  ];
}

export interface BinaryRuntime {
  readonly modulus: bigint;
  readonly onLimbs: boolean;
  /** Those that the binaries have. */
  readonly formulas: readonly Formula[];
  readonly targets: readonly BinaryBackEnd[];
  readonly imports: readonly string[];
  /** Whether the binaries have a table of exact constants. */
  readonly bigints: boolean;
  /** Whether they are packed and in base64, and not in hexadecimal. */
  readonly packed: boolean;
  readonly leavingLongs: number;
}

/** What templates/formula-wasm/runtime.hbs is filled with. */
export function binaryRuntimeData(runtime: BinaryRuntime): Record<string, unknown> {
  const { modulus, formulas, imports } = runtime;
  return {
    ...runtime,
    odd: modulus % 2n === 1n,
    imports: Object.fromEntries(imports.map((name) => [name, true])),
    operators: [...new Set(imports)].sort().flatMap(importOf),
    targets: runtime.targets.map((name) => ({ ...BACK_ENDS[name], constant: binaryConstant(name) })),
    wide: runtime.targets.includes("wide"),
    bytes: formulas.some((formula) => byteArraysOf(formula).length > 0),
    arrays: formulas.some((formula) => arraysOf(formula).length > 0) || primitivesIn(formulas).has("newArray"),
    headerBytes: ARRAY_HEADER_BYTES,
    limit: ARRAY_BYTES_LIMIT,
    weights: { ...ARRAY_BYTES, residue: ARRAY_BYTES.residue + Math.ceil(bitLength(modulus) / 8) },
  };
}

type Host = Pick<Plan, "modulus" | "reductions" | "limbs" | "limbBits">;

/** The stored residues that take a JavaScript element to a binary's stored form, and a reduced `Wide` back from it. */
export function elementFactors(host: Host, storedFactor: bigint): { into: bigint; outOf: bigint } {
  const m = host.modulus as bigint;
  const R = host.reductions.includes("montgomery") ? twoTo(host.limbs * host.limbBits) : 1n;
  return { into: mod(storedFactor, m), outOf: mod(R ** 3n * inv(storedFactor, m), m) };
}
