import { bitLength } from "../common/integers.js";
import { type ConstantName, reciprocalLimbs } from "../layout/constants.js";
import { addTerm, type Claim, difference, minusExpected, requireVanishing } from "./claim.js";
import { Dyadic } from "./dyadic.js";
import { Polynomial } from "./polynomial.js";
import { Kind, type Node, type Trace } from "./trace.js";
import { Violation } from "./violation.js";

/** What is known of a Barrett remainder. */
export interface Remainder {
  readonly magnitude: Dyadic;
  readonly isBelowDivisor: boolean;
}

export function requireBelowDivisor({ isBelowDivisor }: Remainder): void {
  if (!isBelowDivisor) throw new Violation("congruence", "the remainder may be as large as the modulus");
}

/** The digits that a kernel left as its quotient. They are only a hint, so all that is asked is that they are integers. */
export function quotientDigits(trace: Trace, cells: readonly (Node | undefined)[], zero: Node): Node[] {
  const length = cells.findLastIndex((digit) => digit !== undefined && trace.magnitude(digit) > 0) + 1;
  const quotient = cells.slice(0, length).map((digit) => digit ?? zero);
  const fraction = quotient.find((digit) => trace.grain(digit) < 0);
  if (fraction === undefined) return quotient;
  throw new Violation("congruence", "a digit of the quotient may be a fraction", trace.lineOf(fraction));
}

/** Adds Q·D. */
export function plusMultiple(polynomial: Polynomial, claim: Claim, quotient: readonly Node[]): Polynomial {
  const { modulus } = claim.layout;
  if (modulus === undefined) {
    addTerm(polynomial, claim, { negative: true, factors: [quotient, contextVector(claim, "minusDivisor")] });
  } else {
    addTerm(polynomial, claim, { negative: false, factors: [quotient] }, new Dyadic(modulus, 0));
  }
  return polynomial;
}

/** Bounds X − Q·D, where X is the expected value and D the divisor, by linear forms over the rounding errors. */
export function boundRemainder(claim: Claim, quotient: readonly Node[]): Remainder {
  const { modulus } = claim.layout;
  if (modulus === undefined) return boundForAnyDivisor(claim, quotient);
  const magnitude = plusMultiple(minusExpected(claim), claim, quotient).expand({ rounding: "error" }).magnitude();
  return { magnitude, isBelowDivisor: magnitude.isBelow(new Dyadic(modulus, 0)) };
}

/**
 * Proves that the result is exactly X − Q·D. Barrett computes only the low columns, so the argument has two parts:
 * X − Q·D is small, and it agrees with the result modulo a power of two that is larger than their distance.
 */
export function proveRemainder(claim: Claim, quotient: readonly Node[]): Remainder {
  const { trace, layout, result } = claim;
  const remainder = boundRemainder(claim, quotient);
  const distance = result.reduce(
    (sum, digit, index) => sum.plus(Dyadic.of(trace.magnitude(digit)).shifted(index * layout.limbBits)),
    remainder.magnitude,
  );
  const bits = bitLength(distance.floor());
  const vanishes = (coefficient: Dyadic, grain: number): boolean => coefficient.isMultipleOfTwoTo(bits - grain);
  const rewrite = (node: Node, coefficient: Dyadic): Dyadic =>
    trace.kind(node) === Kind.sub && vanishes(coefficient, trace.grain(node)) ? Dyadic.ZERO : coefficient;
  requireVanishing(
    claim,
    plusMultiple(difference(claim), claim, quotient).expand({ rounding: "variable", rewrite }),
    vanishes,
  );
  return remainder;
}

export function contextVector({ trace }: Claim, name: ConstantName): Node[] {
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
