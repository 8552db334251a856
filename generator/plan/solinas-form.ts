import { bitLength, signedWeight, twoTo } from "../common/integers.js";

/** c counts as sparse when it is a sum of at most this many terms ±2^i. */
export const MAX_SPARSE_TERMS = 8;

/** m = 2^k − c. */
export interface SolinasForm {
  readonly k: number;
  readonly c: bigint;
}

/** Writes m as 2^k − c around the nearest power of two, if c (of either sign) is about half as long as m, or sparse. */
export function solinasForm(m: bigint): SolinasForm | undefined {
  const bits = bitLength(m);
  const k = twoTo(bits) - m <= m - twoTo(bits - 1) ? bits : bits - 1;
  const c = twoTo(k) - m;
  return bitLength(c) <= k / 2 + 1 || signedWeight(c) <= MAX_SPARSE_TERMS ? { k, c } : undefined;
}
