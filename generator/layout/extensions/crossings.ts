import { twoTo } from "../../common/integers.js";
import type { Layout } from "../plan.js";
import { elementType, gcdType, type WordLayout } from "./layout.js";
import { enteringDigits, type Host, leavingDigits, type NumberType } from "./numbers.js";

/** A kernel that writes the same integer in another radix. */
export interface Crossing {
  readonly name: string;
  readonly from: NumberType;
  readonly to: NumberType;
}

/** `enter` and `leave`, between JavaScript's digits and numbers of a type. */
function crossings(host: Host, type: NumberType, suffix = ""): Crossing[] {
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

/** What leaves the plain binary is a canonical residue, or ± a gcd. */
export function plainCrossings(host: Host, { limbs, limbBits, bits }: Layout): Crossing[] {
  return crossings(host, { count: limbs, bits: limbBits, cell: "word", low: -twoTo(bits), high: twoTo(bits) - 1n });
}
