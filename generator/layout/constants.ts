import { balancedDigits, bitLength, centred, negativeInverse, twoTo } from "../common/integers.js";
import { powerOfTwo } from "../ir/target.js";
import type { Layout, Plan } from "./plan.js";

/** The multi-limb constants that kernels multiply by. */
export type ConstantName =
  "mPrime" | "modulus" | "inverseRadix" | "fold" | "wideFold" | "radixFold" | "minusDivisor" | "reciprocal" | "scale";

/** Montgomery elements stay below about R / 2^this, the size at which a product of two sums shrinks the most. */
export const MONTGOMERY_SPARE_BITS = 3;

/** The reciprocal is b^this over the divisor: μ with one more digit, so that x < R² needs no correction step. */
export function reciprocalLimbs({ limbs }: Layout): number {
  return 2 * limbs + 1;
}

export interface FixedConstant {
  readonly digits: readonly number[];
  readonly meaning: string;
}

/** The digits of a constant for the plan's own modulus. */
export function fixedConstant(plan: Plan, m: bigint, name: ConstantName): FixedConstant {
  const { limbBits: w, limbs: n } = plan;
  const constant = (value: bigint, meaning: string, count: number = n): FixedConstant => ({
    digits: balancedDigits(value, w, count),
    meaning,
  });
  const residue = (exponent: number): FixedConstant => constant(centred(twoTo(exponent), m), `2^${exponent} mod m`);
  switch (name) {
    case "mPrime":
      return constant(BigInt.asIntN(w, negativeInverse(m, w)), "m′", 1);
    case "modulus":
      return constant(m, "m");
    case "inverseRadix":
      return constant(centred((m * negativeInverse(m, w) + 1n) >> BigInt(w), m), "b⁻¹ mod m");
    case "fold":
      return residue(plan.foldBits);
    case "wideFold":
      return residue(2 * n * w - MONTGOMERY_SPARE_BITS);
    case "radixFold":
      return residue(n * w);
    case "minusDivisor":
      return constant(-m, "−m");
    case "reciprocal": {
      const reciprocal = twoTo(reciprocalLimbs(plan) * w) / m;
      const meaning = `⌊b^${reciprocalLimbs(plan)} / m⌋, which is μ with one more digit`;
      return constant(reciprocal, meaning, Math.ceil((bitLength(reciprocal) + 1) / w));
    }
    case "scale":
      return constant(1n, "1", 1);
  }
}

/** One constant in the table that a context of a limb-count module fills. */
export interface ContextConstant {
  readonly name: ConstantName;
  readonly offset: number;
  readonly length: number;
  /** The bound of the last digit. The others are balanced. */
  readonly top: number;
  readonly meaning: string;
  /** Set when the constant is ≡ 2^residue (mod m), or ≡ 0. */
  readonly residue: number | "zero" | undefined;
}

/**
 * The table of a context. Barrett divides by D = m·2^s, scaled to have exactly `bits` bits, so that one schedule
 * serves every modulus however short. This layout is part of module format 1.
 */
export function contextTable(layout: Layout): ContextConstant[] {
  const { limbBits: w, limbs: n, bits } = layout;
  const table: ContextConstant[] = [];
  let offset = 0;
  const add = (name: ConstantName, length: number, size: number, meaning: string, residue?: number | "zero"): void => {
    table.push({ name, offset, length, top: Math.ceil(powerOfTwo(size - w * (length - 1))) + 1, meaning, residue });
    offset += length;
  };
  const addResidue = (name: ConstantName, exponent: number, meaning = `2^${exponent} mod m`): void =>
    add(name, n, bits - 1, `${meaning}, at most m / 2 in magnitude`, exponent);
  const reciprocalBits = reciprocalLimbs(layout) * w - (bits - 1);

  add("mPrime", 1, w - 1, "m′, with m·m′ ≡ −1 (mod b) (odd m)");
  add("modulus", n, bits, "m", "zero");
  addResidue("inverseRadix", -w, "b⁻¹ mod m (odd m)");
  addResidue("fold", n * w - MONTGOMERY_SPARE_BITS);
  addResidue("wideFold", 2 * n * w - MONTGOMERY_SPARE_BITS);
  add("scale", n, bits - 2, `the power of two S for which D = m·S has exactly ${bits} bits`);
  add("minusDivisor", n, bits, "−D", "zero");
  add("reciprocal", Math.ceil((reciprocalBits + 1) / w), reciprocalBits, `⌊b^${reciprocalLimbs(layout)} / D⌋`);
  return table;
}

/** A new context has only these, which come first in its table. */
export const EARLY_CONSTANTS: readonly ConstantName[] = ["mPrime", "modulus", "inverseRadix"];

export function contextConstant(layout: Layout, name: ConstantName): ContextConstant {
  const constant = contextTable(layout).find((entry) => entry.name === name);
  if (!constant) throw new Error(`internal error: a context has no ${name}`);
  return constant;
}

export interface NamedConstants {
  readonly MU: bigint;
  readonly M_PRIME?: bigint;
  readonly R_MOD_M?: bigint;
  readonly R2_MOD_M?: bigint;
}

/** The constants that a module exports. */
export function namedConstants({ limbBits, limbs }: Layout, m: bigint): NamedConstants {
  const R = twoTo(limbBits * limbs);
  const MU = (R * R) / m;
  return m % 2n === 0n ? { MU } : { MU, M_PRIME: negativeInverse(m, limbBits), R_MOD_M: R % m, R2_MOD_M: (R * R) % m };
}
