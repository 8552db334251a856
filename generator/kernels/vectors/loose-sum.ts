import { centred, twoTo } from "../../common/integers.js";
import { at, range } from "../../ir/at.js";
import { powerOfTwo } from "../../ir/target.js";
import { Value } from "../../ir/value.js";
import { foldedBits } from "../../layout/vectors/layout.js";
import type { LaneKernel, LaneLimbs } from "./lane-kernel.js";
import { type Product, reduceProducts } from "./products.js";

/** A small integer times a value. */
export type Multiple = readonly [number, LaneLimbs];

/** Splits a narrow value into a balanced digit and what is above it. */
function splitBalanced(kernel: LaneKernel, value: Value, bits: number): { low: Value; carry: Value } {
  const half = Value.of(powerOfTwo(bits - 1));
  const raised = kernel.narrow(value.plus(half));
  const { low, carry } = raised.split(bits, "floor", "high");
  return {
    low: kernel.narrow(low.minus(half), half.bound),
    carry: kernel.narrow(carry, Math.floor(raised.bound / powerOfTwo(bits))),
  };
}

/** Folds what the top limb has too much back in, and carries once from every other limb, all at the same time. */
export function settle(kernel: LaneKernel, value: LaneLimbs): LaneLimbs {
  if (kernel.isWithin(value, "Element")) return value;
  const { limbs, limbBits, modulus } = kernel.layout;
  const top = limbs - 1;
  const { low, carry: excess } = splitBalanced(kernel, at(value, top), foldedBits(limbBits));
  const residue = kernel.constant(centred(twoTo(top * limbBits + foldedBits(limbBits)), modulus));
  const folded = [...value.slice(0, top), low].map((limb, i) => limb.plus(excess.times(at(residue, i))));
  const splits = folded.slice(0, top).map((limb) => splitBalanced(kernel, limb, limbBits));
  return folded.map((limb, i) => kernel.narrow((splits[i]?.low ?? limb).plus(splits[i - 1]?.carry ?? Value.of(0))));
}

/**
 * Σ products·R⁻¹ + Σ multiples, with no carries after the additions.
 * A single limb has no room for those, so there each multiple is one more product, with R mod m.
 */
export function looseSum(kernel: LaneKernel, products: readonly Product[], multiples: readonly Multiple[]): LaneLimbs {
  const { limbs, limbBits, modulus } = kernel.layout;
  const [first] = multiples;
  if (products.length === 0 && multiples.length === 1 && first?.[0] === 1) return first[1];
  if (limbs === 1) {
    const scaled = multiples.map(([coefficient, left]) => {
      const right = kernel.constant(centred(BigInt(Math.abs(coefficient)) << BigInt(limbBits), modulus));
      return { negative: coefficient < 0, left, right };
    });
    return reduceProducts(kernel, [...products, ...scaled]);
  }
  const all: Multiple[] = products.length > 0 ? [[1, reduceProducts(kernel, products)], ...multiples] : [...multiples];
  return range(limbs).map((i) =>
    kernel.narrow(all.reduce((sum, [coefficient, x]) => sum.plus(at(x, i).times(Value.of(coefficient))), Value.of(0))),
  );
}
