import { MONTGOMERY_SPARE_BITS } from "../layout/constants.js";
import type { Reduction } from "../spec/spec.js";
import { barrettReduce } from "./barrett.js";
import { carry } from "./carry.js";
import { foldTop } from "./fold.js";
import { COLUMNS, type Kernel } from "./kernel.js";
import { combineLimbs, mapLimbs } from "./limbwise.js";
import { montgomeryReduce } from "./montgomery.js";
import { emptyColumns, product, square } from "./product.js";
import type { Row } from "./row.js";
import { solinasReduce } from "./solinas.js";

const REDUCERS = { montgomery: montgomeryReduce, barrett: barrettReduce, solinas: solinasReduce } as const;

/** The columns of a·b, or of a² when `squaring`. Declares the operands. */
function operandColumns(kernel: Kernel, type: "Element" | "Loose", squaring: boolean): Row {
  const a = kernel.array("a", type);
  return squaring ? square(kernel, a) : product(kernel, a, kernel.array("b", type));
}

/** `mul(out, a, b)` or `sqr(out, a)`. */
export function multiply(kernel: Kernel, reduction: Reduction, squaring: boolean): undefined {
  const out = kernel.array("out", "Element");
  const columns = operandColumns(kernel, kernel.plan.target.name === "double" ? "Loose" : "Element", squaring);
  mapLimbs(kernel, "copy", out, REDUCERS[reduction](kernel, columns));
}

/** `mulWide(wide, a, b)` or `sqrWide(wide, a)`. */
export function multiplyWide(kernel: Kernel, squaring: boolean): undefined {
  const wide = kernel.array("wide", "Wide");
  const columns = operandColumns(kernel, "Element", squaring).slice(0, wide.length);
  carry(kernel, columns);
  mapLimbs(kernel, "copy", wide, columns);
}

/** `reduce(out, wide)`. */
export function reduceWide(kernel: Kernel, reduction: Reduction): undefined {
  const { limbs, limbBits } = kernel.plan;
  const out = kernel.array("out", "Element");
  const wide = kernel.array("wide", "Wide");
  const columns = emptyColumns(kernel, wide.length);
  const digits = columns.slice(0, wide.length);
  mapLimbs(kernel, "copy", digits, wide);
  // Dividing by R is not enough for a value near R²: it first has to be as small as a product of two elements.
  if (reduction === "montgomery") foldTop(kernel, digits, 2 * limbs * limbBits - MONTGOMERY_SPARE_BITS, "wideFold");
  mapLimbs(kernel, "copy", out, REDUCERS[reduction](kernel, columns));
}

/** `add(out, a, b)` or `sub(out, a, b)`. */
export function addOrSubtract(kernel: Kernel, operation: "sum" | "difference"): undefined {
  const out = kernel.array("out", "Element");
  const columns = kernel.scratch(COLUMNS, out.length, false);
  combineLimbs(kernel, operation, columns, kernel.array("a", "Element"), kernel.array("b", "Element"));
  foldTop(kernel, columns, kernel.plan.foldBits, "fold");
  kernel.landmark("Carry");
  carry(kernel, columns);
  mapLimbs(kernel, "copy", out, columns);
}

/** `(out, a, k)`: out ≡ a·k. The stored form must keep its factor, so a Montgomery module takes Barrett's way here. */
export function multiplySmall(kernel: Kernel, aBounds: "Element" | readonly number[], kBound: number): undefined {
  const out = kernel.array("out", "Element");
  const columns = product(kernel, kernel.array("a", aBounds), kernel.number("k", kBound));
  const reduce = kernel.plan.reductions.includes("solinas") ? solinasReduce : barrettReduce;
  mapLimbs(kernel, "copy", out, reduce(kernel, columns));
}
