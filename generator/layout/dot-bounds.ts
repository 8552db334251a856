import { at, range } from "../ir/at.js";
import { powerOfTwo } from "../ir/target.js";
import { boundsOf, type Layout } from "./plan.js";

/** More products than this between two carries would save next to nothing, and narrow limbs could not fold their sum. */
const MAX_TERMS = 32;

/** The share of the exact range that a column may fill. The rest is for the carry that comes into it. */
const FILL = 0.98;

/** The bound of each column of a product of two elements. There are as many as a `Wide` has limbs. */
export function columnBounds(layout: Layout): number[] {
  const limbs = boundsOf(layout, "Element");
  return range(2 * limbs.length).map((column) =>
    limbs.reduce((sum, bound, i) => sum + bound * (limbs[column - i] ?? 0), 0),
  );
}

/** How many products can be added to a `Wide`, column by column, before it has to be carried. */
export function sumTerms(layout: Layout): number {
  const room = FILL * powerOfTwo(layout.target.exactBits) - layout.bounds.Wide.limb;
  return Math.min(Math.floor(room / Math.max(...columnBounds(layout))), MAX_TERMS);
}

/** The bound of each column of a `Wide` plus `terms` products. */
export function sumBounds(layout: Layout, terms: number): number[] {
  const columns = columnBounds(layout);
  return boundsOf(layout, "Wide").map((bound, index) => bound + terms * at(columns, index));
}
