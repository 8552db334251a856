import { type Claim, requireVanishing } from "./claim.js";
import { Dyadic } from "./dyadic.js";
import type { Polynomial } from "./polynomial.js";

/** The least and the greatest value of a polynomial in which everything but the errors of its roundings cancels. */
export function errorRange(claim: Claim, polynomial: Polynomial): [Dyadic, Dyadic] {
  const { constant } = polynomial.expand({ rounding: "error" });
  polynomial.constant = Dyadic.ZERO;
  requireVanishing(claim, polynomial, () => false);
  let [low, high] = [constant, constant];
  for (const [node, coefficient] of polynomial.errors) {
    const [least, most] = claim.trace.roundingError(node);
    const [down, up] = coefficient.mantissa < 0n ? [most, least] : [least, most];
    low = low.plus(coefficient.scaled(down));
    high = high.plus(coefficient.scaled(up));
  }
  return [low, high];
}
