import { MONTGOMERY_SPARE_BITS } from "../layout/constants.js";
import { sumBounds, sumTerms } from "../layout/dot-bounds.js";
import { carry, carryChain } from "./carry.js";
import { foldTop } from "./fold.js";
import type { Kernel } from "./kernel.js";
import { combineLimbs, mapLimbs } from "./limbwise.js";
import { addProduct, emptyColumns, product } from "./product.js";

/** `(sum, a, b)`: adds the columns of a·b to those of `sum`, with no carry. */
export function accumulate(kernel: Kernel): undefined {
  const sum = kernel.array("sum", sumBounds(kernel.plan, sumTerms(kernel.plan) - 1));
  const a = kernel.array("a", "Element");
  const b = kernel.array("b", "Element");
  // Tiles would read the operands after writing to `sum`, and the proof allows for their being one array.
  if (kernel.plan.tile !== undefined) combineLimbs(kernel, "sum", sum, sum, product(kernel, a, b));
  else addProduct(kernel, sum, a, b);
  kernel.storesEarly = true;
}

/** `(wide, sum)`: a `Wide` ≡ sum (mod m). Folding its top keeps it one, however many products have gone into it. */
export function carrySum(kernel: Kernel): undefined {
  const { limbs, limbBits } = kernel.plan;
  const wide = kernel.array("wide", "Wide");
  const columns = emptyColumns(kernel, wide.length).slice(0, wide.length);
  mapLimbs(kernel, "copy", columns, kernel.array("sum", sumBounds(kernel.plan, sumTerms(kernel.plan))));
  carryChain(kernel, columns.slice(wide.length - 2));
  foldTop(kernel, columns, 2 * limbs * limbBits - MONTGOMERY_SPARE_BITS, "wideFold");
  // No other work hides the wait for one long chain here, and `carry` cuts a stretch this short into several.
  const stretch = kernel.plan.tile === undefined ? 12 : columns.length;
  for (let from = 0; from < columns.length - 1; from += stretch) carry(kernel, columns.slice(from, from + stretch + 1));
  mapLimbs(kernel, "copy", wide, columns);
}
