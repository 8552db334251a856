import { packing, unpacking } from "../layout/conversions.js";
import type { Operation } from "../layout/kernel-names.js";
import type { Layout } from "../layout/plan.js";
import type { RadixChange } from "../layout/radix.js";

export type ParameterType =
  | ("Element" | "Loose" | "Wide")
  /** The arrays of conversions and inversion. */
  | ("unreduced" | "digits" | "bytes" | "unpacked" | "divstep" | "matrix" | "sum" | "openSum")
  /** Numbers. */
  | ("flag" | "small" | "sign");

export interface ContractParameter {
  readonly name: string;
  readonly type: ParameterType;
  readonly role: "in" | "out" | "inout";
}

/** A sum of terms such as "a", "-b" and "a·b", over the values that the parameters have on entry. */
export type Formula = readonly string[];

/** What a kernel has to do. The builders play no part in it, so it can judge any text. */
export interface Contract {
  readonly parameters: readonly ContractParameter[];
  /** What each output is congruent to. With a flag there are two cases: 0, and anything else. */
  readonly cases?: readonly Readonly<Record<string, Formula>>[];
  /** In a Montgomery module the output is the formula times R⁻¹. */
  readonly reduces?: boolean;
  /** The kernel returns whether this is ≡ 0. */
  readonly testsZero?: Formula;
  /** The quotient that the kernel estimates for this leaves a remainder below the divisor in magnitude. */
  readonly leavesSmallRemainder?: Formula;
  /** `out` has the non-negative digits of this times S, modulo D = m·S, taken in [0, D). */
  readonly givesResidue?: Formula | undefined;
  /** x and y become the two rows of matrix·(x, y), divided by b. */
  readonly dividesByRadix?: "exactly" | "modulo m" | undefined;
  /** The two parameters spell one integer. `bigEndian` is the position of one that has its digits in reverse. */
  readonly changesRadix?: { readonly change: (layout: Layout) => RadixChange; readonly bigEndian?: 0 | 1 };
  /** The kernel returns whether its argument, which is not negative, is below m. */
  readonly testsBelowModulus?: boolean;
  /** The output is an `openSum`, which has room for one more product, and each cell grows by no more than that. */
  readonly accumulates?: boolean;
  /** The kernel is only called with an odd modulus. */
  readonly odd?: boolean;
}

const input = (name: string, type: ParameterType = "Element"): ContractParameter => ({ name, type, role: "in" });
const output = (name: string, type: ParameterType = "Element"): ContractParameter => ({ name, type, role: "out" });
const both = (name: string, type: ParameterType = "Element"): ContractParameter => ({ name, type, role: "inout" });
const [OUT, A, B, FLAG] = [output("out"), input("a"), input("b"), input("flag", "flag")];
const DIVSTEPS: Contract = {
  parameters: [both("x", "divstep"), both("y", "divstep"), input("matrix", "matrix")],
  odd: true,
};

const UNPACK = [output("out", "unpacked"), input("bytes", "bytes")];
const PACK = [output("bytes", "bytes"), input("a", "digits")];

export const CONTRACTS: Readonly<Record<Operation, Contract>> = {
  mul: { parameters: [OUT, input("a", "Loose"), input("b", "Loose")], cases: [{ out: ["a·b"] }], reduces: true },
  sqr: { parameters: [OUT, input("a", "Loose")], cases: [{ out: ["a·a"] }], reduces: true },
  add: { parameters: [OUT, A, B], cases: [{ out: ["a", "b"] }] },
  sub: { parameters: [OUT, A, B], cases: [{ out: ["a", "-b"] }] },
  neg: { parameters: [OUT, A], cases: [{ out: ["-a"] }] },
  copy: { parameters: [OUT, A], cases: [{ out: ["a"] }] },
  equals: { parameters: [A, B], testsZero: ["a", "-b"] },
  isZero: { parameters: [A], testsZero: ["a"] },
  mulWide: { parameters: [output("wide", "Wide"), A, B], cases: [{ wide: ["a·b"] }] },
  sqrWide: { parameters: [output("wide", "Wide"), A], cases: [{ wide: ["a·a"] }] },
  reduce: { parameters: [OUT, input("wide", "Wide")], cases: [{ out: ["wide"] }], reduces: true },
  addLoose: { parameters: [output("loose", "Loose"), A, B], cases: [{ loose: ["a", "b"] }] },
  subLoose: { parameters: [output("loose", "Loose"), A, B], cases: [{ loose: ["a", "-b"] }] },
  select: { parameters: [OUT, FLAG, A, B], cases: [{ out: ["a"] }, { out: ["b"] }] },
  swap: {
    parameters: [FLAG, both("a"), both("b")],
    cases: [
      { a: ["a"], b: ["b"] },
      { a: ["b"], b: ["a"] },
    ],
  },
  mulSmallUnchecked: { parameters: [OUT, A, input("k", "small")], cases: [{ out: ["a·k"] }] },
  canonical: {
    parameters: [output("out", "digits"), input("a", "unreduced")],
    leavesSmallRemainder: ["a"],
    givesResidue: ["a"],
  },
  applyToGcd: { ...DIVSTEPS, dividesByRadix: "exactly" },
  applyToInverse: { ...DIVSTEPS, dividesByRadix: "modulo m" },
  settleInverse: { parameters: [OUT, input("a", "divstep"), input("k", "sign")], cases: [{ out: ["a·k"] }] },
  unpack: { parameters: UNPACK, changesRadix: { change: unpacking } },
  unpackBE: { parameters: UNPACK, changesRadix: { change: unpacking, bigEndian: 1 } },
  isReduced: { parameters: [input("a", "unpacked")], testsBelowModulus: true },
  pack: { parameters: PACK, changesRadix: { change: packing } },
  packBE: { parameters: PACK, changesRadix: { change: packing, bigEndian: 0 } },
  accumulate: { parameters: [both("sum", "openSum"), A, B], cases: [{ sum: ["sum", "a·b"] }], accumulates: true },
  carrySum: { parameters: [output("wide", "Wide"), input("sum", "sum")], cases: [{ wide: ["sum"] }] },
};

export function showFormula(formula: Formula): string {
  return formula.join(" + ").replaceAll("+ -", "− ").replace(/^-/, "−");
}
