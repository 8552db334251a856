/** What the JavaScript round a formula binary depends on. This is part of module format 3. */
import { bitLength, mod, twoTo } from "../common/integers.js";
import type { Primitive } from "../formula/primitives.js";
import type { Formula } from "../formula/program.js";
import { inv } from "../formula/runtime.js";
import { arraysOf, byteArraysOf } from "../formula/shapes.js";
import { primitivesIn } from "../formula/units.js";
import { ARRAY_BYTES, ARRAY_BYTES_LIMIT } from "./formula-arrays.js";
import { ARRAY_HEADER_BYTES } from "./formula-memory.js";
import type { Plan } from "./plan.js";

const arithmetic = (operator: string): string => `(a: bigint, b: bigint) => a ${operator} b`;
const comparison = (operator: string): string => `(a: bigint, b: bigint) => (a ${operator} b ? 1 : 0)`;

const OPERATORS: Readonly<Partial<Record<Primitive, string>>> = {
  exactAdd: arithmetic("+"),
  exactSubtract: arithmetic("-"),
  exactMultiply: arithmetic("*"),
  exactDivide: arithmetic("/"),
  exactRemainder: arithmetic("%"),
  exactPower: arithmetic("**"),
  exactAnd: arithmetic("&"),
  exactOr: arithmetic("|"),
  exactXor: arithmetic("^"),
  exactShiftLeft: arithmetic("<<"),
  exactShiftRight: arithmetic(">>"),
  exactBelow: comparison("<"),
  exactAtMost: comparison("<="),
  exactEqual: comparison("==="),
  exactAsUintN: "(bits: number, x: bigint) => BigInt.asUintN(bits, x)",
  exactAsIntN: "(bits: number, x: bigint) => BigInt.asIntN(bits, x)",
};

export interface BinaryRuntime {
  readonly modulus: bigint;
  readonly onLimbs: boolean;
  /** Those that the binaries have. */
  readonly formulas: readonly Formula[];
  readonly wide: boolean;
  readonly imports: readonly string[];
  /** Whether the binaries have a table of exact constants. */
  readonly bigints: boolean;
  readonly leavingLongs: number;
}

/** What templates/formula-wasm/runtime.hbs is filled with. */
export function binaryRuntimeData(runtime: BinaryRuntime): Record<string, unknown> {
  const { modulus, formulas, imports } = runtime;
  return {
    ...runtime,
    odd: modulus % 2n === 1n,
    imports: Object.fromEntries(imports.map((name) => [name, true])),
    operators: Object.entries(OPERATORS).flatMap(([name, text]) => (imports.includes(name) ? { name, text } : [])),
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
