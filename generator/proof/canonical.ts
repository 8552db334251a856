import { range } from "../ir/at.js";
import { powerOfTwo } from "../ir/target.js";
import { addTerm, type Claim, difference, requireVanishing } from "./claim.js";
import { Dyadic } from "./dyadic.js";
import { Polynomial } from "./polynomial.js";
import { plusMultiple, proveRemainder, requireBelowDivisor } from "./quotient.js";
import { Kind, type Node } from "./trace.js";
import { Violation } from "./violation.js";

function isMultipleOfR({ layout }: Claim): (coefficient: Dyadic, grain: number) => boolean {
  return (coefficient, grain) => coefficient.isMultipleOfTwoTo(layout.limbs * layout.limbBits - grain);
}

function requireDigits({ trace, layout }: Claim, digits: readonly Node[], what: string): void {
  const radix = powerOfTwo(layout.limbBits);
  const odd = digits.find((digit) => trace.grain(digit) < 0 || trace.low(digit) < 0 || trace.high(digit) >= radix);
  if (odd !== undefined) throw new Violation("closure", `${what} may be no digit from 0 to b − 1`, trace.lineOf(odd));
}

/** The s = ⌊t / b⌋, for some value t, whose multiple of D is what the result has beyond X − Q·D. */
function findSign(claim: Claim, quotient: readonly Node[]): { sign: Node; floor: Node } {
  const { trace, layout } = claim;
  const extra = plusMultiple(difference(claim), claim, quotient).expand({ rounding: "variable" });
  const found = extra.survivor(isMultipleOfR(claim));
  const down = powerOfTwo(-layout.limbBits);
  const isFloor = (node: Node): boolean => trace.kind(node) === Kind.floor && trace.right(node) === layout.limbBits;
  if (typeof found === "number") {
    if (isFloor(found)) return { sign: trace.mul(found, trace.constant(down)), floor: found };
    const [floor, factor] = [trace.left(found), trace.right(found)];
    const scaled = trace.kind(found) === Kind.mul && trace.isConstant(factor) && trace.low(factor) === down;
    if (scaled && isFloor(floor)) return { sign: found, floor };
  }
  const line = typeof found === "number" ? trace.lineOf(found) : undefined;
  throw new Violation("congruence", "the modulus is not added exactly when the remainder is negative", line);
}

/** A guess at the digits that the remainder had when its sign was taken: the values through which the result depends on it. */
function digitsBefore(claim: Claim, floor: Node): Node[] {
  const { trace, layout, result } = claim;
  const { limbs, limbBits, bits } = layout;
  const isEarlier = (node: Node): boolean =>
    node < floor || (trace.kind(node) === Kind.sub && trace.left(node) < floor && trace.right(node) < floor);
  const met: [Node, Dyadic][] = [];
  const rewrite = (node: Node, coefficient: Dyadic): Dyadic => {
    if (coefficient.isZero || !isEarlier(node)) return coefficient;
    met.push([node, coefficient.negated()]);
    return Dyadic.ZERO;
  };
  const polynomial = new Polynomial(trace);
  addTerm(polynomial, claim, { negative: false, factors: [result] });
  polynomial.expand({ rounding: "variable", rewrite });
  const lower = range(bits < limbs * limbBits ? limbs - 1 : limbs).map(
    (i) => met.find(([, weight]) => weight.plus(Dyadic.twoTo(i * limbBits)).isZero)?.[0] ?? trace.constant(0),
  );
  return [...lower, trace.left(floor)];
}

/**
 * Proves that the result is the digits, from 0 to b − 1, of the expected value X modulo D, taken in [0, D).
 * Some digits spell r = X − Q·D exactly, and |r| < D. All but the last are non-negative, so s is −1 if r < 0 and
 * otherwise 0, and r − s·D is in [0, D). The result is in [0, R), and agrees with that modulo R.
 */
export function proveCanonical(claim: Claim, quotient: readonly Node[]): void {
  const { trace, result } = claim;
  requireDigits(claim, result, "a limb of the result");
  const { sign, floor } = findSign(claim, quotient);
  if (trace.low(sign) < -1 || trace.high(sign) > 0) {
    throw new Violation("closure", "the sign of the remainder may be neither 0 nor −1", trace.lineOf(floor));
  }
  const remainder = digitsBefore(claim, floor);
  requireDigits(claim, remainder.slice(0, -1), "a limb of the remainder");
  requireBelowDivisor(proveRemainder({ ...claim, result: remainder }, quotient));
  const corrected = difference({ ...claim, expected: [{ negative: false, factors: [remainder] }] });
  requireVanishing(
    claim,
    plusMultiple(corrected, claim, [sign]).expand({ rounding: "variable" }),
    isMultipleOfR(claim),
  );
}
