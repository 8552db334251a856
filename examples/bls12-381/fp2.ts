// The field Fp[i] / (i² + 1) of BLS12-381. Small functions are inlined, so these cost nothing themselves,
// and a sum of their products gets one reduction for each of its two halves.
import { inv, mod, pow } from "limbsmith/formula";
import type { Field } from "./field.js";
import { P } from "./parameters.js";

/** c0 + c1·i. */
export interface Fp2 {
  readonly c0: bigint;
  readonly c1: bigint;
}

export const ZERO: Fp2 = { c0: 0n, c1: 0n };
export const ONE: Fp2 = { c0: 1n, c1: 0n };

export const add = (a: Fp2, b: Fp2): Fp2 => ({ c0: a.c0 + b.c0, c1: a.c1 + b.c1 });
export const sub = (a: Fp2, b: Fp2): Fp2 => ({ c0: a.c0 - b.c0, c1: a.c1 - b.c1 });
export const scale = (k: bigint, a: Fp2): Fp2 => ({ c0: k * a.c0, c1: k * a.c1 });
export const negate = (a: Fp2): Fp2 => ({ c0: -a.c0, c1: -a.c1 });
/** The product with ξ = 1 + i, which is neither a square nor a cube. */
export const timesXi = (a: Fp2): Fp2 => ({ c0: a.c0 - a.c1, c1: a.c0 + a.c1 });
export const norm = (a: Fp2): bigint => (a.c0 * a.c0 + a.c1 * a.c1) % P;
export const conjugate = (a: Fp2): Fp2 => ({ c0: a.c0, c1: -a.c1 });
export const canonical = (a: Fp2): Fp2 => ({ c0: mod(a.c0, P), c1: mod(a.c1, P) });
export const isZero = (a: Fp2): boolean => a.c0 % P === 0n && a.c1 % P === 0n;

export function mul(a: Fp2, b: Fp2): Fp2 {
  return { c0: (a.c0 * b.c0 - a.c1 * b.c1) % P, c1: (a.c0 * b.c1 + a.c1 * b.c0) % P };
}

export function square({ c0, c1 }: Fp2): Fp2 {
  return { c0: ((c0 + c1) * (c0 - c1)) % P, c1: (2n * c0 * c1) % P };
}

/** Zero gives zero. */
export function inverse(a: Fp2): Fp2 {
  return scale(inv(norm(a), P), conjugate(a));
}

/** A square root, if there is one. One of its halves is a root of t or of −t, for t = (c0 + √norm) / 2. */
export function squareRoot(a: Fp2): Fp2 {
  const t = a.c1 % P === 0n ? a.c0 : (a.c0 + pow(norm(a), (P + 1n) / 4n, P)) * inv(2n, P);
  const s = pow(t, (P + 1n) / 4n, P);
  const other = (a.c1 * inv(2n * s, P)) % P;
  return (s * s - t) % P === 0n ? { c0: s, c1: other } : { c0: other, c1: s };
}

/** For the constants that are computed at build time. */
export function power(a: Fp2, exponent: bigint): Fp2 {
  let result = ONE;
  for (const bit of exponent.toString(2)) result = bit === "1" ? mul(square(result), a) : square(result);
  return canonical(result);
}

export const FP2: Field<Fp2> = { ZERO, ONE, add, sub, scale, mul, square, inverse, canonical, isZero };
