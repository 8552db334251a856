import { bitLength } from "../../common/integers.js";
import { range } from "../../ir/at.js";
import { powerOfTwo } from "../../ir/target.js";
import { Value } from "../../ir/value.js";
import type { WordRoutine } from "../../ir/wasm/routine.js";
import type { NumberType } from "../../layout/extensions/numbers.js";
import { split, WordKernel } from "./kernel.js";

/** Cuts each digit where a digit of the other radix starts. The pieces of a new digit do not overlap, so nothing carries. */
function regrouped(kernel: WordKernel, from: NumberType, to: NumberType): (index: number) => Value {
  let rest = Value.of(0);
  let position = 0;
  let next = 0;
  return (index) => {
    const [start, end] = [index * to.bits, index === to.count - 1 ? Number.POSITIVE_INFINITY : (index + 1) * to.bits];
    let digit = Value.of(0);
    while (position < end) {
      if (position === next * from.bits && next < from.count) rest = kernel.load("a", next++);
      const restEnd = next === from.count ? Number.POSITIVE_INFINITY : next * from.bits;
      const parts = restEnd > end ? split(rest.narrowed(), end - position) : { low: rest, carry: Value.of(0) };
      digit = digit.plus(parts.low.times(Value.of(powerOfTwo(position - start))));
      rest = parts.carry;
      position = Math.min(restEnd, end);
    }
    return digit;
  };
}

/** `name(out, a)`: the same integer in another radix. The digits of `a` are not balanced, and the two do not overlap. */
export function crossing(name: string, from: NumberType, to: NumberType): WordRoutine {
  const kernel = new WordKernel(name, { out: to.cell, a: from.cell }, from.bits === 64);
  // Digits above those that the value can reach are zero.
  const size = Math.max(bitLength(from.low), bitLength(from.high));
  const count = to.balanced ? Math.min(to.count, Math.ceil((size + 2) / to.bits)) : to.count;
  const digitAt = regrouped(kernel, from, { ...to, count });
  const half = Value.of(powerOfTwo(to.bits - 1));
  let carry = Value.of(0);
  for (const index of range(to.count)) {
    let digit = index < count ? digitAt(index).plus(carry) : Value.of(0);
    if (to.balanced && index < count - 1) {
      const parts = split(digit.plus(half).narrowed(), to.bits);
      [digit, carry] = [parts.low.minus(half), parts.carry];
    }
    kernel.store("out", index, digit);
  }
  return kernel.finish();
}
