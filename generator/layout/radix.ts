import { twoTo } from "../common/integers.js";
import { range } from "../ir/at.js";
import { powerOfTwo } from "../ir/target.js";

/** The least and the greatest value of a digit. */
export type DigitRange = readonly [low: number, high: number];

/** One integer, spelled in two ways. Digits are in little-endian order. */
export interface RadixChange {
  /** Digits worth 2^bits each. They may be signed, and larger than the radix. */
  readonly from: { readonly bits: number; readonly ranges: readonly DigitRange[] };
  /** All digits but the last are in [0, 2^bits), or in [−2^(bits−1), 2^(bits−1)) if `balanced`. The last takes the rest. */
  readonly to: { readonly bits: number; readonly count: number; readonly balanced: boolean };
}

/** Digits of either sign, up to these magnitudes. */
export function signedRanges(bounds: readonly number[]): DigitRange[] {
  return bounds.map((bound) => [-bound, bound]);
}

/** The `count` non-negative digits, of `bits` bits each, of a number below 2^totalBits. */
export function unsignedRanges(bits: number, count: number, totalBits: number = bits * count): DigitRange[] {
  return range(count).map((i) => [0, powerOfTwo(Math.max(Math.min(bits, totalBits - i * bits), 0)) - 1]);
}

export function magnitudeOf([low, high]: DigitRange): number {
  return Math.max(-low, high);
}

/** The range of each digit of the result. That of the last follows from the others', and from the whole value. */
export function outputRanges({ from, to }: RadixChange): DigitRange[] {
  const half = to.balanced ? powerOfTwo(to.bits - 1) : 0;
  const lower = range(to.count - 1).map((): DigitRange => [0 - half, powerOfTwo(to.bits) - 1 - half]);
  const bias = lower.reduce((sum, _, i) => sum + BigInt(half) * twoTo(i * to.bits), 0n);
  const top = (end: 0 | 1): number => {
    const value = from.ranges.reduce((sum, ends, i) => sum + BigInt(ends[end]) * twoTo(i * from.bits), bias);
    return Number(value >> BigInt(lower.length * to.bits));
  };
  return [...lower, [top(0), top(1)]];
}
