// The curve arithmetic of ECDSA verification on y² = x³ + 7. It branches on its inputs, which are public.
import { inv, mod, pow } from "limbsmith/formula";

const P = 2n ** 256n - 2n ** 32n - 977n;
const B = 7n;
/** A cube root of 1. (BETA·x, y) is λ times (x, y), for a cube root λ of 1 modulo the group's order. */
const BETA = 0x7ae96a2b657c07106e64479eac3434e99cf0497512f58995c1396c28719501een;

export interface Affine {
  x: bigint;
  y: bigint;
}

/** (x / z, y / z), or infinity if z = 0. */
interface Point {
  x: bigint;
  y: bigint;
  z: bigint;
}

// These are the complete formulas of Renes, Costello and Batina: equal points and infinity need no special case.

function double({ x, y, z }: Point): Point {
  const yy = y * y;
  const e = 3n * B * (z * z);
  return {
    x: (2n * (x * y) * (yy - 3n * e)) % P,
    y: ((yy + 3n * e) ** 2n - 3n * (2n * e) ** 2n) % P,
    z: (8n * yy * (y * z)) % P,
  };
}

function add(p: Point, q: Point): Point {
  const [xx, yy, zz] = [p.x * q.x, p.y * q.y, p.z * q.z];
  const xy = (p.x + p.y) * (q.x + q.y) - xx - yy;
  const yz = (p.y + p.z) * (q.y + q.z) - yy - zz;
  const xz = (p.x + p.z) * (q.x + q.z) - xx - zz;
  const [bzz, bxz] = [3n * B * zz, 3n * B * xz];
  return {
    x: (xy * (yy - bzz) - yz * bxz) % P,
    y: ((yy + bzz) * (yy - bzz) + 3n * (xx * bxz)) % P,
    z: (yz * (yy + bzz) + 3n * (xx * xy)) % P,
  };
}

/** 1, 3, 5, … times the point. */
function oddMultiples({ x, y }: Affine, count: number): Point[] {
  const multiples = [{ x, y, z: 1n }];
  const twice = double(multiples[0]!);
  for (let i = 1; i < count; i++) multiples.push(add(multiples[i - 1]!, twice));
  return multiples;
}

function timesLambda({ x, y, z }: Point): Point {
  return { x: (BETA * x) % P, y, z };
}

function normalize({ x, y, z }: Point): Point {
  const inverse = inv(z, P);
  return { x: (x * inverse) % P, y: (y * inverse) % P, z: 1n };
}

const G = {
  x: 0x79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798n,
  y: 0x483ada7726a3c4655da4fbfc0e1108a8fd17b448a68554199c47d08ffb10d4b8n,
};

// Computed at build time.
const G_MULTIPLES = oddMultiples(G, 64).map((p) => normalize(p));
const LAMBDA_G_MULTIPLES = G_MULTIPLES.map((p) => timesLambda(p));

/** p + digit·q, given the odd multiples of q. If they are known to have z = 1, the compiler drops a product. */
function addMultiple(p: Point, digit: number, multiples: readonly Point[], normalized: boolean): Point {
  if (digit === 0) return p;
  const { x, y, z } = multiples[Math.abs(digit) >> 1]!;
  return add(p, { x, y: digit < 0 ? -y : y, z: normalized ? 1n : z });
}

export function isOnCurve({ x, y }: Affine): boolean {
  return (y * y - x ** 3n - B) % P === 0n;
}

/** One of the two y that go with x, if they exist. */
export function recoverY(x: bigint): { y: bigint; exists: boolean } {
  const y = pow(x ** 3n + B, (P + 1n) / 4n, P);
  return { y: mod(y, P), exists: isOnCurve({ x, y }) };
}

/**
 * Whether (g0 + g1·λ)·G + (q0 + q1·λ)·Q is finite and has one of these two x, which takes no inversion.
 * The scalars are in non-adjacent form, of one length: those of G with width 8, and those of Q with width 5.
 */
export function sumHasX(
  g0: Int8Array,
  g1: Int8Array,
  q0: Int8Array,
  q1: Int8Array,
  q: Affine,
  xs: readonly [bigint, bigint],
): boolean {
  const multiples = oddMultiples(q, 8);
  const lambdaMultiples = multiples.map((p) => timesLambda(p));
  let sum: Point = { x: 0n, y: 1n, z: 0n };
  for (let i = g0.length - 1; i >= 0; i--) {
    sum = double(sum);
    sum = addMultiple(sum, g0[i]!, G_MULTIPLES, true);
    sum = addMultiple(sum, g1[i]!, LAMBDA_G_MULTIPLES, true);
    sum = addMultiple(sum, q0[i]!, multiples, false);
    sum = addMultiple(sum, q1[i]!, lambdaMultiples, false);
  }
  const { x, z } = sum;
  return z % P !== 0n && ((x - xs[0] * z) * (x - xs[1] * z)) % P === 0n;
}
