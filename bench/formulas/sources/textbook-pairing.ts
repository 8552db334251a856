// The optimal ate pairing of BLS12-381 as a textbook has it, with nothing arranged for the compiler.
import { inv, mod } from "limbsmith/formula";

const P = 0x1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaabn;
/** The bits of the curve's parameter, which is negative, after the first. */
const BITS = [...0xd201000000010000n.toString(2).slice(1)].map(Number);

export type Fp2 = { c0: bigint; c1: bigint };
type Fp6 = { c0: Fp2; c1: Fp2; c2: Fp2 };
export type Fp12 = { c0: Fp6; c1: Fp6 };

const fp2 = (c0: bigint, c1: bigint): Fp2 => ({ c0, c1 });
const [ZERO, ONE] = [fp2(0n, 0n), fp2(1n, 0n)];
const add = (a: Fp2, b: Fp2): Fp2 => fp2(a.c0 + b.c0, a.c1 + b.c1);
const sub = (a: Fp2, b: Fp2): Fp2 => fp2(a.c0 - b.c0, a.c1 - b.c1);
const scale = (a: Fp2, k: bigint): Fp2 => fp2(mod(a.c0 * k, P), mod(a.c1 * k, P));
const mul = (a: Fp2, b: Fp2): Fp2 => fp2(mod(a.c0 * b.c0 - a.c1 * b.c1, P), mod(a.c0 * b.c1 + a.c1 * b.c0, P));
const sqr = (a: Fp2): Fp2 => fp2(mod((a.c0 + a.c1) * (a.c0 - a.c1), P), mod(2n * a.c0 * a.c1, P));
const xi = (a: Fp2): Fp2 => fp2(a.c0 - a.c1, a.c0 + a.c1);
const conj = (a: Fp2): Fp2 => fp2(a.c0, -a.c1);
const inv2 = (a: Fp2): Fp2 => scale(conj(a), inv(a.c0 * a.c0 + a.c1 * a.c1, P));
const pow2 = (a: Fp2, e: bigint): Fp2 => [...e.toString(2)].reduce((r, b) => mul(sqr(r), b === "1" ? a : ONE), ONE);

const fp6 = (c0: Fp2, c1: Fp2, c2: Fp2): Fp6 => ({ c0, c1, c2 });
const add6 = (a: Fp6, b: Fp6): Fp6 => fp6(add(a.c0, b.c0), add(a.c1, b.c1), add(a.c2, b.c2));
const sub6 = (a: Fp6, b: Fp6): Fp6 => fp6(sub(a.c0, b.c0), sub(a.c1, b.c1), sub(a.c2, b.c2));
const neg6 = (a: Fp6): Fp6 => sub6(fp6(ZERO, ZERO, ZERO), a);
const timesV = (a: Fp6): Fp6 => fp6(xi(a.c2), a.c0, a.c1);
function mul6(a: Fp6, b: Fp6): Fp6 {
  const [t0, t1, t2] = [mul(a.c0, b.c0), mul(a.c1, b.c1), mul(a.c2, b.c2)];
  const c0 = add(t0, xi(sub(mul(add(a.c1, a.c2), add(b.c1, b.c2)), add(t1, t2))));
  const c1 = add(sub(mul(add(a.c0, a.c1), add(b.c0, b.c1)), add(t0, t1)), xi(t2));
  return fp6(c0, c1, add(sub(mul(add(a.c0, a.c2), add(b.c0, b.c2)), add(t0, t2)), t1));
}
function inv6({ c0, c1, c2 }: Fp6): Fp6 {
  const [a, b, c] = [sub(sqr(c0), xi(mul(c1, c2))), sub(xi(sqr(c2)), mul(c0, c1)), sub(sqr(c1), mul(c0, c2))];
  const t = inv2(add(mul(c0, a), xi(add(mul(c2, b), mul(c1, c)))));
  return fp6(mul(a, t), mul(b, t), mul(c, t));
}

const conj12 = (a: Fp12): Fp12 => ({ c0: a.c0, c1: neg6(a.c1) });
function mul12(a: Fp12, b: Fp12): Fp12 {
  const [t0, t1] = [mul6(a.c0, b.c0), mul6(a.c1, b.c1)];
  return { c0: add6(t0, timesV(t1)), c1: sub6(mul6(add6(a.c0, a.c1), add6(b.c0, b.c1)), add6(t0, t1)) };
}
function sqr12({ c0, c1 }: Fp12): Fp12 {
  const t = mul6(c0, c1);
  return { c0: sub6(mul6(add6(c0, c1), add6(c0, timesV(c1))), add6(t, timesV(t))), c1: add6(t, t) };
}
function inv12({ c0, c1 }: Fp12): Fp12 {
  const t = inv6(sub6(mul6(c0, c0), timesV(mul6(c1, c1))));
  return { c0: mul6(c0, t), c1: neg6(mul6(c1, t)) };
}
const GAMMA = [0n, 1n, 2n, 3n, 4n, 5n].map((k) => pow2(xi(ONE), (k * (P - 1n)) / 6n));
function frobenius({ c0, c1 }: Fp12): Fp12 {
  const at = (a: Fp2, k: number): Fp2 => mul(conj(a), GAMMA[k] as Fp2);
  return { c0: fp6(at(c0.c0, 0), at(c0.c1, 2), at(c0.c2, 4)), c1: fp6(at(c1.c0, 1), at(c1.c1, 3), at(c1.c2, 5)) };
}
function powX(a: Fp12): Fp12 {
  let r = a;
  for (const bit of BITS) {
    r = sqr12(r);
    if (bit === 1) r = mul12(r, a);
  }
  return conj12(r);
}

export function pairing(p: { x: bigint; y: bigint }, q: { x: Fp2; y: Fp2 }): Fp12 {
  const line = (a: Fp2, b: Fp2, c: Fp2): Fp12 => ({
    c0: fp6(a, scale(b, p.x), ZERO),
    c1: fp6(ZERO, scale(c, p.y), ZERO),
  });
  let [x, y, z] = [q.x, q.y, ONE];
  let f: Fp12 = { c0: fp6(ONE, ZERO, ZERO), c1: fp6(ZERO, ZERO, ZERO) };
  for (const bit of BITS) {
    const [b, e, h] = [sqr(y), scale(xi(sqr(z)), 12n), scale(mul(y, z), 2n)];
    f = mul12(sqr12(f), line(sub(e, b), scale(sqr(x), 3n), sub(ZERO, h)));
    x = mul(scale(mul(x, y), 2n), sub(b, scale(e, 3n)));
    [y, z] = [sub(sqr(add(b, scale(e, 3n))), scale(sqr(e), 12n)), scale(mul(b, h), 4n)];
    if (bit === 1) {
      const [t, l] = [sub(y, mul(q.y, z)), sub(x, mul(q.x, z))];
      f = mul12(f, line(sub(mul(t, q.x), mul(l, q.y)), sub(ZERO, t), l));
      const [lll, g] = [mul(l, sqr(l)), mul(x, sqr(l))];
      const k = sub(add(lll, mul(z, sqr(t))), scale(g, 2n));
      [x, y, z] = [mul(l, k), sub(mul(t, sub(g, k)), mul(y, lll)), mul(z, lll)];
    }
  }
  f = mul12(f, inv12(conj12(f)));
  f = mul12(frobenius(frobenius(f)), f);
  const a = mul12(powX(f), conj12(f));
  const b = mul12(powX(a), conj12(a));
  const c = mul12(powX(b), frobenius(b));
  const d = mul12(mul12(powX(powX(c)), frobenius(frobenius(c))), conj12(c));
  return mul12(d, mul12(sqr12(f), f));
}
