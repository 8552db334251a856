/** Montgomery products on full 64-bit limbs, row by row. A product plus two words always fits in 128 bits. */
import { at, range } from "../../ir/at.js";
import { Value } from "../../ir/value.js";
import type { WordRoutine } from "../../ir/wasm/routine.js";
import { foldsCarry, type WordLayout } from "../../layout/extensions/layout.js";
import { carried, split, WordKernel } from "./kernel.js";

const ZERO = Value.of(0);

/** Adds x·y to the words of t from `offset` on, and returns the word that is carried out. */
function addRow(t: Value[], offset: number, x: Value, y: readonly Value[]): Value {
  return y.reduce((carry, limb, j) => {
    const parts = split(
      x
        .times(limb)
        .plus(t[offset + j] ?? ZERO)
        .plus(carry),
      64,
    );
    t[offset + j] = parts.low;
    return parts.carry;
  }, ZERO);
}

/** The products above the diagonal are doubled by a shift, and then the diagonal is added. */
function square(a: readonly Value[]): Value[] {
  const n = a.length;
  const half: Value[] = [];
  for (const i of range(n - 1)) half[i + n] = addRow(half, 2 * i + 1, at(a, i), a.slice(i + 1));
  let shiftedOut = ZERO;
  const doubled = range(2 * n).map((k) => {
    const { low, carry } = split((half[k] ?? ZERO).narrowed(), 63);
    const word = low.times(Value.of(2)).plus(shiftedOut).narrowed();
    shiftedOut = carry;
    return word;
  });
  return carried(
    doubled.map((word, k) =>
      k % 2 === 0
        ? at(a, k / 2)
            .times(at(a, k / 2))
            .plus(word)
        : word,
    ),
    64,
  );
}

/** `mul(out, a, b)` or `sqr(out, a)`. */
export function fullProduct(layout: WordLayout, name: "mul" | "sqr"): WordRoutine {
  const { limbs: n } = layout;
  const kernel = new WordKernel(name, { out: "word", a: "word", ...(name === "mul" && { b: "word" }) }, true);
  const table = (array: string): Value[] => range(n).map((j) => kernel.load(array, j));
  const a = kernel.loadAll("a", n);
  const t = name === "sqr" ? square(a) : [];
  const carries = range(n).map((i) => {
    if (name === "mul") t[i + n] = addRow(t, i, kernel.load("b", i), a);
    const quotient = split(at(t, i).times(kernel.load("mPrime", 0)), 64).low;
    return addRow(t, i, quotient, table("modulus"));
  });
  const columns = carries.map((carry, i) => at(t, n + i).plus(carry));
  const result = carried(foldsCarry(layout) ? [...columns, ZERO] : columns, 64);
  // The result is below R + m. Taking m off when it has reached R leaves it below R.
  if (foldsCarry(layout)) addRow(result, 0, at(result, n), table("complement"));
  kernel.storeAll("out", result.slice(0, n));
  return kernel.finish();
}
