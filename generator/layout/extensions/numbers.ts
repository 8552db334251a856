import { twoTo } from "../../common/integers.js";
import { range } from "../../ir/at.js";

export interface Interval {
  readonly low: bigint;
  readonly high: bigint;
}

/** An integer of this interval, in `count` digits. The top digit takes what the others leave, and so has the sign. */
export interface NumberType extends Interval {
  readonly count: number;
  readonly bits: number;
  readonly cell: "word" | "double";
  /** The lower digits are within ±2^(bits − 1). Otherwise they are in [0, 2^bits). */
  readonly balanced?: boolean;
}

export function isWithin(inner: Interval, outer: Interval): boolean {
  return inner.low >= outer.low && inner.high <= outer.high;
}

export function lowerDigit({ bits, balanced }: NumberType): Interval {
  return balanced ? { low: -twoTo(bits - 1), high: twoTo(bits - 1) } : { low: 0n, high: twoTo(bits) - 1n };
}

export function topDigit({ low, high, count, bits, balanced }: NumberType): Interval {
  const position = BigInt((count - 1) * bits);
  const slack = balanced && count > 1 ? 1n : 0n;
  return { low: (low >> position) - slack, high: (high >> position) + slack };
}

export function digitIntervals(type: NumberType): Interval[] {
  return [...range(type.count - 1).map(() => lowerDigit(type)), topDigit(type)];
}

/** How a JavaScript layout's digits look in WebAssembly memory. */
export interface Host {
  readonly bits: number;
  readonly limbs: number;
  readonly limbBits: number;
}

/** The digits that `canonical` leaves, without those that are always zero. */
export function enteringDigits({ bits, limbBits }: Host): NumberType {
  return { count: Math.ceil(bits / limbBits), bits: limbBits, cell: "word", low: 0n, high: twoTo(bits) - 1n };
}

/** The first digits of a `Wide`, enough for any value that leaves WebAssembly. This is part of module format 2. */
export function leavingDigits({ bits, limbs, limbBits }: Host): NumberType {
  const count = Math.min(2 * limbs, Math.ceil((bits + 18) / limbBits));
  const high = twoTo(count * limbBits - 1) - twoTo((count - 1) * limbBits);
  return { count, bits: limbBits, cell: "word", low: -high, high, balanced: true };
}
