// Multi-scalar multiplication by Pippenger's method, on any curve y² = x³ + b over a prime field.
import { fillBuckets } from "./buckets.js";
import { type Affine, curveOver, type Point } from "./curve.js";
import { primeField } from "./field.js";

/** Of half a scalar, its sign included. */
const BITS = 128;

/** The width of a digit that takes the fewest additions. */
function widthFor(points: number): number {
  const cost = (width: number): number => Math.ceil(BITS / width) * (points + (3 << (width - 2)));
  let best = 2;
  for (let windows = BITS / 2; windows >= BITS / 16; windows--) {
    const width = Math.ceil(BITS / windows);
    if (cost(width) < cost(best)) best = width;
  }
  return best;
}

/** For each window in turn, the bucket of each number's digit, with its sign. A window has 2^(width − 1) buckets. */
function slotsOf(halves: Uint8Array, count: number, width: number): Int32Array {
  const slots = new Int32Array(Math.ceil(BITS / width) * count);
  for (let low = 0, base = 0, next = 0; low < BITS; low += width, base += 1 << (width - 1)) {
    const high = Math.min(low + width, BITS);
    const first = Math.min(Math.max(low - 1, 0) >> 3, BITS / 8 - 3);
    const [up, down] = [32 + 8 * first - high, 31 + low - high];
    for (let at = first; at < count * (BITS / 8); at += BITS / 8, next++) {
      const word = halves[at]! | (halves[at + 1]! << 8) | (halves[at + 2]! << 16);
      // Booth's digit: the window's bits with the highest as the sign, plus the bit below them.
      const digit = (((word << up) >> down) + 1) >> 1;
      if (digit !== 0) slots[next] = digit + ((digit >> 31) | 1) * base;
    }
  }
  return slots;
}

/**
 * Gives the function for Σ (k0 + k1·λ)·points[i], where λ·(x, y) = (BETA·x, y). Each point has 32 bytes of `halves`:
 * k0 and then k1, little-endian in two's complement. Both must be 0 for infinity.
 */
export function pippenger(
  P: bigint,
  BETA: bigint,
): (points: readonly Affine<bigint>[], halves: Uint8Array) => Affine<bigint> {
  const { INFINITY, addAffine, addPoints, double, toAffine } = curveOver(primeField(P));

  /** sum + Σ d·(bucket base + d), for d from 1 to count. */
  function addWeighted(
    sum: Point<bigint>,
    pool: readonly Affine<bigint>[],
    buckets: Int32Array,
    base: number,
    count: number,
  ): Point<bigint> {
    let [total, running] = [sum, INFINITY];
    for (let bucket = base + count; bucket > base; bucket--) {
      const point = buckets[bucket]!;
      const { x, y } = pool[Math.abs(point)]!;
      if (point !== 0) running = addAffine(running, { x, y: point < 0 ? -y : y });
      total = addPoints(total, running);
    }
    return total;
  }

  return (points, halves) => {
    const pool: Affine<bigint>[] = [{ x: 0n, y: 0n }];
    for (const { x, y } of points) {
      pool.push({ x, y });
      pool.push({ x: (BETA * x) % P, y });
    }
    const terms = Int32Array.from({ length: pool.length - 1 }, (_, i) => i + 1);

    // Each window has a bucket for each size of digit.
    const width = widthFor(terms.length);
    const windows = Math.ceil(BITS / width);
    const sizes = 1 << (width - 1);
    const count = windows * sizes + 1;
    const buckets = fillBuckets(P, pool, terms, slotsOf(halves, terms.length, width), count);

    // The buckets are terms in turn, whose scalars have two short digits. That leaves few for the slower additions.
    const lowWidth = width >> 1;
    const shortSizes = 1 << lowWidth;
    const shortSlots = new Int32Array(2 * count);
    for (let bucket = 1; bucket < count; bucket++) {
      if (buckets[bucket] === 0) continue;
      const base = 2 * ((bucket - 1) >> (width - 1)) * shortSizes;
      const size = ((bucket - 1) & (sizes - 1)) + 1;
      const [low, high] = [size & (shortSizes - 1), size >> lowWidth];
      if (low > 0) shortSlots[bucket] = base + low;
      if (high > 0) shortSlots[count + bucket] = base + shortSizes + high;
    }
    const shortBuckets = fillBuckets(P, pool, buckets, shortSlots, 2 * windows * shortSizes + 1);

    let sum = INFINITY;
    for (let digit = 2 * windows - 1; digit >= 0; digit--) {
      const doublings = digit & 1 ? width - lowWidth : lowWidth;
      for (let i = 0; i < doublings; i++) sum = double(sum);
      sum = addWeighted(sum, pool, shortBuckets, digit * shortSizes, shortSizes);
    }
    return toAffine(sum);
  };
}
