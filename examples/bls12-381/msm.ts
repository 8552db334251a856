// Multi-scalar multiplication by Pippenger's method, on any curve y² = x³ + b over a prime field.
import { type Buckets, fillBuckets } from "./buckets.js";
import { type Affine, curveOver, type Point } from "./curve.js";
import { primeField } from "./field.js";

/** Of half a scalar, its sign included. */
const BITS = 128;

/** The width of a digit that takes the fewest additions. */
function widthFor(points: number): number {
  const cost = (width: number): number => Math.ceil(BITS / width) * (points + (3 << (width - 2)));
  let best = 2;
  for (let width = 3; width <= 16; width++) {
    if (cost(width) < cost(best)) best = width;
  }
  return best;
}

/** Booth's digit for `width` bits from `low` on, of the number at byte `start`. It is at most 2^(width − 1) in size. */
function digitAt(bytes: Uint8Array, start: number, low: number, width: number): number {
  const byteAt = (i: number): number => bytes[start + Math.min(i, BITS / 8 - 1)]!;
  const first = Math.max(low - 1, 0) >> 3;
  const word = byteAt(first) | (byteAt(first + 1) << 8) | (byteAt(first + 2) << 16);
  // These bits and the one below them, with the highest as the sign.
  return (((word << (32 - width - low + 8 * first)) >> (31 - width)) + 1) >> 1;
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
  function addWeighted(sum: Point<bigint>, { sums, filled }: Buckets, base: number, count: number): Point<bigint> {
    let [total, running] = [sum, INFINITY];
    for (let bucket = base + count; bucket > base; bucket--) {
      if (filled[bucket] === 1) running = addAffine(running, sums[bucket]!);
      total = addPoints(total, running);
    }
    return total;
  }

  return (points, halves) => {
    const terms: Affine<bigint>[] = [];
    for (const { x, y } of points) {
      terms.push({ x, y });
      terms.push({ x: (BETA * x) % P, y });
    }

    // Each window has a bucket for each size of digit.
    const width = widthFor(terms.length);
    const windows = Math.ceil(BITS / width);
    const sizes = 1 << (width - 1);
    const slots = new Int32Array(windows * terms.length);
    for (let window = 0; window < windows; window++) {
      const low = window * width;
      for (let i = 0; i < terms.length; i++) {
        const digit = digitAt(halves, (BITS / 8) * i, low, Math.min(width, BITS - low));
        if (digit !== 0) slots[window * terms.length + i] = digit + (digit < 0 ? -window : window) * sizes;
      }
    }
    const count = windows * sizes + 1;
    const buckets = fillBuckets(P, terms, slots, count);

    // The buckets are terms in turn, whose scalars have two short digits. That leaves few for the slower additions.
    const lowWidth = width >> 1;
    const shortSizes = 1 << lowWidth;
    const shortSlots = new Int32Array(2 * count);
    for (let bucket = 1; bucket < count; bucket++) {
      if (buckets.filled[bucket] === 0) continue;
      const base = 2 * ((bucket - 1) >> (width - 1)) * shortSizes;
      const size = ((bucket - 1) & (sizes - 1)) + 1;
      const [low, high] = [size & (shortSizes - 1), size >> lowWidth];
      if (low > 0) shortSlots[bucket] = base + low;
      if (high > 0) shortSlots[count + bucket] = base + shortSizes + high;
    }
    const shortBuckets = fillBuckets(P, buckets.sums, shortSlots, 2 * windows * shortSizes + 1);

    let sum = INFINITY;
    for (let digit = 2 * windows - 1; digit >= 0; digit--) {
      const doublings = digit & 1 ? width - lowWidth : lowWidth;
      for (let i = 0; i < doublings; i++) sum = double(sum);
      sum = addWeighted(sum, shortBuckets, digit * shortSizes, shortSizes);
    }
    return toAffine(sum);
  };
}
