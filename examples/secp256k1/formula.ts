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

/** (x / z², y / z³). */
interface Point {
  x: bigint;
  y: bigint;
  z: bigint;
}

/**
 * (x·k², y·k³), which is a point of an isomorphic curve. Neither doubling nor adding uses B, so they work there too,
 * and points that share the z of k are affine there.
 */
function stretch({ x, y }: Affine, k: bigint): Affine {
  const kk = (k * k) % P;
  return { x: (x * kk) % P, y: (y * (kk * k)) % P };
}

function double({ x, y, z }: Point): Point {
  const slope = (3n * (x * x)) % P;
  const s = (2n * (y * y)) % P;
  const t = (2n * (x * s)) % P;
  const x2 = (slope * slope - 2n * t) % P;
  const z2 = (2n * (y * z)) % P;
  return { x: x2, y: (slope * (t - x2) - 2n * (s * s)) % P, z: z2 };
}

/** The odd multiples of q, all with the one z that is given too. That takes no inversion. */
function oddMultiples(q: Affine, count: number): { multiples: Affine[]; z: bigint } {
  const doubled = double({ ...q, z: 1n });
  let twice: Affine = { x: doubled.x, y: doubled.y };
  const multiples = [stretch(q, doubled.z)];
  const growths: bigint[] = [];
  // Meloni's addition of points with the same z, which also brings `twice` to the z of the sum.
  for (let i = 1; i < count; i++) {
    const last = multiples[i - 1]!;
    const [h, r] = [last.x - twice.x, last.y - twice.y];
    const [b, c] = [(twice.x * (h * h)) % P, (last.x * (h * h)) % P];
    twice = { x: b, y: (twice.y * (c - b)) % P };
    const x = (r * r - b - c) % P;
    multiples.push({ x, y: (r * (b - x) - twice.y) % P });
    growths.push(h);
  }
  let growth = 1n;
  for (let i = count - 2; i >= 0; i--) {
    growth = (growth * growths[i]!) % P;
    multiples[i] = stretch(multiples[i]!, growth);
  }
  return { multiples, z: (doubled.z * growth) % P };
}

const G = {
  x: 0x79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798n,
  y: 0x483ada7726a3c4655da4fbfc0e1108a8fd17b448a68554199c47d08ffb10d4b8n,
};

/** How many odd multiples there are of each fixed point, and of the key. */
const [FIXED, OF_KEY] = [64, 8];

function fixedMultiples(doublings: number): Affine[] {
  let point = { ...G, z: 1n };
  for (let i = 0; i < doublings; i++) point = double(point);
  const { multiples, z } = oddMultiples({ x: point.x, y: point.y }, FIXED);
  const inverse = inv(z * point.z, P);
  return multiples.map((multiple) => stretch(multiple, inverse));
}

// Computed at build time.
const G_MULTIPLES = [...fixedMultiples(0), ...fixedMultiples(128)];

export function isOnCurve({ x, y }: Affine): boolean {
  return (y * y - x ** 3n - B) % P === 0n;
}

/** One of the two y that go with x, if they exist. */
export function recoverY(x: bigint): { y: bigint; exists: boolean } {
  const y = pow(x ** 3n + B, (P + 1n) / 4n, P);
  return { y: mod(y, P), exists: isOnCurve({ x, y }) };
}

/** What the sum holds while it is infinity. */
const START: Point = { x: 0n, y: 0n, z: 1n };

/**
 * The sum, on the curve that is stretched by `shared`. Unless it is `careful`, it does not look for points with the same x.
 * If it meets some, z becomes 0 and stays so.
 */
function sumOf(digits: Int8Array, multiples: readonly Affine[], shared: bigint, careful: boolean): Point {
  let sum = START;
  let finite = false;
  for (let i = digits.length - 1; i >= 0; i--) {
    const [digit, j] = [digits[i]!, i & 3];
    if (j === 3 && finite) sum = double(sum);
    if (digit === 0) continue;

    const index = Math.abs(digit) >> 1;
    let term: Affine;
    let k = sum.z;
    if (j < 2) {
      term = G_MULTIPLES[FIXED * j + index]!;
      k = (k * shared) % P;
    } else {
      term = multiples[OF_KEY * (j - 2) + index]!;
    }
    // Stretching by −k negates the point.
    if (digit < 0) k = -k;
    const { x, y } = stretch(term, k);
    const [h, r] = [x - sum.x, y - sum.y];
    if (!finite) {
      sum = { x: h, y: r, z: sum.z };
      finite = true;
      continue;
    }
    if (careful) {
      if (h % P === 0n) {
        finite = r % P === 0n;
        if (finite) sum = double(sum);
        else sum = START;
        continue;
      }
    }
    const hh = (h * h) % P;
    const [hhh, v] = [(h * hh) % P, (sum.x * hh) % P];
    const x3 = (r * r - hhh - 2n * v) % P;
    sum = { x: x3, y: (r * (v - x3) - sum.y * hhh) % P, z: (sum.z * h) % P };
  }
  return { x: sum.x, y: sum.y, z: finite ? sum.z : 0n };
}

/**
 * Whether (k0 + k1·2^128)·G + (k2 + k3·λ)·Q is finite and has this x, which takes no inversion. The scalars are in
 * non-adjacent form, with width 8 for G and 5 for Q, and interleaved: digit i of kj is digits[4·i + j].
 */
export function sumHasX(digits: Int8Array, q: Affine, x: bigint): boolean {
  const { multiples, z: shared } = oddMultiples(q, OF_KEY);
  const both = [...multiples, ...multiples.map((p) => ({ x: (BETA * p.x) % P, y: p.y }))];
  for (let careful = false; ; careful = true) {
    const sum = sumOf(digits, both, shared, careful);
    if (sum.z % P !== 0n) return (sum.x - x * (sum.z * shared) ** 2n) % P === 0n;
    if (careful) return false;
  }
}
