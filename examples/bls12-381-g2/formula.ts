// Multiplication in G2 of BLS12-381, on y² = x³ + 4·(1 + i). It branches on the scalar, which must be public.
import { add, canonical, conjugate, type Fp2, inverse, isZero, mul, ONE, scale, square, sub, ZERO } from "./fp2.js";

/** Infinity is (0, 0). */
export interface Affine {
  x: Fp2;
  y: Fp2;
}

/** (x / z², y / z³), or infinity if z = 0. */
interface Point {
  x: Fp2;
  y: Fp2;
  z: Fp2;
}

const INFINITY: Point = { x: ONE, y: ONE, z: ZERO };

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

function fromAffine({ x, y }: Affine): Point {
  return { x, y, z: ONE };
}

function toAffine({ x, y, z }: Point): Affine {
  const w = inverse(z);
  const ww = square(w);
  return { x: canonical(mul(x, ww)), y: canonical(mul(y, mul(ww, w))) };
}

function doublePoint({ x, y, z }: Point): Point {
  const slope = scale(3n, square(x));
  const s = scale(2n, square(y));
  const t = scale(2n, mul(x, s));
  const x2 = sub(square(slope), scale(2n, t));
  return { x: x2, y: sub(mul(slope, sub(t, x2)), scale(2n, square(s))), z: scale(2n, mul(y, z)) };
}

/** q must be finite. Opposite points need no case of their own: h = 0 makes z zero. */
function addPoints(p: Point, q: Affine): Point {
  if (isZero(p.z)) return fromAffine(q);
  const zz = square(p.z);
  const h = sub(mul(q.x, zz), p.x);
  const r = sub(mul(q.y, mul(zz, p.z)), p.y);
  if (isZero(h) && isZero(r)) return doublePoint(p);
  const hh = square(h);
  const [hhh, v] = [mul(h, hh), mul(p.x, hh)];
  const x = sub(square(r), add(hhh, scale(2n, v)));
  return { x, y: sub(mul(r, sub(v, x)), mul(p.y, hhh)), z: mul(p.z, h) };
}

/** The endomorphism −ψ, which multiplies a point of G2 by Z = 0xd201000000010000. */
function timesZ({ x, y }: Affine): Affine {
  return { x: mul(PSI_X, conjugate(x)), y: mul(MINUS_PSI_Y, conjugate(y)) };
}

/**
 * (k0 + k1·Z + k2·Z² + k3·Z³)·q, for q in G2. The scalars are in non-adjacent form of width 4, and interleaved:
 * digit i of kj is digits[4·i + j].
 */
export function multiplyByDigits(digits: Int8Array, q: Affine): Affine {
  // No point of odd order has y = 0.
  if (isZero(q.y)) return { x: ZERO, y: ZERO };

  // table[4·j + n] = (2·n + 1)·Z^j·q.
  const table = [q];
  const twice = doublePoint(fromAffine(q));
  for (let n = 1; n < 4; n++) table.push(toAffine(addPoints(twice, table[n - 1]!)));
  for (let n = 4; n < 16; n++) table.push(timesZ(table[n - 4]!));

  let sum = INFINITY;
  for (let i = digits.length - 1; i >= 0; i--) {
    const [digit, j] = [digits[i]!, i & 3];
    if (j === 3) sum = doublePoint(sum);
    if (digit === 0) continue;
    const { x, y } = table[4 * j + (Math.abs(digit) >> 1)]!;
    sum = addPoints(sum, { x, y: digit < 0 ? scale(-1n, y) : y });
  }
  return toAffine(sum);
}
