// The curve arithmetic of Ed25519 verification, on −x² + y² = 1 + D·x²·y². It branches on its inputs, which are public.
import { inv, mod, pow } from "limbsmith/formula";

const P = 2n ** 255n - 19n;
const D = mod(-121665n * inv(121666n, P), P);
const ROOT_OF_MINUS_ONE = pow(2n, (P - 1n) / 4n, P);

export interface Affine {
  x: bigint;
  y: bigint;
}

/** Extended coordinates, with t = x·y / z left as the factors e·h, since only an addition needs it. */
interface Point {
  x: bigint;
  y: bigint;
  z: bigint;
  e: bigint;
  h: bigint;
}

/** What an addition needs of its second point: y + x, y − x, 2·D·t and z. */
interface Addend {
  sum: bigint;
  difference: bigint;
  dt: bigint;
  z: bigint;
}

function fromAffine({ x, y }: Affine): Point {
  return { x, y, z: 1n, e: x, h: y };
}

function toAffine({ x, y, z }: Point): Affine {
  const inverse = inv(z, P);
  return { x: mod(x * inverse, P), y: mod(y * inverse, P) };
}

function toAddend({ x, y, z, e, h }: Point): Addend {
  return { sum: y + x, difference: y - x, dt: (2n * D * e * h) % P, z };
}

function negate({ sum, difference, dt, z }: Addend): Addend {
  return { sum: difference, difference: sum, dt: -dt, z };
}

/** The point (e / g, h / f). */
function fromFractions(e: bigint, f: bigint, g: bigint, h: bigint): Point {
  return { x: (e * f) % P, y: (g * h) % P, z: (f * g) % P, e, h };
}

function double({ x, y, z }: Point): Point {
  const xx = x * x;
  const h = y * y + xx;
  const g = h - 2n * xx;
  return fromFractions((x + y) ** 2n - h, 2n * z * z - g, g, h);
}

/** Right for any two points, equal ones and the identity included. */
function add(p: Point, q: Addend): Point {
  const a = (p.y - p.x) * q.difference;
  const h = (p.y + p.x) * q.sum + a;
  const c = p.e * p.h * q.dt;
  const f = 2n * p.z * q.z - c;
  return fromFractions(h - 2n * a, f, f + 2n * c, h);
}

/** 1, 3, 5, … times the point. */
function oddMultiples(p: Point, count: number): Point[] {
  const twice = toAddend(double(p));
  const multiples = [p];
  for (let i = 1; i < count; i++) multiples.push(add(multiples[i - 1]!, twice));
  return multiples;
}

const BASE = fromAffine({
  x: 0x216936d3cd6e53fec0a4e231fdd6dc5c692cc7609525a7b2c9562d608f25d51an,
  y: mod(4n * inv(5n, P), P),
});

function doubleRepeatedly(p: Point, times: number): Point {
  let result = p;
  for (let i = 0; i < times; i++) result = double(result);
  return result;
}

const normalize = (p: Point): Addend => toAddend(fromAffine(toAffine(p)));

// Computed at build time, for B and 2^128·B.
const LOW_MULTIPLES = oddMultiples(BASE, 32).map((p) => normalize(p));
const HIGH_MULTIPLES = oddMultiples(doubleRepeatedly(BASE, 128), 32).map((p) => normalize(p));

/** p + digit·q, given the odd multiples of q. If they are known to have z = 1, the compiler drops a product. */
function addMultiple(p: Point, digit: number, multiples: readonly Addend[], normalized: boolean): Point {
  if (digit === 0) return p;
  const { sum, difference, dt, z } = multiples[Math.abs(digit) >> 1]!;
  const q = { sum, difference, dt, z: normalized ? 1n : z };
  if (digit < 0) return add(p, negate(q));
  return add(p, q);
}

/** Points of order 1 or 2 have x = 0, those of order 4 have y = 0, and those of order 8 have x² + y² = 0. */
function hasSmallOrder({ x, y }: Affine): boolean {
  return (x * y * (x * x + y * y)) % P === 0n;
}

/** One of the two x that go with y. It is `usable` if the point is on the curve and does not have small order. */
export function recoverX(y: bigint): { x: bigint; usable: boolean } {
  const u = y * y - 1n;
  const v = D * y * y + 1n;
  // If u / v has a square root, this is one, or is one divided by √−1.
  let x = u * pow(u * v, (P - 5n) / 8n, P);
  if ((v * x * x - u) % P !== 0n) x *= ROOT_OF_MINUS_ONE;
  return { x: mod(x, P), usable: (v * x * x - u) % P === 0n && !hasSmallOrder({ x, y }) };
}

/**
 * Whether (low + 2^128·high)·B + j·p + k·q is the identity, for the base point B.
 * The scalars are in non-adjacent form, of one length: those of B with width 7, and the others with width 5.
 */
export function sumsToIdentity(
  low: Int8Array,
  high: Int8Array,
  j: Int8Array,
  p: Affine,
  k: Int8Array,
  q: Affine,
): boolean {
  const pMultiples = oddMultiples(fromAffine(p), 8).map((multiple) => toAddend(multiple));
  const qMultiples = oddMultiples(fromAffine(q), 8).map((multiple) => toAddend(multiple));
  let total = fromAffine({ x: 0n, y: 1n });
  for (let i = low.length - 1; i >= 0; i--) {
    total = double(total);
    total = addMultiple(total, low[i]!, LOW_MULTIPLES, true);
    total = addMultiple(total, high[i]!, HIGH_MULTIPLES, true);
    total = addMultiple(total, j[i]!, pMultiples, false);
    total = addMultiple(total, k[i]!, qMultiples, false);
  }
  // Only the identity has y = 1.
  return (total.y - total.z) % P === 0n;
}
