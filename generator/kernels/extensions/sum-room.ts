import { centred, magnitude, twoTo } from "../../common/integers.js";
import { type Factor, isSmall, operandCount, type Sum, type Term } from "../../formula/sum.js";
import { foldBits, type SumLayout, sumType } from "../../layout/extensions/formulas.js";

const MAX_WORD_OPERANDS = 40;
/** Past this many products of limbs, one function leaves the instruction cache. */
const MAX_LIMB_PRODUCTS = 400;

function mass(factor: Factor): bigint {
  return total(factor.map(magnitude));
}

function total(values: readonly bigint[]): bigint {
  return values.reduce((sum, value) => sum + value, 0n);
}

/** Whether a term is added after the reduction. The others are products, if only by a prepared constant. */
export function isLinear({ coefficient, right }: Term): boolean {
  return right === undefined && isSmall(coefficient);
}

/** What the builder has to know of the sizes in a sum's kernel. */
export interface Room {
  /** Whether each limb of the linear terms, folded, fits in a word. */
  readonly linearFitsWords: boolean;
  /** Whether the result has to be folded once more. */
  readonly foldsResult: boolean;
}

/** How a sum can be one kernel, if it can. The estimates are cautious, and the proof does not rely on them. */
export function roomFor(layout: SumLayout, sum: Sum): Room | undefined {
  const { modulus, limbs, limbBits } = layout;
  const products = sum.filter((term) => !isLinear(term));
  if (operandCount(sum) > MAX_WORD_OPERANDS || products.length * limbs ** 2 > MAX_LIMB_PRODUCTS) return undefined;
  const masses = products.map(({ coefficient, left, right }): [bigint, bigint] => {
    if (right === undefined) return [mass(left), 1n];
    return right === "square"
      ? [2n * magnitude(coefficient) * mass(left), mass(left)]
      : [magnitude(coefficient) * mass(left), mass(right)];
  });
  const wordMass = twoTo(63 - limbBits);
  const productMass = total(masses.map(([left, right]) => left * right));
  const linearMass = total(sum.filter(isLinear).map(({ coefficient, left }) => magnitude(coefficient) * mass(left)));
  if (masses.flat().some((factor) => factor >= wordMass)) return undefined;
  if ((productMass + 1n) * BigInt(limbs) >= twoTo(126 - 2 * limbBits)) return undefined;

  const [fold, topUnit] = [twoTo(foldBits(layout)), twoTo((limbs - 1) * limbBits)];
  const { high } = sumType(layout);
  if (linearMass * (high / topUnit + 1n) >= twoTo(62)) return undefined;
  if (layout.reduction === "solinas" && products.length > 0) {
    // What a high column carries is a factor of a product, and so has to fit in a word.
    return productMass * BigInt(limbs) < wordMass / 2n ? { linearFitsWords: false, foldsResult: false } : undefined;
  }
  const perFold = magnitude(centred(fold, modulus)) + 2n * topUnit;
  const reduced = ((productMass * (high + topUnit) ** 2n) >> BigInt(limbs * limbBits)) + 2n * modulus + 4n * topUnit;
  const size = reduced + (linearMass > 0n ? fold + (3n * linearMass + 1n) * perFold : 0n);
  const foldsResult = size > high;
  if (foldsResult && (size / topUnit >= twoTo(62) || (size / fold + 2n) * perFold > fold)) return undefined;
  return { linearFitsWords: 3n * linearMass + 2n < wordMass, foldsResult };
}
