import { Value } from "../ir/value.js";
import type { Kernel } from "./kernel.js";
import type { Row } from "./row.js";

const UNARY = {
  copy: { summary: "t = x.", apply: (x: Value): Value => x },
  negate: { summary: "t = −x.", apply: (x: Value): Value => x.negated() },
  double: { summary: "t = 2·x.", apply: (x: Value): Value => x.plus(x) },
} as const;

/** Sets each cell of `out` from the same cell of `a`. */
export function mapLimbs(kernel: Kernel, operation: keyof typeof UNARY, out: Row, a: Row): void {
  const { summary, apply } = UNARY[operation];
  for (const [from, to] of kernel.blocks(out.length, 2)) {
    kernel.tile(`${operation}${to - from}`, summary, { t: out.slice(from, to), x: a.slice(from, to) }, ({ t, x }) => {
      for (const i of t.indices()) {
        const value = apply(x.get(i));
        t.set(i, operation === "double" ? value.named(x.nameOf(i, "Twice")) : value);
      }
    });
  }
}

/** out = a ± b, with no carries. */
export function combineLimbs(kernel: Kernel, operation: "sum" | "difference", out: Row, a: Row, b: Row): void {
  const summary = operation === "sum" ? "t = x + y." : "t = x − y.";
  for (const [from, to] of kernel.blocks(out.length, 2)) {
    const rows = { t: out.slice(from, to), x: a.slice(from, to), y: b.slice(from, to) };
    kernel.tile(`${operation}${to - from}`, summary, rows, ({ t, x, y }) => {
      for (const i of t.indices()) t.set(i, operation === "sum" ? x.get(i).plus(y.get(i)) : x.get(i).minus(y.get(i)));
    });
  }
}

function blend(weights: Row, first: Value, second: Value): Value {
  return first.times(weights.get(0)).plus(second.times(weights.get(1)));
}

/** out = a or b, as a weighted sum with the weights [1, 0] or [0, 1]. */
export function selectLimbs(kernel: Kernel, out: Row, weights: Row, a: Row, b: Row): void {
  for (const [from, to] of kernel.blocks(out.length, 2)) {
    const rows = { t: out.slice(from, to), w: weights, x: a.slice(from, to), y: b.slice(from, to) };
    kernel.tile(`blend${to - from}`, "t = w[0]·x + w[1]·y.", rows, ({ t, w, x, y }) => {
      for (const i of t.indices()) t.set(i, blend(w, x.get(i), y.get(i)));
    });
  }
}

/** Exchanges a and b when the weights are [0, 1], and leaves them when they are [1, 0]. */
export function swapLimbs(kernel: Kernel, weights: Row, a: Row, b: Row): void {
  for (const [from, to] of kernel.blocks(a.length)) {
    const rows = { w: weights, x: a.slice(from, to), y: b.slice(from, to) };
    kernel.tile(`exchange${to - from}`, "x, y = w[0]·x + w[1]·y, w[0]·y + w[1]·x.", rows, ({ w, x, y }) => {
      for (const i of x.indices()) {
        const [first, second] = [x.get(i), y.get(i)];
        x.set(i, blend(w, first, second));
        y.set(i, blend(w, second, first));
      }
    });
  }
}

/** Adds the squares of the digits to `total`. Their sum is zero only when every digit is. */
export function addSquares(kernel: Kernel, total: Row, digits: Row): void {
  for (const [from, to] of kernel.blocks(digits.length, 2)) {
    kernel.tile(`addSquares${to - from}`, "t[0] += Σ x[i]².", { t: total, x: digits.slice(from, to) }, ({ t, x }) => {
      // The proof reads the order of the digits off this sum, so it is not rearranged.
      t.add(
        0,
        x.indices().reduce((sum, i) => sum.plus(x.get(i).times(x.get(i))), Value.of(0)),
      );
    });
  }
}
