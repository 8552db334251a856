import { bitLength } from "../input/integers.js";
import { type ConstantName, reciprocalLimbs } from "../plan/constants.js";
import { addTerm, type Claim, difference, minusExpected, requireVanishing } from "./claim.js";
import { Dyadic } from "./dyadic.js";
import { Polynomial } from "./polynomial.js";
import { Kind, type Node } from "./trace.js";
import { Violation } from "./violation.js";

/** What is known of a Barrett remainder. */
export interface Remainder {
  readonly magnitude: Dyadic;
  readonly isBelowDivisor: boolean;
}

/**
 * Proves that the result is exactly X − Q·D, where X is the expected value, D the divisor and Q the given digits.
 * Barrett computes only the low columns, so the argument has two parts: X − Q·D is small, by linear forms over the
 * rounding errors; and it agrees with the result modulo a power of two that is larger than their distance.
 */
export function proveRemainder(claim: Claim, digits: readonly (Node | undefined)[], unused: Node): Remainder {
  const { trace, layout, result } = claim;
  const quotient = digits
    .slice(0, digits.findLastIndex((digit) => digit !== undefined && trace.magnitude(digit) > 0) + 1)
    .map((digit) => digit ?? unused);
  const fraction = quotient.find((digit) => trace.grain(digit) < 0);
  if (fraction !== undefined) {
    throw new Violation("congruence", "a digit of the quotient may be a fraction", trace.lineOf(fraction));
  }
  const m = layout.modulus === undefined ? undefined : new Dyadic(layout.modulus, 0);
  const addMultiple = (polynomial: Polynomial): Polynomial => {
    if (m) addTerm(polynomial, claim, { negative: false, factors: [quotient] }, m);
    else addTerm(polynomial, claim, { negative: true, factors: [quotient, contextVector(claim, "minusDivisor")] });
    return polynomial;
  };

  let remainder: Remainder;
  if (m) {
    const magnitude = addMultiple(minusExpected(claim)).expand({ rounding: "error" }).magnitude();
    remainder = { magnitude, isBelowDivisor: magnitude.isBelow(m) };
  } else {
    remainder = boundForAnyDivisor(claim, quotient);
  }

  const distance = result.reduce(
    (sum, digit, index) => sum.plus(Dyadic.of(trace.magnitude(digit)).shifted(index * layout.limbBits)),
    remainder.magnitude,
  );
  const bits = bitLength(distance.floor());
  const vanishes = (coefficient: Dyadic, grain: number): boolean => coefficient.isMultipleOfTwoTo(bits - grain);
  const rewrite = (node: Node, coefficient: Dyadic): Dyadic =>
    trace.kind(node) === Kind.sub && vanishes(coefficient, trace.grain(node)) ? Dyadic.ZERO : coefficient;
  requireVanishing(claim, addMultiple(difference(claim)).expand({ rounding: "variable", rewrite }), vanishes);
  return remainder;
}

function contextVector({ trace }: Claim, name: ConstantName): Node[] {
  return [...trace.contextDigits].filter(([, { constant }]) => constant.name === name).map(([node]) => node);
}

/**
 * With μ = ⌊b^e / D⌋, write Q = H·μ / b^e + δ, where H is the part of X that was multiplied by μ. Then
 * X − Q·D = (X − H) + H·(1 − μ·D / b^e) − δ·D, so |X − Q·D| ≤ |X − H| + (|H| / b^e + |δ|)·D.
 */
function boundForAnyDivisor(claim: Claim, quotient: readonly Node[]): Remainder {
  const { trace, layout } = claim;
  const scaleBits = reciprocalLimbs(layout) * layout.limbBits;
  const reciprocal = contextVector(claim, "reciprocal");
  const estimate = new Polynomial(trace);
  addTerm(estimate, claim, { negative: false, factors: [quotient] });
  estimate.expand({ rounding: "error" });

  const low = minusExpected(claim);
  let high = Dyadic.ZERO;
  for (const [digit, row] of [...estimate.products]) {
    const position = reciprocal.findIndex((node) => row.get(node)?.isZero === false);
    const coefficient =
      position < 0 ? undefined : row.get(reciprocal[position] as Node)?.shifted(-position * layout.limbBits);
    if (!coefficient) continue;
    addTerm(estimate, claim, { negative: true, factors: [[digit], reciprocal] }, coefficient);
    low.add(digit, coefficient.shifted(scaleBits));
    high = high.plus(coefficient.abs().scaled(trace.magnitude(digit)));
  }
  const offset = low.expand({ rounding: "error" }).magnitude();
  const slope = high.plus(estimate.magnitude());
  const smallestDivisor = Dyadic.twoTo(layout.bits - 1);
  return {
    magnitude: offset.plus(slope.shifted(layout.bits)),
    isBelowDivisor: offset.plus(slope.shifted(layout.bits - 1)).isBelow(smallestDivisor),
  };
}
