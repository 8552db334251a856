import type { Target } from "../ir/target.js";
import type { ConstantName } from "../layout/constants.js";
import { takeCarry } from "./carry.js";
import { FACTOR, type Kernel } from "./kernel.js";
import { addProduct } from "./product.js";
import type { Row } from "./row.js";

/** Takes the part of the top column that is worth 2^bits or more, and adds it back times `residue` = 2^bits mod m. */
export function foldTop(
  kernel: Kernel,
  columns: Row,
  bits: number,
  residue: ConstantName,
  mode?: Target["carry"],
): void {
  const top = columns.length - 1;
  const topBits = bits - top * kernel.plan.limbBits;
  const excess = kernel.scratch(FACTOR, 1, false);
  kernel.landmark(`Fold what is above 2^${bits} back in, times 2^${bits} mod m`);
  const summary = `Moves the part of t[0] above 2^${topBits} to k[0].`;
  kernel.tile(`${mode ?? "take"}Above${topBits}`, summary, { t: columns.slice(top), k: excess }, ({ t, k }) => {
    k.set(0, takeCarry(kernel, t, 0, mode, topBits).named("excess"));
  });
  addProduct(kernel, columns, excess, kernel.constant(residue));
}
