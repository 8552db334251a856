import { divstepBounds, reducesEachRound } from "../layout/inversion.js";
import { carry, carryChain } from "./carry.js";
import { foldTop } from "./fold.js";
import { COLUMNS, type Kernel } from "./kernel.js";
import { mapLimbs } from "./limbwise.js";
import { montgomeryStep } from "./montgomery.js";
import { addProduct } from "./product.js";
import type { Row } from "./row.js";

/**
 * `(x, y, matrix)`: replaces (x, y) by matrix·(x, y) / b, where the matrix sums up one limb's worth of divsteps.
 * The division is exact for the pair whose gcd is sought, and `modular` for the pair that becomes the inverse.
 */
export function applyDivsteps(kernel: Kernel, modular: boolean): undefined {
  const bounds = divstepBounds(kernel.plan);
  const x = kernel.array("x", bounds.operand);
  const y = kernel.array("y", bounds.operand);
  const matrix = kernel.array("matrix", bounds.matrix);
  const row = (columns: Row, first: number): Row => {
    addProduct(kernel, columns, x, matrix.slice(first, first + 1));
    addProduct(kernel, columns, y, matrix.slice(first + 1, first + 2));
    if (modular) montgomeryStep(kernel, columns);
    else carryChain(kernel, columns.slice(0, 2));
    const shifted = columns.slice(1, x.length + 1);
    // WebAssembly leaves true digits, so that f = ±1 can be read off them.
    (kernel.plan.target.carry === "floor" ? carryChain : carry)(kernel, shifted);
    if (modular && reducesEachRound(kernel.plan)) {
      foldTop(kernel, shifted, kernel.plan.foldBits, "fold");
      carry(kernel, shifted);
    }
    return shifted;
  };
  const newX = row(kernel.scratch(COLUMNS, x.length + 1), 0);
  const newY = row(kernel.scratch({ array: "SECOND_COLUMNS", prefix: "u" }, x.length + 1), 2);
  mapLimbs(kernel, "copy", x, newX);
  mapLimbs(kernel, "copy", y, newY);
}
