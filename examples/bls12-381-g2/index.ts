// Multiplication in G2 of BLS12-381: the scalar. The curve is in formula.ts, and its field in fp2.ts.
import { wnaf } from "../scalars.js";
import { multiplyByDigits } from "./fast.js";
import type { Affine } from "./formula.js";

/** The size of the curve's parameter. Multiplying by it is nearly free, so base Z leaves a quarter of the doublings. */
const Z = 0xd201000000010000n;

export const ORDER: bigint = Z ** 4n - Z ** 2n + 1n;

/**
 * k·point, for a public k. Infinity is (0, 0).
 * The point must already be known to be in G2: elsewhere on the curve, the result is not that multiple.
 */
export function multiplyVartime(point: Affine, k: bigint): Affine {
  let rest = ((k % ORDER) + ORDER) % ORDER;
  const digits = new Int8Array(4 * 65);
  for (let j = 0; j < 4; j++, rest /= Z) {
    for (const [i, digit] of wnaf(rest % Z, 64, 4).entries()) digits[4 * i + j] = digit;
  }
  return multiplyByDigits(digits, point);
}
