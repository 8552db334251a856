import { negativeInverse } from "../../common/integers.js";
import { at, range } from "../../ir/at.js";
import { powerOfTwo } from "../../ir/target.js";
import { Value } from "../../ir/value.js";
import type { LaneKernel, LaneLimbs } from "./lane-kernel.js";

export interface Product {
  readonly negative: boolean;
  readonly left: LaneLimbs;
  readonly right: LaneLimbs;
}

/** A signed shift of 64-bit lanes takes x86 four instructions, so each column holds this much more and is unsigned. */
const BIAS = powerOfTwo(63);

/** With fewer limbs, Karatsuba's additions cost more than the products that they save. */
const MIN_KARATSUBA_LIMBS = 4;

/** What a product adds to one column: `own`, and the running sum of its `diagonal`, x[i]·y[i], over the i that reach it. */
interface Columns {
  own(column: number): Value;
  diagonal(index: number): Value;
}

const ZERO = Value.of(0);
const total = (terms: readonly Value[]): Value => terms.reduce((sum, term) => sum.plus(term), ZERO);

/** The pairs i < j with i + j = column, among the limbs from `first` on. */
function pairsOf(column: number, limbs: number, first: number): [number, number][] {
  return range(limbs).flatMap((i): [number, number][] =>
    i >= first && 2 * i < column && column - i < limbs ? [[i, column - i]] : [],
  );
}

/** Karatsuba for any length: x[i]·y[j] + x[j]·y[i] = (x[i] − x[j])·(y[j] − y[i]) + x[i]·y[i] + x[j]·y[j]. */
function karatsuba(kernel: LaneKernel, x: LaneLimbs, y: LaneLimbs, first: number): Columns {
  const difference = (limbs: LaneLimbs, i: number, j: number): Value => kernel.narrow(at(limbs, i).minus(at(limbs, j)));
  const cross = ([i, j]: [number, number]): Value => {
    const left = difference(x, i, j);
    return x === y ? left.times(left).negated() : left.times(difference(y, j, i));
  };
  return {
    // The pair with the highest limb comes last: in a reduction, that is the digit that was found last.
    own: (column) => total(pairsOf(column, y.length, first).reverse().map(cross)),
    diagonal: (index) => (index < first ? ZERO : at(x, index).times(at(y, index))),
  };
}

function schoolbook(x: LaneLimbs, y: LaneLimbs): Columns {
  return {
    own: (column) => total(x.map((limb, i) => limb.times(y[column - i] ?? ZERO))),
    diagonal: () => ZERO,
  };
}

function square(kernel: LaneKernel, x: LaneLimbs): Columns {
  const doubled = x.slice(0, -1).map((limb) => kernel.narrow(limb.plus(limb)));
  return {
    own(column) {
      const middle = x[column / 2] ?? ZERO;
      const pairs = pairsOf(column, x.length, 0).map(([i, j]) => at(doubled, i).times(at(x, j)));
      return total([middle.times(middle), ...pairs]);
    },
    diagonal: () => ZERO,
  };
}

function columnsOf(kernel: LaneKernel, { negative, left, right }: Product): Columns {
  const plain = (): Columns => (left === right ? square(kernel, left) : schoolbook(left, right));
  const { own, diagonal } = left.length < MIN_KARATSUBA_LIMBS ? plain() : karatsuba(kernel, left, right, 0);
  return negative ? { own: (k) => own(k).negated(), diagonal: (i) => diagonal(i).negated() } : { own, diagonal };
}

/** The columns of q·m, but for q[k]·m[0] in column k. The digits of q arrive one a column, each after its own. */
function reductionColumns(kernel: LaneKernel, q: LaneLimbs, m: LaneLimbs): Columns {
  const occupied = m.filter(({ bound }) => bound > 0).length;
  if (m.length <= MIN_KARATSUBA_LIMBS || 3 * occupied <= 2 * m.length) return schoolbook(q, m);
  const { own, diagonal } = karatsuba(kernel, q, m, 1);
  return {
    own: (column) =>
      column === 0
        ? ZERO
        : at(q, 0)
            .times(m[column] ?? ZERO)
            .plus(own(column)),
    diagonal,
  };
}

/** The limbs of a value ≡ Σ ±left·right·R⁻¹ (mod m), column by column, with Montgomery's reduction in the same pass. */
export function reduceProducts(kernel: LaneKernel, products: readonly Product[]): LaneLimbs {
  const { limbs, limbBits, modulus } = kernel.layout;
  const [radix, half] = [powerOfTwo(limbBits), powerOfTwo(limbBits - 1)];
  const m = limbs === 1 ? [Value.of(Number(modulus))] : kernel.constant(modulus);
  const mPrime = Value.of(Number(BigInt.asIntN(limbBits, negativeInverse(modulus, limbBits))));
  const quotient: Value[] = [];
  const parts = products.map((product) => columnsOf(kernel, product));
  const reduction = reductionColumns(kernel, quotient, m);
  // A single limb is the high half of its column, which takes no shift.
  const bias = limbs === 1 ? 0 : BIAS;
  const last = 2 * limbs - 2;
  const offset = (column: number): Value => Value.of(bias - bias / radix + (column < limbs ? 0 : half));

  const diagonals = range(limbs).map((index) => total(parts.map(({ diagonal }) => diagonal(index))));
  const digits: Value[] = [];
  let running = offset(0);
  let carry = Value.of(bias / radix);
  let largest = 0;
  for (let column = 0; column <= last; column++) {
    if (column < limbs) running = running.plus(at(diagonals, column));
    if (column > 0 && column <= limbs) {
      const known = reduction.diagonal(column - 1);
      diagonals[column - 1] = at(diagonals, column - 1).plus(known);
      running = running.plus(known);
    }
    if (column === limbs) running = running.plus(Value.of(half));
    if (column >= limbs) running = running.minus(at(diagonals, column - limbs));
    // The proof's intervals do not see the subtractions cancel, and the top limb needs a close bound.
    if (column === last) running = offset(column).plus(at(diagonals, limbs - 1));

    let t = total([...parts.map(({ own }) => own(column)), running, reduction.own(column), carry]);
    if (column < limbs) {
      quotient.push(kernel.narrow(t.times(mPrime).split(limbBits, "round", "scaledHigh").low));
      t = t.plus(at(quotient, column).times(at(m, 0)));
    }
    kernel.require(t.bound < 2 * BIAS * (1 - powerOfTwo(-40)));
    const split = t.split(limbBits, "floor", "high");
    if (column >= limbs) digits.push(kernel.narrow(split.low.minus(Value.of(half)), half));
    carry = split.carry;
    largest = t.bound - bias;
  }
  return [
    ...digits,
    kernel.narrow(carry.minus(Value.of(bias / radix)), Math.floor(largest / radix) + Number(bias > 0)),
  ];
}
