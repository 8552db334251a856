import { checkAtLeast, checkCount } from "./checks.js";

/** How a context cuts numbers into limbs. */
export interface LayoutOptions {
  /** Bits in a limb, so that the radix is b = 2^limbBits. Default: 32. */
  readonly limbBits?: number;
  /** Number of limbs. Default, and minimum: the smallest count with b^limbs > m. */
  readonly limbs?: number;
}

/** The number of limbs that a positive `value` occupies. */
export function limbCount(value: bigint, limbBits: number): number {
  return Math.ceil(value.toString(2).length / limbBits);
}

/** Validates a constructor's arguments and fills in the defaults. */
export function resolveLayout(modulus: bigint, options: LayoutOptions): Required<LayoutOptions> {
  checkAtLeast("modulus", modulus, 2n);
  if (typeof options !== "object" || options === null) {
    throw new TypeError("options must be an object such as { limbBits: 32 }");
  }
  const { limbBits = 32 } = options;
  checkCount("limbBits", limbBits, 1);
  const needed = limbCount(modulus, limbBits);
  const { limbs = needed } = options;
  checkCount("limbs", limbs, needed);
  return { limbBits, limbs };
}
