import { bitLength, mod, twoTo } from "../common/integers.js";
import { range } from "../ir/at.js";
import type { Crossing } from "./extensions/crossings.js";
import { type SumLayout, storedBits, sumType } from "./extensions/formulas.js";
import type { NumberType } from "./extensions/numbers.js";
import { divstepRounds } from "./inversion.js";
import type { Layout } from "./plan.js";

/** How a formula binary holds residues, which is all that its zero test, its inverse and its conversions have to know. */
export interface Residues {
  readonly modulus: bigint;
  /** Every register holds a number of this type, and may be given any such number that is below m in magnitude. */
  readonly register: NumberType;
  /** A value x is stored as x·2^this. */
  readonly storedBits: number;
}

/** Which functions a binary has. `testZero` and `inverse` need an odd modulus. */
export interface ResidueUses {
  readonly tests: boolean;
  readonly inverts: boolean;
  /** `enterLongs` and `leaveLongs`, which call the kernel of a·b. */
  readonly longs: boolean;
}

/** `name(out, a)`: out ≡ a / b^steps, and |out| < m. So it is zero exactly when a is a multiple of m. */
export interface Shrinking extends Crossing {
  readonly steps: number;
}

/** The residues of a binary on unsaturated limbs, or undefined if its bounds do not admit every number below m. */
export function integerResidues(layout: Layout, montgomery: boolean): Residues | undefined {
  const { modulus = 0n, limbs, limbBits, bounds } = layout;
  const { limb, top } = bounds.Element;
  const topUnit = twoTo((limbs - 1) * limbBits);
  if (limb !== Number(twoTo(limbBits - 1)) || modulus / topUnit + 2n > top) return undefined;
  const high = BigInt(Math.ceil(top) + 1) * topUnit;
  const register = { count: limbs, bits: limbBits, cell: "word", low: -high, high, balanced: true } as const;
  return { modulus, register, storedBits: montgomery ? limbs * limbBits : 0 };
}

export function wideResidues(layout: SumLayout): Residues {
  return { modulus: layout.modulus, register: sumType(layout), storedBits: storedBits(layout) };
}

export function isOdd({ modulus }: Residues): boolean {
  return modulus % 2n === 1n;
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

/**
 * `lift(out, a)`: a congruent number that is not negative. For an odd modulus it takes what `shrink` gives, and adds m
 * if that is negative. For an even one it takes a register, and always adds `offset`.
 */
export function lifting(residues: Residues): Crossing & { readonly offset: bigint | undefined } {
  const { modulus: m, register } = residues;
  const from = isOdd(residues) ? shrinkings(residues)[0].to : register;
  const offset = isOdd(residues) ? undefined : (register.high / m + 1n) * m;
  return { name: "lift", from, offset, to: { ...from, balanced: false, low: 0n, high: from.high + (offset ?? 0n) } };
}

function longsFor({ high }: { high: bigint }): NumberType {
  return { count: Math.ceil(bitLength(high) / 64), bits: 64, cell: "word", low: 0n, high };
}

/** From the words of a number in [0, m) to a register, and from what `lift` gives to words. */
export function wordCuts(residues: Residues): [unpack: Crossing, pack: Crossing] {
  const value = { low: 0n, high: residues.modulus - 1n };
  const { to } = lifting(residues);
  // The digits above its size are zero.
  const lifted = { ...to, count: Math.min(to.count, Math.ceil(bitLength(to.high) / to.bits)) };
  return [
    { name: "unpackLongs", from: longsFor(value), to: { ...residues.register, ...value } },
    { name: "packLongs", from: lifted, to: longsFor(lifted) },
  ];
}

/** How many unsigned words `leaveLongs` writes. They spell the residue in [0, m), or for an even m one that is congruent. */
export function leavingLongs(residues: Residues): number {
  return wordCuts(residues)[1].to.count;
}

function numberBytes(residues: Residues): number {
  return 8 * Math.max(gcdNumbers(residues).count, residues.register.count);
}

/** The size of these functions' scratch: f, g, d, e and a matrix. */
export function residueScratchBytes(residues: Residues): number {
  return 4 * numberBytes(residues) + 32;
}

/** The cells from `address` on that hold a constant in [0, m). */
function cellsOf({ count, bits, balanced }: NumberType, address: number, value: bigint): object[] {
  let rest = value;
  return range(count).map((i) => {
    const digit = i === count - 1 ? rest : balanced ? BigInt.asIntN(bits, rest) : BigInt.asUintN(bits, rest);
    rest = (rest - digit) >> BigInt(bits);
    return { address: address + 8 * i, digit: `${digit}` };
  });
}

/**
 * What templates/formulas/residues.hbs is filled with. This is part of module format 3.
 * @param product the name of the kernel of a·b
 */
export function residueTemplateData(
  residues: Residues,
  uses: ResidueUses,
  scratch: number,
  product: string,
): Record<string, unknown> {
  const { modulus, register, storedBits: stored } = residues;
  const numbers = gcdNumbers(residues);
  const { count, bits } = numbers;
  const [shrink, settle] = shrinkings(residues);
  const [f = 0, g = 0, d = 0, e = 0, matrix] = range(5).map((index) => scratch + numberBytes(residues) * index);
  const power = (exponent: number): bigint =>
    mod(exponent < 0 ? ((modulus + 1n) / 2n) ** BigInt(-exponent) : twoTo(exponent), modulus);
  const wide = bits > 30;
  return {
    ...{ ...uses, f, g, d, e, matrix, product, wide },
    odd: isOdd(residues),
    top: 8 * (count - 1),
    upper: range(count - 1).map((index) => 8 * (index + 1)),
    initial: [
      ...cellsOf(numbers, f, modulus),
      ...cellsOf(numbers, d, 0n),
      ...cellsOf(numbers, e, power(2 * stored + (settle.steps - shrink.steps) * bits)),
    ],
    entering: stored > 0 && cellsOf(register, f, power(2 * stored)),
    leaving: cellsOf(register, f, power(shrink.steps * bits)),
    radix: `${twoTo(bits)}`,
    rounds: roundsOf(residues),
    limbBits: bits,
    int: wide ? "i64" : "i32",
    signBit: wide ? 63 : 31,
  };
}
