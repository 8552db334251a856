import { bindOperands, isSmall, operandCount, operandName, type Sum } from "../../formula/sum.js";
import { range } from "../../ir/at.js";
import { powerOfTwo } from "../../ir/target.js";
import { barrettReduce } from "../barrett.js";
import { carry, carryChain } from "../carry.js";
import { foldTop } from "../fold.js";
import type { Kernel } from "../kernel.js";
import { mapLimbs } from "../limbwise.js";
import { montgomeryReduce, montgomeryStep } from "../montgomery.js";
import { emptyColumns } from "../product.js";
import { solinasReduce } from "../solinas.js";
import type { Vector } from "../vector.js";
import { addMultiples, addPrepared, addTerm, type Operands } from "./terms.js";

/** How a sum with no product is brought within bounds, unless the modulus is a Solinas one. */
export type Shrinking = "fold" | "barrett";

/** More folds than this cost more than a Barrett step. */
const MAX_FOLDS = 3;

/** Folds the top column until it will be within its bound, if a few folds do that, and carries. */
function foldAndCarry(kernel: Kernel, columns: Vector): void {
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

/** `(out, ...operands)`: out ≡ the sum, on values and not on stored residues, with one reduction. */
export function buildSum(kernel: Kernel, sum: Sum, shrinking: Shrinking): undefined {
  const { limbs, limbBits, reductions } = kernel.plan;
  const modulus = kernel.plan.modulus as bigint;
  const out = kernel.array("out", "Element");
  const vectors = range(operandCount(sum)).map((index) => kernel.array(operandName(index), "Element"));
  const terms = bindOperands(sum, vectors, (weights, vectors): Operands => ({ weights, vectors }));
  const linear = terms.filter(({ right }) => right === undefined);
  const prepared = linear.filter(({ coefficient }) => !isSmall(coefficient));
  const addLinear = (columns: Vector): Vector => {
    for (const { coefficient, left } of linear)
      if (isSmall(coefficient)) addMultiples(kernel, columns, left, coefficient);
    return columns;
  };
  const finish = (_: Kernel, columns: Vector): void => foldAndCarry(kernel, addLinear(columns));

  const reduce = (): Vector => {
    let products: Vector | undefined;
    for (const { right, ...term } of terms) if (right) products = addTerm(kernel, products, { ...term, right });
    const montgomery = reductions.includes("montgomery");
    // A product holds R twice and the other terms once, so those are added after the division.
    if (products && montgomery) return montgomeryReduce(kernel, products, finish);

    const columns = products ?? emptyColumns(kernel, limbs + 1);
    const shift = montgomery ? BigInt(limbBits) : 0n;
    for (const { coefficient, left } of prepared) addPrepared(kernel, columns, left, coefficient << shift, modulus);
    if (reductions.includes("solinas")) return solinasReduce(kernel, addLinear(columns));
    if (products || shrinking === "barrett") return barrettReduce(kernel, addLinear(columns));
    const low = (montgomery && prepared.length > 0 ? montgomeryStep(kernel, columns) : columns).slice(0, limbs);
    finish(kernel, low);
    return low;
  };
  mapLimbs(kernel, "copy", out, reduce());
}
