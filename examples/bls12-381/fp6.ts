// The field Fp2[v] / (v³ − ξ).
import { add, type Fp2, inverse, mul, square, sub, timesXi } from "./fp2.js";

/** c0 + c1·v + c2·v². */
export interface Fp6 {
  readonly c0: Fp2;
  readonly c1: Fp2;
  readonly c2: Fp2;
}

export const map6 = (a: Fp6, f: (c: Fp2) => Fp2): Fp6 => ({ c0: f(a.c0), c1: f(a.c1), c2: f(a.c2) });
export const add6 = (a: Fp6, b: Fp6): Fp6 => ({ c0: add(a.c0, b.c0), c1: add(a.c1, b.c1), c2: add(a.c2, b.c2) });
export const sub6 = (a: Fp6, b: Fp6): Fp6 => ({ c0: sub(a.c0, b.c0), c1: sub(a.c1, b.c1), c2: sub(a.c2, b.c2) });
export const timesV = (a: Fp6): Fp6 => ({ c0: timesXi(a.c2), c1: a.c0, c2: a.c1 });

/** Each half of a coefficient is one sum with one reduction, which saves as much as Karatsuba's method would. */
export function mul6(a: Fp6, b: Fp6): Fp6 {
  const times = ({ c0, c1, c2 }: Fp6): Fp2 => add(add(mul(c0, b.c2), mul(c1, b.c1)), mul(c2, b.c0));
  const shifted = timesV(a);
  return { c0: times(timesV(shifted)), c1: times(shifted), c2: times(a) };
}

/** a·(b0 + b1·v). */
export function mulSparse6(a: Fp6, b0: Fp2, b1: Fp2): Fp6 {
  return {
    c0: add(mul(a.c0, b0), mul(timesXi(a.c2), b1)),
    c1: add(mul(a.c1, b0), mul(a.c0, b1)),
    c2: add(mul(a.c2, b0), mul(a.c1, b1)),
  };
}

export function inverse6({ c0, c1, c2 }: Fp6): Fp6 {
  const adjugate = {
    c0: sub(square(c0), mul(timesXi(c1), c2)),
    c1: sub(mul(timesXi(c2), c2), mul(c0, c1)),
    c2: sub(square(c1), mul(c0, c2)),
  };
  const determinant = add(mul(c0, adjugate.c0), add(mul(timesXi(c2), adjugate.c1), mul(timesXi(c1), adjugate.c2)));
  const factor = inverse(determinant);
  return map6(adjugate, (c) => mul(c, factor));
}
