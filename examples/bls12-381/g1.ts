// G1 of BLS12-381, on y² = x³ + 4. It branches on points and scalars, which must be public.
import { pow } from "limbsmith/formula";
import { type Affine, curveOver } from "./curve.js";
import { primeField } from "./field.js";
import { pippenger } from "./msm.js";
import { P, Z_BITS } from "./parameters.js";

export type G1 = Affine<bigint>;

const { equals, fromAffine, timesBits } = curveOver(primeField(P));

/** A cube root of 1. (BETA·x, y) is −Z² times (x, y) for the points of G1, and for no other point of the curve. */
const BETA = pow(2n, (P - 1n) / 3n, P);

const sumOnG1 = pippenger(P, BETA);

/** One of the two y that go with x, and whether that makes a point of G1. */
export function recoverG1(x: bigint): { y: bigint; valid: boolean } {
  const yy = (x ** 3n + 4n) % P;
  const y = pow(yy, (P + 1n) / 4n, P);
  const multiple = timesBits(timesBits(fromAffine({ x, y }), Z_BITS), Z_BITS);
  return { y, valid: (y * y - yy) % P === 0n && equals(multiple, { x: BETA * x, y: -y }) };
}

/** Σ (k0 − k1·Z²)·points[i], with k0 and k1 from `halves` as msm.ts describes. */
export function sumOfMultiples(points: readonly G1[], halves: Uint8Array): G1 {
  return sumOnG1(points, halves);
}
