import { powerOfTwo } from "../ir/target.js";
import { Value } from "../ir/value.js";
import { carry, carryChain, carryOnce, carryOut } from "./carry.js";
import { foldTop } from "./fold.js";
import type { Kernel } from "./kernel.js";
import { addProduct } from "./product.js";
import type { Row } from "./row.js";

/** A modulus whose folds have not converged by now is no case for Solinas. The proof then rejects the plan. */
const MAX_ROUNDS = 64;

/** Whether columns can take `factor` times `constant` with room to spare. */
function canAbsorb({ plan }: Kernel, columns: Row, factor: number, constant: Row): boolean {
  const weight = constant.indices().reduce((sum, index) => sum + constant.bound(index), 0);
  return columns.largestBound() + factor * weight < 0.95 * powerOfTwo(plan.target.exactBits);
}

/** Replaces the columns worth R or more by their product with R mod m, after as little carrying as that needs. */
function foldHighColumns(kernel: Kernel, columns: Row): void {
  const { limbs, limbBits } = kernel.plan;
  const residue = kernel.constant("radixFold");
  const low = columns.slice(0, limbs);
  const high = (): Row => columns.slice(limbs).trimmed();
  const size = high().largestBound();
  kernel.landmark("Fold the high columns down, times R mod m");
  if (!canAbsorb(kernel, columns, size, residue)) {
    const onceCarried = size / powerOfTwo(limbBits) + kernel.digitBound;
    const withSpare = columns.slice(limbs, limbs + high().length + 1);
    if (withSpare.length > high().length && canAbsorb(kernel, low, onceCarried, residue)) carryOnce(kernel, withSpare);
    else carryOut(kernel, columns, limbs);
    if (!canAbsorb(kernel, low, high().largestBound(), residue)) carry(kernel, columns.slice(0, limbs + 1));
    if (!canAbsorb(kernel, low, high().largestBound(), residue)) carryOut(kernel, columns, limbs);
  }
  const digits = kernel.scratch({ array: "HIGH", prefix: "h" }, high().length, false);
  for (const [from, to] of kernel.blocks(digits.length, 2)) {
    const rows = { t: digits.slice(from, to), x: columns.slice(limbs + from, limbs + to) };
    kernel.tile(`move${to - from}`, "t = x, and x = 0.", rows, ({ t, x }) => {
      for (const i of t.indices()) {
        t.set(i, x.get(i));
        x.set(i, Value.of(0));
      }
    });
  }
  addProduct(kernel, columns, digits, residue);
}

/** Brings the top limb within its bound, and carries. */
function foldAndCarry(kernel: Kernel, columns: Row): void {
  const { limbs, limbBits, foldBits } = kernel.plan;
  const low = columns.slice(0, limbs);
  // The top column takes the carry from below first, so that a single fold is usually enough.
  if (limbs > 1 && low.bound(limbs - 2) > kernel.plan.bounds.Element.limb) carryChain(kernel, low.slice(limbs - 2));
  const excess = low.bound(limbs - 1) / powerOfTwo(foldBits - (limbs - 1) * limbBits);
  if (!canAbsorb(kernel, low, excess, kernel.constant("fold"))) {
    carryChain(kernel, columns.slice(0, limbs + 1));
    return;
  }
  foldTop(kernel, low, foldBits, "fold");
  carry(kernel, low);
}

/** The limbs of a value ≡ columns (mod m), for m = 2^k − c. The bounds decide how many folds and carries it takes. */
export function solinasReduce(kernel: Kernel, columns: Row): Row {
  const { limbs, bounds } = kernel.plan;
  const low = columns.slice(0, limbs);
  const fits = (): boolean =>
    low.slice(0, limbs - 1).largestBound() <= bounds.Element.limb && low.bound(limbs - 1) <= bounds.Element.top;
  return kernel.stage("foldDown", "Solinas reduction: the modulus is close to a power of two.", () => {
    for (let round = 0; round < MAX_ROUNDS; round++) {
      if (columns.trimmed().length > limbs) foldHighColumns(kernel, columns);
      else if (!fits()) foldAndCarry(kernel, columns);
      else break;
    }
    return low;
  });
}
