// The field Fp6[w] / (w² − v), where the pairing has its values.
import { canonical, conjugate, type Fp2, mul, negate, ONE, power, timesXi, ZERO } from "./fp2.js";
import { add6, type Fp6, inverse6, map6, mul6, mulSparse6, sub6, timesV } from "./fp6.js";
import { P } from "./parameters.js";

/** c0 + c1·w. */
export interface Fp12 {
  readonly c0: Fp6;
  readonly c1: Fp6;
}

export const ONE12: Fp12 = { c0: { c0: ONE, c1: ZERO, c2: ZERO }, c1: { c0: ZERO, c1: ZERO, c2: ZERO } };

export const canonical12 = (a: Fp12): Fp12 => ({ c0: map6(a.c0, canonical), c1: map6(a.c1, canonical) });

/** The power p⁶. */
export const conjugate12 = (a: Fp12): Fp12 => ({ c0: a.c0, c1: map6(a.c1, negate) });

export function mul12(a: Fp12, b: Fp12): Fp12 {
  const [t0, t1] = [mul6(a.c0, b.c0), mul6(a.c1, b.c1)];
  return { c0: add6(t0, timesV(t1)), c1: sub6(mul6(add6(a.c0, a.c1), add6(b.c0, b.c1)), add6(t0, t1)) };
}

export function square12({ c0, c1 }: Fp12): Fp12 {
  const t = mul6(c0, c1);
  return { c0: sub6(mul6(add6(c0, c1), add6(c0, timesV(c1))), add6(t, timesV(t))), c1: add6(t, t) };
}

/** a·(b0 + b1·v + v·w), which is the shape of a line. */
export function mulSparse12({ c0, c1 }: Fp12, b0: Fp2, b1: Fp2): Fp12 {
  return { c0: add6(mulSparse6(c0, b0, b1), timesV(timesV(c1))), c1: add6(mulSparse6(c1, b0, b1), timesV(c0)) };
}

export function inverse12({ c0, c1 }: Fp12): Fp12 {
  const factor = inverse6(sub6(mul6(c0, c0), timesV(mul6(c1, c1))));
  return conjugate12({ c0: mul6(c0, factor), c1: mul6(c1, factor) });
}

/** w^(k·(p − 1)), for each k below 6. */
const GAMMAS = [ONE, power(timesXi(ONE), (P - 1n) / 6n)];
for (let k = 2; k < 6; k++) GAMMAS.push(canonical(mul(GAMMAS[k - 1]!, GAMMAS[1]!)));

/** The power p. */
export function frobenius({ c0, c1 }: Fp12): Fp12 {
  const at = (c: Fp2, k: number): Fp2 => mul(conjugate(c), GAMMAS[k]!);
  return {
    c0: { c0: at(c0.c0, 0), c1: at(c0.c1, 2), c2: at(c0.c2, 4) },
    c1: { c0: at(c1.c0, 1), c1: at(c1.c1, 3), c2: at(c1.c2, 5) },
  };
}
