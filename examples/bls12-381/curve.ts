// The group law of y² = x³ + b, over any field and for any b. It branches on its points, which must be public.
import type { Field } from "./field.js";

/** Infinity is (0, 0). No other point of these curves has y = 0. */
export interface Affine<T> {
  readonly x: T;
  readonly y: T;
}

/** (x / z², y / z³), or infinity if z = 0. */
export interface Point<T> {
  readonly x: T;
  readonly y: T;
  readonly z: T;
}

export interface Curve<T> {
  readonly INFINITY: Point<T>;
  /** The point must be finite. */
  fromAffine(p: Affine<T>): Point<T>;
  toAffine(p: Point<T>): Affine<T>;
  double(p: Point<T>): Point<T>;
  /** q must be finite. */
  addAffine(p: Point<T>, q: Affine<T>): Point<T>;
  addPoints(p: Point<T>, q: Point<T>): Point<T>;
  /** The multiple of p whose bits are a 1 and then these. */
  timesBits(p: Point<T>, bits: readonly number[]): Point<T>;
  /** q must be finite. */
  equals(p: Point<T>, q: Affine<T>): boolean;
}

export function curveOver<T>(field: Field<T>): Curve<T> {
  const { ZERO, ONE, add, sub, scale, mul, square, inverse, canonical, isZero } = field;

  const fromAffine = ({ x, y }: Affine<T>): Point<T> => ({ x, y, z: ONE });

  /** (x·k², y·k³), which is a point of an isomorphic curve. */
  function stretch({ x, y }: Affine<T>, k: T): Affine<T> {
    const kk = square(k);
    return { x: mul(x, kk), y: mul(y, mul(kk, k)) };
  }

  function toAffine(p: Point<T>): Affine<T> {
    const { x, y } = stretch(p, inverse(p.z));
    return { x: canonical(x), y: canonical(y) };
  }

  function double({ x, y, z }: Point<T>): Point<T> {
    const slope = scale(3n, square(x));
    const s = scale(2n, square(y));
    const t = scale(2n, mul(x, s));
    const x2 = sub(square(slope), scale(2n, t));
    return { x: x2, y: sub(mul(slope, sub(t, x2)), scale(2n, square(s))), z: scale(2n, mul(y, z)) };
  }

  // Opposite points need no case of their own: h = 0 makes z zero.
  function addAffine(p: Point<T>, q: Affine<T>): Point<T> {
    if (isZero(p.z)) return fromAffine(q);
    const level = stretch(q, p.z);
    const [h, r] = [sub(level.x, p.x), sub(level.y, p.y)];
    if (isZero(h)) {
      if (isZero(r)) return double(p);
    }
    const hh = square(h);
    const [hhh, v] = [mul(h, hh), mul(p.x, hh)];
    const x = sub(square(r), add(hhh, scale(2n, v)));
    return { x, y: sub(mul(r, sub(v, x)), mul(p.y, hhh)), z: mul(p.z, h) };
  }

  // On the curve stretched by q.z, the point q is affine.
  function addPoints(p: Point<T>, q: Point<T>): Point<T> {
    if (isZero(q.z)) return p;
    const { x, y, z } = addAffine({ ...stretch(p, q.z), z: p.z }, q);
    return { x, y, z: mul(z, q.z) };
  }

  function timesBits(p: Point<T>, bits: readonly number[]): Point<T> {
    let sum = fromAffine(p);
    for (const bit of bits) {
      sum = double(sum);
      if (bit === 1) sum = addAffine(sum, p);
    }
    return { x: sum.x, y: sum.y, z: mul(sum.z, p.z) };
  }

  function equals(p: Point<T>, q: Affine<T>): boolean {
    const { x, y } = stretch(q, p.z);
    return !isZero(p.z) && isZero(sub(x, p.x)) && isZero(sub(y, p.y));
  }

  const INFINITY = { x: ONE, y: ONE, z: ZERO };
  return { INFINITY, fromAffine, toAffine, double, addAffine, addPoints, timesBits, equals };
}
