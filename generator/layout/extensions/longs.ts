/** How a `bigint` crosses into a binary and back: as little-endian 64-bit words, which a `BigUint64Array` moves whole. */
import { bitLength, twoTo } from "../../common/integers.js";
import type { Layout } from "../plan.js";
import type { Interval, NumberType } from "./numbers.js";

export const LONG_BITS = 64;

/** The fewest words that hold an interval. The top one is signed if the interval has negative numbers. */
export function longsFor({ low, high }: Interval): NumberType {
  const bits = low < 0n ? Math.max(bitLength(high), bitLength(low + 1n)) + 1 : bitLength(high);
  const count = Math.max(Math.ceil(bits / LONG_BITS), 1);
  return { count, bits: LONG_BITS, cell: "word", low, high };
}

/** A module on `bigint` as its binaries see it: words, which hold values with no Montgomery factor. */
export function longHost<Given extends Layout>(layout: Given): Given {
  return { ...layout, limbs: Math.ceil(layout.bits / LONG_BITS), limbBits: LONG_BITS, reductions: ["barrett"] };
}

interface LongCrossing {
  readonly name: string;
  readonly from: NumberType;
  readonly to: NumberType;
}

/** `enter` takes the words of a number below 2^bits to a type, and `leave` takes any number of that type to words. */
export function longCrossings(bits: number, type: NumberType, suffix = ""): [enter: LongCrossing, leave: LongCrossing] {
  const value = { low: 0n, high: twoTo(bits) - 1n };
  return [
    { name: `enter${suffix}`, from: longsFor(value), to: { ...type, ...value } },
    { name: `leave${suffix}`, from: type, to: longsFor(type) },
  ];
}
