import { powerOfTwo } from "../ir/target.js";
import { Value } from "../ir/value.js";
import { carry, split, takeCarry } from "./carry.js";
import { FACTOR, type Kernel } from "./kernel.js";
import { addProduct } from "./product.js";
import type { Row } from "./row.js";

/** Clears the lowest column by adding a multiple of m, which divides the value by the radix. */
export function montgomeryStep(kernel: Kernel, columns: Row): Row {
  const { limbBits, target } = kernel.plan;
  const modulus = kernel.constant("modulus");
  const quotient = kernel.scratch(FACTOR, 1, false);
  const rows = { t: columns.slice(0, 2), q: quotient, mPrime: kernel.constant("mPrime"), m: modulus.slice(0, 1) };
  const summary = "Finds the q for which t[0] + q·m[0] is a multiple of b, and carries that into t[1].";
  kernel.landmark(`Column ${columns.offset}: add the multiple of m that clears it`);
  kernel.tile("clearColumn", summary, rows, ({ t, q, mPrime, m }) => {
    const lowest = t.get(0);
    const scaled = split(kernel, lowest, t.nameOf(0, "High")).low.times(mPrime.get(0));
    const isDigit = Math.abs(mPrime.get(0).constant ?? 0) === 1;
    q.set(0, (isDigit ? scaled : split(kernel, scaled.named("scaled"), "scaledHigh").low).named("multiple"));
    const cleared = lowest.plus(q.get(0).times(m.get(0)));
    const shifted =
      target.carry === "floor" ? split(kernel, cleared, "").carry : cleared.times(Value.of(powerOfTwo(-limbBits)));
    t.add(1, shifted);
  });
  // This adds q·m[0] to the cleared column again, which nothing reads any more, so that the tiles keep their shape.
  addProduct(kernel, columns, quotient, modulus);
  return columns.slice(1);
}

/**
 * Divides by b^count. Each low digit d moves one column up as d·(b⁻¹ mod m). That takes as many products as the
 * textbook step, but no multiplication by m′, so the chain from one column to the next is half as long.
 */
function shiftDigits(kernel: Kernel, columns: Row, count: number): Row {
  if (count === 0) return columns;
  const inverse = kernel.constant("inverseRadix");
  const head = inverse.slice(0, kernel.plan.tile);
  const summary = "Carries t's low cells one by one, adding each digit times y to the cells above it.";
  for (const [from, to] of kernel.blocks(count)) {
    const rows = { t: columns.slice(from, to + head.length), y: head };
    kernel.tile(`shiftDigits${to - from}`, summary, rows, ({ t, y }) => {
      for (let i = 0; i < to - from; i++) {
        kernel.landmark(`Column ${i}`);
        t.add(i + 1, takeCarry(kernel, t, i));
        for (const j of y.indices()) t.add(i + 1 + j, t.get(i).times(y.get(j)));
      }
    });
    addProduct(kernel, columns, columns.slice(from, to), inverse.slice(head.length), from + 1 + head.length);
  }
  return columns.slice(count);
}

/**
 * The limbs of a value ≡ columns·R⁻¹ (mod m).
 * @param finish turns the columns that are left into limbs
 */
export function montgomeryReduce(
  kernel: Kernel,
  columns: Row,
  finish: (kernel: Kernel, columns: Row) => void = carry,
): Row {
  const { limbs, textbookSteps, tile } = kernel.plan;
  const summary = "Montgomery reduction: each low digit moves one column up, times b⁻¹ mod m.";
  return kernel.stage("divideByR", summary, () => {
    // Starting at the zero below the columns can fill the last block, and one shape less keeps the code in cache.
    const count = limbs - textbookSteps;
    const lead = tile !== undefined && (count + 1) % tile === 0 ? 1 : 0;
    let rest = shiftDigits(kernel, columns.slice(-lead, 2 * limbs), count + lead);
    for (let step = 0; step < textbookSteps; step++) rest = montgomeryStep(kernel, rest);
    finish(kernel, rest);
    return rest;
  });
}
