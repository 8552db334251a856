import type { Sum } from "../../formula/sum.js";
import { fixedConstant } from "../../layout/constants.js";
import type { Plan } from "../../layout/plan.js";
import { isHeavy, type Shrinking } from "./reduce.js";
import { MAX_FUSED_LIMBS, type Method } from "./sum-kernel.js";

/** With fewer limbs, going through memory costs more than two products at a time save. */
const MIN_LANE_LIMBS = 8;

/** Whether a plan's sums multiply in SIMD lanes. Tiles have lanes of their own. */
export function hasLanes({ target, limbs, tile }: Plan): boolean {
  return target.name === "int64" && tile === undefined && limbs >= MIN_LANE_LIMBS;
}

/** Lanes multiply by every digit, where plain code leaves out those of a sparse modulus that are zero. */
function reducesInLanes(plan: Plan): boolean {
  if (!plan.reductions.includes("montgomery")) return false;
  const { digits } = fixedConstant(plan, plan.modulus as bigint, "inverseRadix");
  return digits.filter(Boolean).length > 0.8 * plan.limbs;
}

/** With few limbs, lanes gain nothing on squares, nor on one product whose reduction is cheap. */
function isQuickerPlain({ limbs, reductions }: Plan, sum: Sum): boolean {
  const heavy = sum.filter(isHeavy);
  if (limbs > MAX_FUSED_LIMBS || heavy.some(({ right }) => right === undefined)) return false;
  const products = heavy.filter(({ right }) => right !== "square").length;
  return reductions.includes("solinas") ? products < 2 : products === 0 && heavy.length < 2;
}

/** The ways to build a sum's kernel, the best first. Not every one stays within the bounds. */
export function methodsFor(plan: Plan, sum: Sum, lean: boolean): Method[] {
  const multiplies = sum.some(({ right }) => right !== undefined);
  const shrinkings: Shrinking[] = multiplies || plan.reductions.includes("solinas") ? ["fold"] : ["fold", "barrett"];
  const lanes: Method["lanes"][] = [undefined];
  if (hasLanes(plan) && sum.some(isHeavy) && (lean || !isQuickerPlain(plan, sum))) {
    lanes.unshift(...(multiplies && reducesInLanes(plan) ? (["all", "products"] as const) : (["products"] as const)));
  }
  return shrinkings.flatMap((shrinking) => lanes.map((lanes) => ({ shrinking, lanes, lean })));
}
