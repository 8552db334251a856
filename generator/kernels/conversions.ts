import { Value } from "../ir/value.js";
import { packing, unpacking } from "../layout/conversions.js";
import { magnitudeOf, outputRanges } from "../layout/radix.js";
import { digitChain, split } from "./carry.js";
import { COLUMNS, FACTOR, type Kernel } from "./kernel.js";
import { combineLimbs } from "./limbwise.js";
import { changeRadix } from "./radix.js";
import { Row } from "./row.js";

/** The same cells from last to first. A tile's window cannot run backwards, so this is for single functions only. */
function reversed(row: Row): Row {
  const last = row.length - 1;
  const cells: Row["cells"] = {
    array: row.cells.array,
    prefix: "byte",
    get: (index) => row.get(last - index),
    set: (index, value) => row.set(last - index, value),
    add: (index, value) => row.add(last - index, value),
    bound: (index) => row.bound(last - index),
  };
  return new Row(cells, 0, row.length);
}

/** `(out, bytes)`: the balanced digits of the number that the bytes spell. */
export function unpack(kernel: Kernel, bigEndian: boolean): undefined {
  const change = unpacking(kernel.plan);
  const out = kernel.array("out", outputRanges(change).map(magnitudeOf));
  const bytes = kernel.array("bytes", change.from.ranges.map(magnitudeOf), "Uint8Array");
  changeRadix(kernel, "unpack", out, bigEndian ? reversed(bytes) : bytes, change);
}

/** `(bytes, a)`: the bytes of the number that non-negative digits spell. */
export function pack(kernel: Kernel, bigEndian: boolean): undefined {
  const change = packing(kernel.plan);
  const bytes = kernel.array("bytes", outputRanges(change).map(magnitudeOf), "Uint8Array");
  const digits = kernel.array("a", change.from.ranges.map(magnitudeOf));
  changeRadix(kernel, "pack", bigEndian ? reversed(bytes) : bytes, digits, change);
}

/** `(a)`: ⌊(a − m) / R⌋ + 1, which for a ≥ 0 is zero exactly when a < m. */
export function isReduced(kernel: Kernel): Row {
  const a = kernel.array("a", outputRanges(unpacking(kernel.plan)).map(magnitudeOf));
  const difference = kernel.scratch(COLUMNS, a.length, false);
  const excess = kernel.scratch(FACTOR, 1, false);
  combineLimbs(kernel, "difference", difference, a, kernel.constant("modulus"));
  digitChain(kernel, difference);
  const rows = { t: difference.slice(a.length - 1), k: excess };
  kernel.tile("takeExcess", "k[0] = ⌊t[0] / b⌋ + 1.", rows, ({ t, k }) => {
    k.set(0, split(kernel, t.get(0), "borrow", "floor").carry.plus(Value.of(1)));
  });
  return excess;
}
