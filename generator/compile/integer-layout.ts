import { RING_SUMS, type Sum } from "../formula/sum.js";
import { INT64, powerOfTwo } from "../ir/target.js";
import type { Plan } from "../layout/plan.js";
import { integerResidues } from "../layout/residue-kernels.js";
import { limbWidths } from "../plan/candidates.js";
import type { FixedSpec } from "../spec/spec.js";
import { plansFor } from "./best-plan.js";
import { SumKernels } from "./sum-kernels.js";

/** The sums by which layouts are compared: one with no room for long factors would spend its time on carries. */
const TYPICAL: readonly Sum[] = [
  [{ coefficient: 1n, left: [1n, 1n], right: [1n, -1n] }],
  [{ coefficient: 1n, left: [1n, 1n, 2n], right: [1n, 1n, -2n] }],
];

/** Balanced limbs cost two more operations each, and leave room for four times as many products in a column. */
function balanced(plan: Plan): Plan {
  const Element = { ...plan.bounds.Element, limb: powerOfTwo(plan.limbBits - 1) };
  return { ...plan, bounds: { ...plan.bounds, Element } };
}

/** Where R has bits to spare, elements stay a quarter as large, so that a sum of four times the products needs no fold. */
function lowered(plan: Plan): Plan {
  const { reductions, limbs, limbBits, bits, foldBits, bounds } = plan;
  if (!reductions.includes("montgomery") || limbs * limbBits < bits + 10 || limbBits < 16) return plan;
  const Element = { ...bounds.Element, top: bounds.Element.top / 4 };
  return { ...plan, foldBits: foldBits - 2, bounds: { ...bounds, Element } };
}

/**
 * The cheapest layout in 64-bit integers that can do every formula. It is private, so it need not be the module's kind.
 * @param admits whether values can cross into a layout and back
 */
export function chooseIntegerLayout(spec: FixedSpec, admits: (plan: Plan) => boolean): SumKernels {
  for (const reduction of ["auto", "barrett"] as const) {
    const ranked = plansFor({ ...spec, reduction }, INT64, limbWidths(INT64))
      .map(balanced)
      .map(lowered)
      .filter((plan) => integerResidues(plan, false) !== undefined && admits(plan))
      .map((plan) => new SumKernels(plan, false))
      .map((kernels) => ({ kernels, cost: TYPICAL.reduce((total, sum) => total + kernels.cost(sum), 0) }))
      .sort((x, y) => x.cost - y.cost);
    const best = ranked.find(({ kernels }) => Object.values(RING_SUMS).every((sum) => kernels.fits(sum)));
    if (best) return best.kernels;
  }
  throw new Error("internal error: no WebAssembly layout could be proved for formulas");
}
