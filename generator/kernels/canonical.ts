import type { Value } from "../ir/value.js";
import { canonicalBounds } from "../layout/inversion.js";
import { barrettRemainder } from "./barrett.js";
import { digitChain, split } from "./carry.js";
import { FACTOR, type Kernel, OPERAND } from "./kernel.js";
import { addSquares, combineLimbs, mapLimbs } from "./limbwise.js";
import { addProduct, product } from "./product.js";
import type { Row } from "./row.js";

/** The digits of a value ≡ a·S (mod D) that is smaller than D = m·S, and so is zero only when a ≡ 0 (mod m). */
function smallRemainder(kernel: Kernel, a: Row): Row {
  return barrettRemainder(kernel, product(kernel, a, kernel.constant("scale")));
}

/** `isZero(a)`, or `equals(a, b)` when `comparing`. */
export function testZero(kernel: Kernel, comparing: boolean): Row {
  let value = kernel.array("a", "Element");
  if (comparing) {
    const difference = kernel.scratch(OPERAND, value.length, false);
    combineLimbs(kernel, "difference", difference, value, kernel.array("b", "Element"));
    value = difference;
  }
  const digits = smallRemainder(kernel, value);
  const total = kernel.scratch(FACTOR, 1);
  kernel.landmark("The remainder is zero when all its digits are");
  addSquares(kernel, total, digits);
  return total;
}

/** Leaves a non-negative digit in t[0], and returns the carry. */
function takeTopDigit(kernel: Kernel, t: Row): Value {
  const whole = kernel.plan.target.name === "double" ? t.get(0).narrowed() : t.get(0);
  const { low, carry } = split(kernel, whole.named(t.nameOf(0, "Bits")), t.nameOf(0, "High"), "floor");
  t.set(0, low.named(t.nameOf(0, "Digit")));
  return carry;
}

/** `canonical(out, a)`: the non-negative digits of (a mod m)·S. */
export function canonical(kernel: Kernel): undefined {
  const out = kernel.array("out", "Element");
  const digits = smallRemainder(kernel, kernel.array("a", canonicalBounds(kernel.plan)));
  const top = digits.slice(digits.length - 1);
  const sign = kernel.scratch(FACTOR, 1, false);
  kernel.landmark("Add the modulus if the remainder is negative");
  digitChain(kernel, digits);
  kernel.tile("takeSign", "k[0] = −1 if t[0] is negative, else 0.", { t: top, k: sign }, ({ t, k }) => {
    k.set(0, takeTopDigit(kernel, t).named("sign"));
  });
  addProduct(kernel, digits, sign, kernel.constant("minusDivisor"));
  digitChain(kernel, digits);
  kernel.tile("floorWrap", "Keeps the low digit of t[0].", { t: top }, ({ t }) => void takeTopDigit(kernel, t));
  mapLimbs(kernel, "copy", out, digits);
}
