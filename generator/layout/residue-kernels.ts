import { bitLength, mod, twoTo } from "../common/integers.js";
import { range } from "../ir/at.js";
import { type SumLayout, storedBits, sumType } from "./extensions/formulas.js";
import type { NumberType } from "./extensions/numbers.js";
import { divstepRounds } from "./inversion.js";
import type { Layout } from "./plan.js";

/** How a formula binary holds residues, which is all that its zero test and its inversion have to know. */
export interface Residues {
  /** Odd. */
  readonly modulus: bigint;
  /** Every register holds a number of this type, and may be given any such number that is below m in magnitude. */
  readonly register: NumberType;
  /** A value x is stored as x·2^this. */
  readonly storedBits: number;
}

/** Which of the two a binary has. */
export interface ResidueUses {
  readonly tests: boolean;
  readonly inverts: boolean;
}

/** `name(out, a)`: out ≡ a / b^steps, and |out| < m. So it is zero exactly when a is a multiple of m. */
export interface Shrinking {
  readonly name: string;
  readonly from: NumberType;
  readonly to: NumberType;
  readonly steps: number;
}

/** The residues of a binary on unsaturated limbs, or undefined if it cannot test and invert them itself. */
export function integerResidues(layout: Layout, montgomery: boolean): Residues | undefined {
  const { modulus = 0n, limbs, limbBits, bounds } = layout;
  const { limb, top } = bounds.Element;
  const topUnit = twoTo((limbs - 1) * limbBits);
  if (modulus % 2n === 0n || limb !== 2 ** (limbBits - 1) || modulus / topUnit + 2n > top) return undefined;
  const high = BigInt(Math.ceil(top) + 1) * topUnit;
  const register = { count: limbs, bits: limbBits, cell: "word", low: -high, high, balanced: true } as const;
  return { modulus, register, storedBits: montgomery ? limbs * limbBits : 0 };
}

export function wideResidues(layout: SumLayout): Residues {
  return { modulus: layout.modulus, register: sumType(layout), storedBits: storedBits(layout) };
}

function roundsOf({ modulus, register }: Residues): number {
  return divstepRounds({ bits: bitLength(modulus), limbBits: register.bits });
}

/** The numbers of an inversion. Each round may add m to their size. */
export function gcdNumbers(residues: Residues): NumberType {
  const { bits } = residues.register;
  const high = BigInt(roundsOf(residues) + 2) * residues.modulus;
  return { count: Math.ceil(bitLength(high) / bits), bits, cell: "word", low: -high, high };
}

function shrinking(name: string, m: bigint, from: NumberType, to: NumberType): Shrinking {
  let steps = 1;
  while (4n * from.high > m << BigInt(steps * from.bits)) steps++;
  return { name, from, to: { ...to, low: 1n - m, high: m - 1n }, steps };
}

/** From a register to the numbers of an inversion, and back. */
export function shrinkings(residues: Residues): [shrink: Shrinking, settle: Shrinking] {
  const { modulus, register } = residues;
  const numbers = gcdNumbers(residues);
  return [shrinking("shrink", modulus, register, numbers), shrinking("settle", modulus, numbers, register)];
}

/** How much of the start of memory `testZero` and `inverse` write: f, g, d, e and a matrix. */
export function residueScratchBytes(residues: Residues): number {
  return 8 * (4 * gcdNumbers(residues).count + 4);
}

/** What templates/formulas/residues.hbs is filled with. This is part of module format 3. */
export function residueTemplateData(residues: Residues, uses: ResidueUses): Record<string, unknown> {
  const { modulus, storedBits: stored } = residues;
  const { count, bits } = gcdNumbers(residues);
  const [shrink, settle] = shrinkings(residues);
  const [f = 0, g, d = 0, e = 0, matrix] = range(5).map((index) => 8 * count * index);
  // Negative powers of two are taken as powers of (m + 1) / 2.
  const exponent = 2 * stored + (settle.steps - shrink.steps) * bits;
  const factor = mod(exponent < 0 ? ((modulus + 1n) / 2n) ** BigInt(-exponent) : twoTo(exponent), modulus);
  const cellsOf = (address: number, value: bigint): { address: number; digit: string }[] =>
    range(count).map((i) => ({
      address: address + 8 * i,
      digit: `${BigInt.asUintN(bits, value >> BigInt(bits * i))}`,
    }));
  const wide = bits > 30;
  return {
    ...uses,
    f,
    g,
    d,
    e,
    matrix,
    top: 8 * (count - 1),
    upper: range(count - 1).map((index) => 8 * (index + 1)),
    initial: [...cellsOf(f, modulus), ...cellsOf(d, 0n), ...cellsOf(e, factor)],
    radix: `${twoTo(bits)}`,
    rounds: roundsOf(residues),
    limbBits: bits,
    wide,
    int: wide ? "i64" : "i32",
    signBit: wide ? 63 : 31,
  };
}
