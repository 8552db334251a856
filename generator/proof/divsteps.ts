import { type Claim, difference } from "./claim.js";
import { proveWithinBounds } from "./closure.js";
import { proveCongruence } from "./congruence.js";
import { Dyadic } from "./dyadic.js";
import { errorRange } from "./error-range.js";
import { Violation } from "./violation.js";

/**
 * Proves that the result is the expected value divided by b: modulo m, or exactly whenever b divides it.
 * Its limbs are integers, and all but the top one are within their bound. What holds the top one down is that a row of
 * the matrix has |u| + |v| ≤ b, which is for the driver to see to.
 */
export function proveDivisionByRadix(claim: Claim, name: string, how: "exactly" | "modulo m"): void {
  const { trace, layout, result } = claim;
  const bounds = result.map((_, i) => (i < result.length - 1 ? layout.bounds.Element.limb : Number.POSITIVE_INFINITY));
  proveWithinBounds(claim, name, bounds);
  const timesRadix = { ...claim, result: [trace.constant(0), ...result] };
  if (how === "modulo m") {
    proveCongruence(timesRadix);
    return;
  }
  // Two multiples of b that are less than b apart are equal.
  const radix = Dyadic.twoTo(layout.limbBits);
  if (!errorRange(claim, difference(timesRadix)).every((end) => end.abs().isBelow(radix))) {
    throw new Violation("congruence", `${claim.text} does not hold: more than the lowest digit is dropped`);
  }
}
