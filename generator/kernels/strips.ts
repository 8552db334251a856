import { range } from "../ir/at.js";
import type { Kernel } from "./kernel.js";
import type { Row } from "./row.js";

/** This many limbs of each operand fit in registers together. */
const STRIP_ROWS = 7;
/** Below this many limbs the operands hardly leave the registers anyway. */
const MIN_LIMBS = 10;

/**
 * Whether a single-function product is summed in strips. Solinas needs all the columns before it can start, and V8
 * then computes them all at once, from operands on the stack. The other reductions pull the columns in one by one.
 */
export function sumsInStrips({ plan }: Kernel, a: Row, b: Row): boolean {
  const single = plan.tile === undefined && plan.target.name === "double";
  return single && plan.reductions.includes("solinas") && Math.min(a.length, b.length) >= MIN_LIMBS;
}

/** Adds a·b to the columns, a few limbs of `a` at a time, and finishes each partial sum before the next. */
export function addProductInStrips(kernel: Kernel, columns: Row, a: Row, b: Row): void {
  const height = Math.ceil(a.length / Math.ceil(a.length / STRIP_ROWS));
  for (let first = 0; first < a.length; first += height) {
    const rows = a.slice(first, first + height);
    kernel.landmark(`Products with limbs ${first} to ${first + rows.length - 1} of a`);
    for (const column of range(rows.length + b.length - 1)) {
      for (const i of rows.indices().filter((row) => row <= column && column - row < b.length)) {
        columns.add(first + column, rows.get(i).times(b.get(column - i)));
      }
      kernel.pinOrder(columns.get(first + column).named(columns.nameOf(first + column, "")));
    }
  }
}
