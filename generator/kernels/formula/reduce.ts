import { bindOperands, isSmall, type Sum, type Term } from "../../formula/sum.js";
import { powerOfTwo } from "../../ir/target.js";
import type { Plan } from "../../layout/plan.js";
import { barrettReduce } from "../barrett.js";
import { carry, carryChain } from "../carry.js";
import { foldTop } from "../fold.js";
import type { Kernel } from "../kernel.js";
import { montgomeryReduce, montgomeryStep } from "../montgomery.js";
import { emptyColumns } from "../product.js";
import type { Row } from "../row.js";
import { solinasReduce } from "../solinas.js";
import { addMultiples, addPrepared, addTerm, type Operands } from "./terms.js";

/** How a sum with no product is brought within bounds, unless the modulus is a Solinas one. */
export type Shrinking = "fold" | "barrett";

export interface BoundTerm {
  readonly coefficient: bigint;
  readonly left: Operands;
  readonly right: Operands | undefined;
}

/** More folds than this cost more than a Barrett step. */
const MAX_FOLDS = 3;

/** Folds the top column until it will be within its bound, if a few folds do that, and carries. */
function foldAndCarry(kernel: Kernel, columns: Row): void {
  const { limbs, limbBits, bounds, foldBits } = kernel.plan;
  const lower = columns.slice(0, limbs - 1);
  const carries = (): boolean => lower.largestBound() > bounds.Element.limb;
  const carriedIn = (): number =>
    carries() ? lower.indices().reduce((below, i) => (below + lower.bound(i)) / powerOfTwo(limbBits) + 1, 0) : 0;
  for (let fold = 0; fold < MAX_FOLDS && columns.bound(limbs - 1) + carriedIn() > bounds.Element.top; fold++) {
    if (carriedIn() > bounds.Element.top / 8) carryChain(kernel, columns.slice(limbs - 2));
    if (carriedIn() > bounds.Element.top / 8) carry(kernel, columns);
    foldTop(kernel, columns, foldBits, "fold", "round");
  }
  kernel.landmark("Carry");
  carry(kernel, columns);
}

/** A sum's terms with their operands. */
export function bindTerms(sum: Sum, operands: readonly Row[]): BoundTerm[] {
  return bindOperands(sum, operands, (weights, rows): Operands => ({ weights, rows }));
}

/** A prepared constant as it is multiplied: in Montgomery form, one step of the reduction is still to come. */
export function storedCoefficient({ reductions, limbBits }: Plan, coefficient: bigint): bigint {
  return reductions.includes("montgomery") ? coefficient << BigInt(limbBits) : coefficient;
}

/** Adds a product, or a multiple by a prepared constant, to the columns, or starts them with it. */
export function accumulate(kernel: Kernel, columns: Row | undefined, { coefficient, left, right }: BoundTerm): Row {
  if (right) return addTerm(kernel, columns, { coefficient, left, right });
  const { plan } = kernel;
  const sum = columns ?? emptyColumns(kernel, plan.limbs + 1);
  addPrepared(kernel, sum, left, storedCoefficient(plan, coefficient), plan.modulus as bigint);
  return sum;
}

/** Whether a term takes as many multiplications as a product does. */
export function isHeavy({ coefficient, right }: Pick<Term, "coefficient"> & { right?: unknown }): boolean {
  return right !== undefined || !isSmall(coefficient);
}

/**
 * The limbs of a value ≡ columns + terms, on values and not on stored residues, after one reduction.
 * @param multiplies whether the whole sum has products. If not, the columns are multiples by prepared constants
 * @param scaled whether those hold a factor b, which one of Montgomery's steps takes off
 */
export function reduceSum(
  kernel: Kernel,
  start: Row | undefined,
  terms: readonly BoundTerm[],
  multiplies: boolean,
  shrinking: Shrinking,
  scaled: boolean = terms.some(isHeavy),
): Row {
  const { limbs, reductions } = kernel.plan;
  const heavy = terms.filter(isHeavy).reduce((sum: Row | undefined, term) => accumulate(kernel, sum, term), start);
  const columns = heavy ?? emptyColumns(kernel, limbs + 1);
  const addLight = (sum: Row): Row => {
    for (const term of terms) if (!isHeavy(term)) addMultiples(kernel, sum, term.left, term.coefficient);
    return sum;
  };
  const finish = (_: Kernel, sum: Row): void => foldAndCarry(kernel, addLight(sum));
  const montgomery = reductions.includes("montgomery");
  // A product holds R twice and the other terms once, so those are added after the division.
  if (multiplies && montgomery) return montgomeryReduce(kernel, columns, finish);
  if (reductions.includes("solinas")) return solinasReduce(kernel, addLight(columns));
  if (multiplies || shrinking === "barrett") return barrettReduce(kernel, addLight(columns));
  const low = (montgomery && scaled ? montgomeryStep(kernel, columns) : columns).slice(0, limbs);
  finish(kernel, low);
  return low;
}
