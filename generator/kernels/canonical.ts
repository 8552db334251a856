import { canonicalBounds } from "../plan/inversion.js";
import { barrettRemainder } from "./barrett.js";
import { carryChain, dropCarry, takeCarry } from "./carry.js";
import { FACTOR, type Kernel, OPERAND } from "./kernel.js";
import { addSquares, combineLimbs, mapLimbs } from "./limbwise.js";
import { addProduct, product } from "./product.js";
import type { Vector } from "./vector.js";

/** The digits of a value ≡ a·S (mod D) that is smaller than D = m·S, and so is zero only when a ≡ 0 (mod m). */
function smallRemainder(kernel: Kernel, a: Vector): Vector {
  return barrettRemainder(kernel, product(kernel, a, kernel.constant("scale")));
}

/** `isZero(a)`, or `equals(a, b)` when `comparing`. */
export function testZero(kernel: Kernel, comparing: boolean): Vector {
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

/** `canonical(out, a)`: the non-negative digits of (a mod m)·S. */
export function canonical(kernel: Kernel): undefined {
  const out = kernel.array("out", "Element");
  const digits = smallRemainder(kernel, kernel.array("a", canonicalBounds(kernel.plan)));
  const top = digits.slice(digits.length - 1);
  const sign = kernel.scratch(FACTOR, 1, false);
  kernel.landmark("Add the modulus if the remainder is negative");
  carryChain(kernel, digits, "floor");
  kernel.tile("takeSign", "k[0] = −1 if t[0] is negative, else 0.", { t: top, k: sign }, ({ t, k }) => {
    k.set(0, takeCarry(kernel, t, 0, "floor").named("sign"));
  });
  addProduct(kernel, digits, sign, kernel.constant("minusDivisor"));
  carryChain(kernel, digits, "floor");
  dropCarry(kernel, top, "floor");
  mapLimbs(kernel, "copy", out, digits);
}
