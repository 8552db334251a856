/** The kernels of formulas on wide arithmetic. A sum of products takes one reduction. */
import { centred, twoTo } from "../../common/integers.js";
import { bindOperands, COPY, operandCount, operandName, type Sum, spellSum } from "../../formula/sum.js";
import { at, range } from "../../ir/at.js";
import { Value } from "../../ir/value.js";
import type { WordRoutine } from "../../ir/wasm/routine.js";
import { foldBits, type SumLayout, storedBits } from "../../layout/extensions/formulas.js";
import { carried, split, WordKernel } from "./kernel.js";
import { isLinear, type Room } from "./sum-room.js";

type Limbs = readonly Value[];
/** The products of limbs that belong in one column. */
type Product = (column: number) => Value[];

const ZERO = Value.of(0);

export function scaled(limbs: Limbs, coefficient: bigint): Value[] {
  return limbs.map((limb) => limb.times(Value.of(Number(coefficient))));
}

export function added(numbers: readonly Limbs[]): Value[] {
  return at(numbers, 0).map((_, i) => Value.sum(numbers.map((limbs) => at(limbs, i))));
}

export function productOf(x: Limbs, y: Limbs): Product {
  return (column) => x.flatMap((limb, i) => y[column - i]?.times(limb) ?? []);
}

function squareOf(x: Limbs, coefficient: bigint): Product {
  const [once, twice] = [scaled(x, coefficient), scaled(x, 2n * coefficient)];
  return (column) =>
    x.flatMap((limb, j) => (2 * j < column ? [] : ((2 * j === column ? once : twice)[column - j]?.times(limb) ?? [])));
}

/** The columns of a value ≡ (the sum of the products)·R⁻¹. */
function reduced(kernel: WordKernel, layout: SumLayout, products: readonly Product[]): Value[] {
  const { modulus, limbs, limbBits } = layout;
  const m = kernel.digits(modulus, limbBits, limbs);
  const mPrime = kernel.mPrime(modulus, limbBits);
  const quotient: Value[] = [];
  const column = (k: number): Value => Value.sum([...products, productOf(quotient, m)].flatMap((terms) => terms(k)));
  let carry = ZERO;
  for (const k of range(limbs)) {
    const sum = column(k).plus(carry);
    const digit = split(sum.times(mPrime), limbBits).low;
    quotient.push(digit);
    carry = split(sum.plus(digit.times(at(m, 0))), limbBits).carry;
  }
  return range(limbs).map((i) => column(limbs + i).plus(i === 0 ? carry : ZERO));
}

/** Replaces what the top limb has above 2^foldBits by its residue. */
function folded(kernel: WordKernel, layout: SumLayout, limbs: Limbs): Value[] {
  const top = limbs.length - 1;
  const { low, carry } = split(at(limbs, top).narrowed(), foldBits(layout) - top * layout.limbBits);
  const residue = kernel.digits(centred(twoTo(foldBits(layout)), layout.modulus), layout.limbBits, layout.limbs);
  return residue.map((digit, i) => (i === top ? low : at(limbs, i)).plus(carry.times(digit)));
}

/** The limbs of the whole sum, where R mod m is one word: each high column wraps round to a low one, times that. */
function wrapped(kernel: WordKernel, layout: SumLayout, products: readonly Product[], linear: readonly Limbs[]): Limbs {
  const { modulus, limbs, limbBits } = layout;
  const top = limbs - 1;
  const residue = (exponent: number): Value => kernel.constant(centred(twoTo(exponent), modulus));
  const column = (k: number): Value => Value.sum(products.flatMap((terms) => terms(k)));
  const cuts = range(limbs).map((j) => split(column(top + j), limbBits));
  const wrap = residue(limbs * limbBits);
  const total = (j: number): Value => {
    const digit = at(cuts, j).carry.plus(cuts[j + 1]?.low ?? ZERO);
    return Value.sum([j === top ? at(cuts, 0).low : column(j), ...linear.map((x) => at(x, j)), digit.times(wrap)]);
  };
  // The top limb is folded first, with the carry from the one below it, so that one chain of carries does the rest.
  const below = split(total(top - 1), limbBits);
  const { low, carry } = split(total(top).plus(below.carry), foldBits(layout) - top * limbBits);
  const lowest = total(0).plus(carry.times(residue(foldBits(layout))));
  return carried([lowest, ...range(top - 2).map((j) => total(j + 1)), below.low, low], limbBits);
}

function evaluate(kernel: WordKernel, layout: SumLayout, sum: Sum, operands: readonly Limbs[], room: Room): Limbs {
  const { modulus, limbBits } = layout;
  // A linear term may not fit in words, so its coefficient goes inside, where it multiplies a limb that does.
  const spread = sum.map((term) =>
    isLinear(term) ? { coefficient: 1n, left: term.left.map((k) => k * term.coefficient) } : term,
  );
  const terms = bindOperands(spread, operands, (factor, own) => added(own.map((x, i) => scaled(x, at(factor, i)))));
  const linear = terms.filter((_, i) => isLinear(at(sum, i))).map(({ left }) => left);
  const products = terms
    .filter((_, i) => !isLinear(at(sum, i)))
    .map(({ coefficient, left, right }) => {
      if (right) return right === left ? squareOf(left, coefficient) : productOf(scaled(left, coefficient), right);
      return productOf(
        left,
        kernel.digits(centred(coefficient << BigInt(storedBits(layout)), modulus), limbBits, layout.limbs),
      );
    });
  return reduceColumns(kernel, layout, products, linear, room);
}

/** The limbs of a value ≡ the products plus the linear terms, on values. */
export function reduceColumns(
  kernel: WordKernel,
  layout: SumLayout,
  products: readonly Product[],
  linear: readonly Limbs[],
  room: Room,
): Limbs {
  const { limbBits } = layout;
  if (layout.reduction === "solinas" && products.length > 0) return wrapped(kernel, layout, products, linear);
  const parts = products.length > 0 ? [reduced(kernel, layout, products)] : [];
  if (linear.length > 0) {
    const part = folded(kernel, layout, added(linear));
    parts.push(room.linearFitsWords && products.length > 0 ? part.map((limb) => limb.narrowed()) : part);
  }
  const result = carried(added(parts), limbBits, room.linearFitsWords && products.length === 0);
  return room.foldsResult ? carried(folded(kernel, layout, result), limbBits) : result;
}

/** `name(out, ...operands)`. */
export function sumKernel(layout: SumLayout, name: string, sum: Sum, room: Room): WordRoutine {
  const names = range(operandCount(sum)).map(operandName);
  const kernel = new WordKernel(name, Object.fromEntries(["out", ...names].map((array) => [array, "word"])));
  const operands = names.map((array) => kernel.loadAll(array, layout.limbs));
  const copies = spellSum(sum) === spellSum(COPY);
  kernel.storeAll("out", copies ? at(operands, 0) : evaluate(kernel, layout, sum, operands, room));
  return kernel.finish(spellSum(sum));
}

/** `select(out, flag, a, b)`, with the flag, 0 or 1, in a cell. */
export function selectKernel({ limbs }: SumLayout): WordRoutine {
  const kernel = new WordKernel("select", { out: "word", flag: "word", a: "word", b: "word" });
  const on = kernel.load("flag", 0).named("on");
  const off = Value.of(1).minus(on);
  for (const i of range(limbs)) {
    kernel.store("out", i, kernel.load("a", i).times(off).plus(kernel.load("b", i).times(on)));
  }
  return kernel.finish("Gives a or b.");
}
