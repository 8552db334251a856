/** The terms of a sum as stages that all sums share: a factor is added up in scratch, and products know no shapes. */
import { magnitude } from "../../common/integers.js";
import { type Factor, operandName, spellSum } from "../../formula/sum.js";
import { at } from "../../ir/at.js";
import { powerOfTwo } from "../../ir/target.js";
import { carry, carryOnce } from "../carry.js";
import { addProduct } from "../product.js";
import { addLaneProduct, addLaneSquare, addRows } from "./lanes.js";
import type { Held, Stages } from "./stages.js";
import { addMultiples, gathered, peakOf } from "./terms.js";

/** A factor of a sum with its operands. */
export interface HeldFactor {
  readonly weights: Factor;
  readonly rows: readonly Held[];
}

/** The columns of a sum, and how large they may grow. */
export interface Columns {
  readonly t: Held;
  readonly room: number;
}

/** The arguments a, b and so on of a stage. */
export function named(operands: readonly Held[]): Record<string, Held> {
  return Object.fromEntries(operands.map((held, index) => [operandName(index), held]));
}

export function verbFor({ bounds }: Held): string {
  return bounds.some(Boolean) ? "+=" : "=";
}

/** Adds a weighted sum of operands to t, from a column on, with no carries. */
export function addWeighted(stages: Stages, t: Held, { weights, rows }: HeldFactor, column = 0): void {
  const spelt = spellSum(weights.map((coefficient) => ({ coefficient, left: [1n] })));
  const summary = `t ${verbFor(t)} ${spelt}, limb by limb${column > 0 ? `, from t[${column}] on` : ""}.`;
  stages.accumulate("limbs", summary, { t, ...named(rows) }, (kernel, { t, ...operands }) => {
    addMultiples(kernel, t.slice(column), { weights, rows: Object.values(operands) }, 1n);
  });
}

/** The limbs of scale·factor: the operand itself where that will do, and otherwise scratch. */
function limbsOf(stages: Stages, { weights, rows }: HeldFactor, scale: bigint, array: string): Held {
  if (weights.length === 1 && scale * at(weights, 0) === 1n) return at(rows, 0);
  const limbs = stages.scratch(array, stages.plan.limbs);
  addWeighted(stages, limbs, { weights: weights.map((weight) => scale * weight), rows });
  return limbs;
}

function largest({ bounds }: Held): number {
  return Math.max(...bounds);
}

/** Carries the factors that do not fit in lanes, and then as many as it takes for `isSmall` to hold. */
function shorten(stages: Stages, factors: readonly Held[], lanes: boolean, isSmall: () => boolean): void {
  for (const t of factors.toSorted((x, y) => largest(y) - largest(x))) {
    const carries = Math.max(...t.bounds.slice(0, -1)) > stages.plan.bounds.Element.limb;
    if (carries && (!isSmall() || (lanes && largest(t) >= powerOfTwo(31))))
      stages.run("carry", "Carries a factor.", { t }, (kernel, { t }) => carry(kernel, t));
  }
}

function makeRoom(stages: Stages, { t, room }: Columns, peak: number): void {
  if (largest(t) + peak <= room || largest(t) === 0) return;
  stages.run("carry", "Carries once, to make room for more products.", { t }, (kernel, { t }) =>
    carryOnce(kernel, t.slice(0, t.trimmed().length + 1)),
  );
}

/** Adds coefficient·left·right to the columns. A square has the same object on both sides. */
export function addStagedProduct(
  stages: Stages,
  columns: Columns,
  term: { readonly coefficient: bigint; readonly left: HeldFactor; readonly right: HeldFactor },
  lanes: boolean,
): void {
  const { coefficient, left, right } = gathered(term);
  const { t, room } = columns;
  const x = limbsOf(stages, left, 1n, "LEFT_FACTOR");
  const weight = Number(magnitude(coefficient));
  const fitsAsSquare = (): boolean =>
    weight * peakOf(x.bounds, x.bounds) <= room && 2 * weight * largest(x) < powerOfTwo(31);
  const squares = lanes && left === right;
  if (squares) shorten(stages, [x], lanes, fitsAsSquare);
  if (squares && fitsAsSquare()) {
    makeRoom(stages, columns, weight * peakOf(x.bounds, x.bounds));
    const times = (scale: bigint, array: string): Held => limbsOf(stages, { weights: [1n], rows: [x] }, scale, array);
    const args = { t, x, once: times(coefficient, "RIGHT_FACTOR"), twice: times(2n * coefficient, "DOUBLE_FACTOR") };
    stages.accumulate(
      "square",
      `t ${verbFor(t)} the columns of x·once, in lanes.`,
      args,
      (_, { t, x, once, twice }) => {
        addLaneSquare(t, x, once, twice);
      },
    );
    return;
  }
  const negative = lanes && coefficient < 0n && largest(t) > 0;
  const y = limbsOf(stages, right, negative ? -coefficient : coefficient, "RIGHT_FACTOR");
  shorten(stages, [x, y], lanes, () => peakOf(x.bounds, y.bounds) <= room);
  makeRoom(stages, columns, peakOf(x.bounds, y.bounds));
  const summary = `t ${negative ? "−=" : verbFor(t)} the columns of x·y${lanes ? ", in lanes" : ""}.`;
  stages.accumulate("product", summary, { t, x, y }, (kernel, { t, x, y }) => {
    if (lanes) addLaneProduct(t, x, y, negative);
    else addProduct(kernel, t, x, y);
  });
}

/** Adds Σ factor[i]·rows[i] to the columns, in lanes. */
export function addStagedRows(
  stages: Stages,
  columns: Columns,
  factor: HeldFactor,
  rows: readonly number[][],
  name?: string,
): void {
  const { t, room } = columns;
  const { limbs } = stages.plan;
  const x = limbsOf(stages, factor, 1n, "LEFT_FACTOR");
  const peak = (): number =>
    Math.max(
      ...at(rows, 0).map((_, j) => rows.reduce((sum, row, i) => sum + Math.abs(at(row, j)) * at(x.bounds, i), 0)),
    );
  if (x !== factor.rows[0]) shorten(stages, [x], true, () => peak() <= room);
  makeRoom(stages, columns, peak());
  const k = stages.table(rows, "What each limb is worth, modulo m.", name);
  stages.accumulate("rows", `t ${verbFor(t)} Σ x[i]·(row i of k), in lanes.`, { t, x, k }, (_, { t, x, k }) => {
    addRows(t, x, k, limbs);
  });
}
