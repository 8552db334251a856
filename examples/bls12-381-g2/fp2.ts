// The field Fp[i] / (i² + 1) of BLS12-381. A formula's calls are inlined, so these functions cost nothing themselves,
// and a sum of their products gets one reduction for each of its two halves.
import { inv, mod } from "limbsmith/formula";

const P = 0x1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaabn;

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
  return scale(inv(a.c0 ** 2n + a.c1 ** 2n, P), conjugate(a));
}
