// G2 of BLS12-381, on y² = x³ + 4·ξ over Fp2. It branches on points and scalars, which must be public.
import { type Affine, curveOver } from "./curve.js";
import {
  add,
  canonical,
  conjugate,
  FP2,
  type Fp2,
  inverse,
  isZero,
  mul,
  negate,
  ONE,
  power,
  scale,
  square,
  squareRoot,
  sub,
  timesXi,
  ZERO,
} from "./fp2.js";
import { P, Z_BITS } from "./parameters.js";

export type G2 = Affine<Fp2>;

const { INFINITY, addAffine, double, equals, fromAffine, timesBits, toAffine } = curveOver(FP2);

const XI = timesXi(ONE);
const PSI_X = canonical(inverse(power(XI, (P - 1n) / 3n)));
const MINUS_PSI_Y = canonical(negate(inverse(power(XI, (P - 1n) / 2n))));

/** The endomorphism −ψ, which multiplies by Z the points of G2, and no other point of the curve. */
function timesZ({ x, y }: G2): G2 {
  return { x: mul(PSI_X, conjugate(x)), y: mul(MINUS_PSI_Y, conjugate(y)) };
}

/**
 * (k0 + k1·Z + k2·Z² + k3·Z³)·q, for q in G2. The scalars are in non-adjacent form of width 4, and interleaved:
 * digit i of kj is digits[4·i + j].
 */
export function multiplyByDigits(digits: Int8Array, q: G2): G2 {
  // No point of odd order has y = 0.
  if (isZero(q.y)) return { x: ZERO, y: ZERO };

  // table[4·j + n] = (2·n + 1)·Z^j·q.
  const table = [q];
  const twice = double(fromAffine(q));
  for (let n = 1; n < 4; n++) table.push(toAffine(addAffine(twice, table[n - 1]!)));
  for (let n = 4; n < 16; n++) table.push(timesZ(table[n - 4]!));

  let sum = INFINITY;
  for (let i = digits.length - 1; i >= 0; i--) {
    const [digit, j] = [digits[i]!, i & 3];
    if (j === 3) sum = double(sum);
    if (digit === 0) continue;
    const { x, y } = table[4 * j + (Math.abs(digit) >> 1)]!;
    sum = addAffine(sum, { x, y: digit < 0 ? negate(y) : y });
  }
  return toAffine(sum);
}

/** One of the two y that go with x, and whether that makes a point of G2. */
export function recoverG2(x: Fp2): { y: Fp2; valid: boolean } {
  const yy = add(mul(square(x), x), scale(4n, XI));
  const point = { x, y: canonical(squareRoot(yy)) };
  const onCurve = isZero(sub(square(point.y), yy));
  const inGroup = equals(timesBits(fromAffine(point), Z_BITS), timesZ(point));
  return { y: point.y, valid: onCurve && inGroup };
}
