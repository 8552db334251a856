import type { Layout } from "../layout/plan.js";
import { addTerm, type Claim } from "./claim.js";
import { Dyadic } from "./dyadic.js";
import { errorRange } from "./error-range.js";
import { Polynomial } from "./polynomial.js";
import { contextVector } from "./quotient.js";
import type { Node, Trace } from "./trace.js";
import { Violation } from "./violation.js";

/**
 * Proves that an integer z is ⌊(a − m) / R⌋ + 1, by showing that a − m − (z − 1)·R is in [0, R).
 * As m < R, z is then zero for an a ≥ 0 exactly when a < m.
 */
export function proveBelowModulusTest(trace: Trace, layout: Layout, a: readonly Node[], z: Node): void {
  const claim: Claim = { trace, layout, result: [z], timesR: false, expected: [], text: "the test for a < m" };
  const R = Dyadic.twoTo(layout.limbs * layout.limbBits);
  const rest = new Polynomial(trace);
  addTerm(rest, claim, { negative: false, factors: [a] });
  rest.add(z, R.negated());
  rest.constant = R.plus(new Dyadic(-(layout.modulus ?? 0n), 0));
  if (layout.modulus === undefined)
    addTerm(rest, claim, { negative: true, factors: [contextVector(claim, "modulus")] });
  const [low, high] = errorRange(claim, rest);
  if (trace.grain(z) < 0 || low.isBelow(Dyadic.ZERO) || !high.isBelow(R)) {
    throw new Violation("congruence", "what is returned is not whether a < m", trace.lineOf(z));
  }
}
