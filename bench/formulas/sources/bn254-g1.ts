// The multi-scalar multiplication of examples/bls12-381, on G1 of BN254.
import type { Affine } from "../../../examples/bls12-381/curve.js";
import { pippenger } from "../../../examples/bls12-381/msm.js";

const U = 4965661367192848881n;
const P = 36n * U ** 4n + 36n * U ** 3n + 24n * U ** 2n + 6n * U + 1n;
/** A cube root of 1. (BETA·x, y) is 36·U³ + 18·U² + 6·U + 1 times (x, y). */
const BETA = 18n * U ** 3n + 18n * U ** 2n + 9n * U + 1n;

const sum = pippenger(P, BETA);

export function sumOfMultiples(points: readonly Affine<bigint>[], halves: Uint8Array): Affine<bigint> {
  return sum(points, halves);
}
