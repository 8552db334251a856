// The pairing's final exponentiation. After its first steps the value is in the cyclotomic subgroup, of order
// p⁴ − p² + 1, where the inverse is the conjugate and squaring is cheap.
import { add, type Fp2, inverse, isZero, mul, ONE, scale, square, sub, timesXi } from "./fp2.js";
import { conjugate12, type Fp12, frobenius, inverse12, mul12 } from "./fp12.js";
import { Z_BITS } from "./parameters.js";

/** From this many squarings in a row, leaving out a third of each pays for the inversion that brings it back. */
const LONG_RUN = 12;

/** The lengths of the runs of squarings in a power by Z. A product follows each but the last. */
const RUNS = [0];
for (const bit of Z_BITS) {
  RUNS.push(RUNS.pop()! + 1);
  if (bit === 1) RUNS.push(0);
}

/** (a + b·s)², where s = w³ and so s² = ξ. */
function square4(a: Fp2, b: Fp2): [Fp2, Fp2] {
  const [aa, bb] = [square(a), square(b)];
  return [add(aa, timesXi(bb)), sub(square(add(a, b)), add(aa, bb))];
}

const minusTwice = (t: Fp2, a: Fp2): Fp2 => sub(scale(3n, t), scale(2n, a));
const plusTwice = (t: Fp2, a: Fp2): Fp2 => add(scale(3n, t), scale(2n, a));

/** Granger and Scott's squaring. The coefficients of w, w², w⁴ and w⁵ depend only on each other. */
function cyclotomicSquare({ c0, c1 }: Fp12, whole: boolean): Fp12 {
  const [b0, b1] = square4(c1.c0, c0.c2);
  const [d0, d1] = square4(c0.c1, c1.c2);
  let [g0, g3] = [c0.c0, c1.c1];
  if (whole) {
    const [a0, a1] = square4(g0, g3);
    [g0, g3] = [minusTwice(a0, g0), plusTwice(a1, g3)];
  }
  return {
    c0: { c0: g0, c1: minusTwice(b0, c0.c1), c2: minusTwice(d0, c0.c2) },
    c1: { c0: plusTwice(timesXi(d1), c1.c0), c1: g3, c2: plusTwice(b1, c1.c2) },
  };
}

/** Karabina's way to find the coefficients of 1 and w³ from the other four. */
function decompress({ c0, c1 }: Fp12): Fp12 {
  const [g1, g2, g4, g5] = [c1.c0, c0.c1, c0.c2, c1.c2];
  let [top, bottom] = [add(timesXi(square(g5)), minusTwice(square(g2), g4)), scale(4n, g1)];
  if (isZero(g1)) [top, bottom] = [scale(2n, mul(g2, g5)), g4];
  const g3 = mul(top, inverse(bottom));
  const g0 = add(timesXi(sub(add(scale(2n, square(g3)), mul(g1, g5)), scale(3n, mul(g2, g4)))), ONE);
  return { c0: { c0: g0, c1: g2, c2: g4 }, c1: { c0: g1, c1: g3, c2: g5 } };
}

/** a^−Z. */
function toParameter(a: Fp12): Fp12 {
  let result = a;
  for (let run = 0; run < RUNS.length; run++) {
    const whole = RUNS[run]! < LONG_RUN;
    for (let i = 0; i < RUNS[run]!; i++) result = cyclotomicSquare(result, whole);
    if (!whole) result = decompress(result);
    if (run < RUNS.length - 1) result = mul12(result, a);
  }
  return conjugate12(result);
}

/**
 * f^(3·(p¹² − 1) / order), which is the power that other libraries take too. With z = −Z, the hard part of the
 * exponent is (z − 1)²·(z + p)·(z² + p² − 1) + 3.
 */
export function finalPower(f: Fp12): Fp12 {
  const unitary = mul12(conjugate12(f), inverse12(f));
  const g = mul12(frobenius(frobenius(unitary)), unitary);
  const a = mul12(toParameter(g), conjugate12(g));
  const b = mul12(toParameter(a), conjugate12(a));
  const c = mul12(toParameter(b), frobenius(b));
  const d = mul12(mul12(toParameter(toParameter(c)), frobenius(frobenius(c))), conjugate12(c));
  return mul12(d, mul12(mul12(g, g), g));
}
