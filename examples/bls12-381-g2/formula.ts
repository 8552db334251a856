// Multiplication in G2 of BLS12-381, on y² = x³ + 4·(1 + i). It branches on the scalar, which must be public.
import { add, canonical, conjugate, type Fp2, inverse, isZero, mul, ONE, scale, square, sub, ZERO } from "./fp2.js";

/** Infinity is (0, 0). */
export interface Affine {
  x: Fp2;
  y: Fp2;
}

/** (x / z, y / z), or infinity if z = 0. */
interface Point {
  x: Fp2;
  y: Fp2;
  z: Fp2;
}

/** Three times the curve's constant. */
const B3: Fp2 = { c0: 12n, c1: 12n };

/** (1 + i)^((1 − p) / 3). */
const PSI_X: Fp2 = {
  c0: 0n,
  c1: 0x1a0111ea397fe699ec02408663d4de85aa0d857d89759ad4897d29650fb85f9b409427eb4f49fffd8bfd00000000aaadn,
};
/** −(1 + i)^((1 − p) / 2). */
const MINUS_PSI_Y: Fp2 = {
  c0: 0x6af0e0437ff400b6831e36d6bd17ffe48395dabc2d3435e77f76e17009241c5ee67992f72ec05f4c81084fbede3cc09n,
  c1: 0x135203e60180a68ee2e9c448d77a2cd91c3dedd930b1cf60ef396489f61eb45e304466cf3e67fa0af1ee7b04121bdea2n,
};

// These are the complete formulas of Renes, Costello and Batina: equal points and infinity need no special case.

function doublePoint({ x, y, z }: Point): Point {
  const yy = square(y);
  const e = mul(B3, square(z));
  return {
    x: scale(2n, mul(mul(x, y), sub(yy, scale(3n, e)))),
    y: sub(square(add(yy, scale(3n, e))), scale(3n, square(scale(2n, e)))),
    z: scale(8n, mul(yy, mul(y, z))),
  };
}

function addPoints(p: Point, q: Point): Point {
  const [xx, yy, zz] = [mul(p.x, q.x), mul(p.y, q.y), mul(p.z, q.z)];
  const xy = sub(mul(add(p.x, p.y), add(q.x, q.y)), add(xx, yy));
  const yz = sub(mul(add(p.y, p.z), add(q.y, q.z)), add(yy, zz));
  const xz = sub(mul(add(p.x, p.z), add(q.x, q.z)), add(xx, zz));
  const [bzz, bxz] = [mul(B3, zz), mul(B3, xz)];
  const [sum, difference] = [add(yy, bzz), sub(yy, bzz)];
  return {
    x: sub(mul(xy, difference), mul(yz, bxz)),
    y: add(mul(sum, difference), scale(3n, mul(xx, bxz))),
    z: add(mul(yz, sum), scale(3n, mul(xx, xy))),
  };
}

/** The endomorphism −ψ, which multiplies a point of G2 by Z = 0xd201000000010000. */
function timesZ({ x, y, z }: Point): Point {
  return { x: mul(PSI_X, conjugate(x)), y: mul(MINUS_PSI_Y, conjugate(y)), z: conjugate(z) };
}

/** p + digit·q, given the odd multiples of q. */
function addMultiple(p: Point, digit: number, multiples: readonly Point[]): Point {
  if (digit === 0) return p;
  const { x, y, z } = multiples[Math.abs(digit) >> 1]!;
  return addPoints(p, { x, y: digit < 0 ? scale(-1n, y) : y, z });
}

/** (k0 + k1·Z + k2·Z² + k3·Z³)·q, for q in G2. The scalars are in non-adjacent form of width 4, and of one length. */
export function multiplyByDigits(k0: Int8Array, k1: Int8Array, k2: Int8Array, k3: Int8Array, q: Affine): Affine {
  // No point of odd order has y = 0.
  if (isZero(q.y)) return { x: ZERO, y: ZERO };

  const table0 = [{ x: q.x, y: q.y, z: ONE }];
  const twice = doublePoint(table0[0]!);
  for (let i = 1; i < 4; i++) table0.push(addPoints(table0[i - 1]!, twice));
  const table1 = table0.map((p) => timesZ(p));
  const table2 = table1.map((p) => timesZ(p));
  const table3 = table2.map((p) => timesZ(p));

  let sum: Point = { x: ZERO, y: ONE, z: ZERO };
  for (let i = k0.length - 1; i >= 0; i--) {
    sum = doublePoint(sum);
    sum = addMultiple(sum, k0[i]!, table0);
    sum = addMultiple(sum, k1[i]!, table1);
    sum = addMultiple(sum, k2[i]!, table2);
    sum = addMultiple(sum, k3[i]!, table3);
  }
  const zInverse = inverse(sum.z);
  return { x: canonical(mul(sum.x, zInverse)), y: canonical(mul(sum.y, zInverse)) };
}
