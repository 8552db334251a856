import { QUOTIENT } from "../ir/program.js";
import { powerOfTwo } from "../ir/target.js";
import { Value } from "../ir/value.js";
import { reciprocalLimbs } from "../layout/constants.js";
import { carry, carryChain, carryOut, dropCarry } from "./carry.js";
import type { Kernel } from "./kernel.js";
import { addProduct } from "./product.js";
import type { Row } from "./row.js";

/** Each of the two shortcuts in the estimate may move the quotient by at most 2^-this. */
const ERROR_BITS = 5;

/** The first column that matters to the quotient: all those below it add up to a small fraction of the divisor. */
function firstSignificantColumn({ plan }: Kernel, columns: Row): number {
  const negligible = (index: number): boolean =>
    columns.bound(index) <= powerOfTwo(plan.bits - 1 - ERROR_BITS - index * plan.limbBits);
  const first = columns.indices().findIndex((index) => !negligible(index));
  return Math.min(first < 0 ? plan.limbs : first, plan.limbs - 1);
}

/** The digits of the integer nearest to columns / D, from the upper half of columns·(b^e / D). */
function estimateQuotient(kernel: Kernel, columns: Row): Row {
  const { limbBits, target } = kernel.plan;
  const first = firstSignificantColumn(kernel, columns);
  const high = carryOut(kernel, columns, first).slice(first);
  const reciprocal = kernel.constant("reciprocal");
  const exponent = reciprocalLimbs(kernel.plan);
  const dropped = high.length * kernel.digitBound * powerOfTwo(limbBits);
  let guard = 2;
  while (dropped > powerOfTwo((guard + 1) * limbBits - ERROR_BITS)) guard++;

  kernel.landmark("Estimate the quotient from the high columns of the product with μ");
  const length = Math.max(first + high.length + reciprocal.length - exponent, 1) + 1;
  const cells = kernel.scratch({ array: QUOTIENT.array, prefix: "q" }, QUOTIENT.start + length);
  const estimate = cells.slice(QUOTIENT.start - guard);
  addProduct(kernel, estimate, high, reciprocal, first - exponent + guard);
  const rounds = target.carry === "round";
  if (!rounds) carryChain(kernel, estimate.slice(0, guard + 1), "round");
  const quotient = carryOut(kernel, estimate, rounds ? 0 : guard).slice(guard);
  kernel.publishQuotient(quotient);
  return quotient;
}

/**
 * The digits of columns − q·D for the nearest q: a little over D / 2 at most, so no correction follows.
 * The high columns cancel, so only the low ones are computed. There is one more digit than limbs when D is close to R.
 */
export function barrettRemainder(kernel: Kernel, columns: Row): Row {
  const { limbs, limbBits, bits } = kernel.plan;
  return kernel.stage("subtractQuotient", "Barrett reduction: subtract the nearest multiple of the modulus.", () => {
    const quotient = estimateQuotient(kernel, columns);
    const remainder = columns.slice(0, bits < limbs * limbBits ? limbs : limbs + 1);
    kernel.landmark("Subtract the quotient times the modulus, in the low columns only");
    addProduct(kernel, remainder, quotient, kernel.constant("minusDivisor"));
    carry(kernel, remainder);
    dropCarry(kernel, remainder.slice(remainder.length - 1), "round");
    return remainder;
  });
}

/** The limbs of a value ≡ columns (mod m). */
export function barrettReduce(kernel: Kernel, columns: Row): Row {
  const { limbs, limbBits } = kernel.plan;
  const digits = barrettRemainder(kernel, columns);
  if (digits.length > limbs) {
    kernel.tile("mergeDigits", "t[0] += t[1]·b.", { t: digits.slice(limbs - 1) }, ({ t }) => {
      t.add(0, t.get(1).times(Value.of(powerOfTwo(limbBits))));
    });
  }
  return digits.slice(0, limbs);
}
