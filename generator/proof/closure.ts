import { twoTo } from "../common/integers.js";
import { at } from "../ir/at.js";
import { digitBound, powerOfTwo } from "../ir/target.js";
import type { Layout } from "../layout/plan.js";
import type { Claim } from "./claim.js";
import { Dyadic } from "./dyadic.js";
import { Violation } from "./violation.js";

/** Proves that the limbs of a result are integers within `bounds`. A bound on the whole value may help with the top one. */
export function proveWithinBounds(claim: Claim, name: string, bounds: readonly number[], whole?: Dyadic): void {
  const { trace, result, layout } = claim;
  result.forEach((limb, index) => {
    const line = trace.lineOf(limb);
    if (trace.grain(limb) < 0) throw new Violation("closure", `${name}[${index}] may be a fraction`, line);
    let magnitude = trace.magnitude(limb);
    if (whole && index === result.length - 1) {
      const most = result
        .slice(0, index)
        .reduce((sum, lower, i) => sum.plus(Dyadic.of(trace.magnitude(lower)).shifted(i * layout.limbBits)), whole);
      magnitude = Math.min(magnitude, Number(most.shifted(-index * layout.limbBits).floor()));
    }
    if (magnitude > at(bounds, index)) {
      throw new Violation(
        "closure",
        `${name}[${index}] may reach ${magnitude}, above its bound ${bounds[index]}`,
        line,
      );
    }
  });
}

/** Proves that the bounds admit what the conversions make, so that no chain of calls starts outside them. */
export function proveBoundsAdmitInputs({ target, limbs, limbBits, modulus, bits, bounds }: Layout): void {
  const radix = powerOfTwo(limbBits);
  const digit = digitBound(target, limbBits);
  const top = Number((modulus ?? twoTo(bits)) >> BigInt((limbs - 1) * limbBits)) + 1;
  const needs = [
    ["Element", { limb: digit, top }, "a converted residue"],
    ["Loose", bounds.Element, "an Element"],
    ["Wide", { limb: digit, top: radix }, "any value below R²"],
  ] as const;
  for (const [type, least, what] of needs) {
    if (bounds[type].limb < least.limb || bounds[type].top < least.top) {
      throw new Violation("closure", `the bounds of ${type} are too small for ${what}`);
    }
  }
  if ((modulus ?? twoTo(bits) - 1n) >= twoTo(limbs * limbBits)) throw new Violation("closure", "R is not above m");
}
