import { Value } from "../../ir/value.js";
import { magnitudeOf, outputRanges, type RadixChange } from "../../layout/radix.js";
import type { Kernel } from "../kernel.js";
import { selectLimbs } from "../limbwise.js";
import { changeRadix } from "../radix.js";

/** `select(out, flag, a, b)`, with the flag in a cell of memory, as WebAssembly kernels take addresses only. */
export function selectByCell(kernel: Kernel): undefined {
  const out = kernel.array("out", "Element");
  const flag = kernel.array("flag", [1]);
  const weights = kernel.scratch({ array: "WEIGHTS", prefix: "w" }, 2, false);
  kernel.tile("weigh", "w = [1 − x[0], x[0]].", { w: weights, x: flag }, ({ w, x }) => {
    const on = x.get(0);
    w.set(0, Value.of(1).minus(on));
    w.set(1, on);
  });
  selectLimbs(kernel, out, weights, kernel.array("a", "Element"), kernel.array("b", "Element"));
}

/** `(out, digits)`: the same integer in another radix. */
export function cross(kernel: Kernel, name: string, change: RadixChange): undefined {
  const out = kernel.array("out", outputRanges(change).map(magnitudeOf));
  changeRadix(kernel, name, out, kernel.array("digits", change.from.ranges.map(magnitudeOf)), change);
}
