import { twoTo } from "../../common/integers.js";
import type { Layout } from "../plan.js";
import { elementType, gcdType, type WordLayout } from "./layout.js";
import { LONG_BITS, longCrossings } from "./longs.js";
import { enteringDigits, type Host, leavingDigits, type NumberType } from "./numbers.js";

/** A kernel that writes the same integer in another radix. */
export interface Crossing {
  readonly name: string;
  readonly from: NumberType;
  readonly to: NumberType;
}

/** `enter` and `leave`, between JavaScript's digits or words and numbers of a type. */
function crossings(host: Host, type: NumberType, suffix = ""): Crossing[] {
  if (host.limbBits === LONG_BITS) return longCrossings(host.bits, type, suffix);
  const digits = enteringDigits(host);
  return [
    { name: `enter${suffix}`, from: digits, to: { ...type, low: digits.low, high: digits.high } },
    { name: `leave${suffix}`, from: type, to: leavingDigits(host) },
  ];
}

/** An inversion has `enterGcd` and `leaveGcd` where its limbs are not those of the powers. */
export function wordCrossings(host: Host, layout: WordLayout): Crossing[] {
  if (layout.set === "fma") return crossings(host, elementType(layout));
  // The interval of an inversion's numbers includes that of the elements.
  if (layout.block > 1) return crossings(host, gcdType(layout));
  return [...crossings(host, elementType(layout)), ...crossings(host, gcdType(layout), "Gcd")];
}

/** How many digits `leave` writes for a power, and for an inversion. */
export function leavingCounts(list: readonly Crossing[]): { leaving: number; gcdLeaving: number } {
  const counts = list.flatMap(({ name, to }) => (name.startsWith("leave") ? to.count : []));
  return { leaving: counts[0] ?? 0, gcdLeaving: counts.at(-1) ?? 0 };
}

/** What leaves the plain binary is a canonical residue, or ± a gcd. */
export function plainCrossings(host: Host, { limbs, limbBits, bits }: Layout): Crossing[] {
  return crossings(host, { count: limbs, bits: limbBits, cell: "word", low: -twoTo(bits), high: twoTo(bits) - 1n });
}
