// Sorts points into buckets and adds up each bucket, in affine coordinates. Many additions share one inversion, which
// leaves six products for each, about half of what projective coordinates take.
//
// Points stay where they are in one array, and go by references: r > 0 is pool[r], −r is its opposite, and 0 is infinity.
import { inv } from "limbsmith/formula";
import type { Affine } from "./curve.js";

/** How many additions share an inversion. */
const BATCH = 512;

/** The line through two points. */
const [CHORD, TANGENT, VERTICAL] = [0, 1, 2];

/**
 * Gives a reference to the sum of each bucket, and appends those sums to the pool.
 * @param slots goes through `points` a whole number of times. An entry b > 0 adds its point to bucket b, and −b
 * subtracts it. An entry must be 0 where its point is infinity
 */
export function fillBuckets(
  P: bigint,
  pool: Affine<bigint>[],
  points: Int32Array,
  slots: Int32Array,
  count: number,
): Int32Array {
  const sums = new Int32Array(count);
  // The additions that wait: lefts[i] + rights[i] belongs in bucket homes[i].
  const size = Math.min(BATCH, slots.length);
  const [lefts, rights, homes] = [new Int32Array(size), new Int32Array(size), new Int32Array(size)];
  const lines = new Uint8Array(size);
  const prefixes: bigint[] = new Array(size).fill(0n);
  let waiting = 0;

  // The places from here on hold partial sums, each of which is read once.
  const firstOwn = pool.length;
  const free = new Int32Array(count + 2 * size);
  let freeCount = 0;

  function release(place: number): void {
    if (place >= firstOwn) free[freeCount++] = place;
  }

  /** A point that meets another takes it out of the bucket, so no addition ever waits for another's result. */
  function drop(bucket: number, point: number): void {
    const other = sums[bucket]!;
    if (other === 0) {
      sums[bucket] = point;
    } else {
      lefts[waiting] = point;
      rights[waiting] = other;
      homes[waiting] = bucket;
      lines[waiting] = CHORD;
      waiting++;
      sums[bucket] = 0;
    }
  }

  const leftOf = (i: number): Affine<bigint> => pool[Math.abs(lefts[i]!)]!;
  const rightOf = (i: number): Affine<bigint> => pool[Math.abs(rights[i]!)]!;
  /** A sum takes the sign of its left side, so only the difference of the signs counts. */
  const signsAgree = (i: number): boolean => (lefts[i]! ^ rights[i]!) >= 0;

  /** The product of the slopes' denominators. */
  function multiplyDenominators(): bigint {
    let product = 1n;
    for (let i = 0; i < waiting; i++) {
      prefixes[i] = product;
      if (lines[i] === CHORD) product = (product * (leftOf(i).x - rightOf(i).x)) % P;
      else if (lines[i] === TANGENT) product = (product * (2n * leftOf(i).y)) % P;
    }
    return product;
  }

  function addWaiting(): void {
    let product = multiplyDenominators();
    // One test shows whether any two points have the same x, which is rare.
    if (product % P === 0n) {
      for (let i = 0; i < waiting; i++) {
        if ((leftOf(i).x - rightOf(i).x) % P !== 0n) continue;
        lines[i] = ((leftOf(i).y - rightOf(i).y) % P === 0n) === signsAgree(i) ? TANGENT : VERTICAL;
      }
      product = multiplyDenominators();
    }

    let inverse = inv(product, P);
    for (let i = waiting - 1; i >= 0; i--) {
      release(Math.abs(lefts[i]!));
      release(Math.abs(rights[i]!));
      if (lines[i] === VERTICAL) continue;
      const [{ x, y }, other] = [leftOf(i), rightOf(i)];
      let slope = (inverse * prefixes[i]!) % P;
      if (lines[i] === CHORD) {
        if (signsAgree(i)) slope = (slope * (y - other.y)) % P;
        else slope = (slope * (y + other.y)) % P;
        inverse = (inverse * (x - other.x)) % P;
      } else {
        slope = (slope * (3n * x * x)) % P;
        inverse = (inverse * (2n * y)) % P;
      }
      const sumX = (slope * slope - x - other.x) % P;
      let place = pool.length;
      if (freeCount > 0) place = free[--freeCount]!;
      pool[place] = { x: sumX, y: (slope * (x - sumX) - y) % P };
      lefts[i] = lefts[i]! < 0 ? -place : place;
    }

    const done = waiting;
    waiting = 0;
    for (let i = 0; i < done; i++) if (lines[i] !== VERTICAL) drop(homes[i]!, lefts[i]!);
  }

  const total = slots.length;
  let [next, index] = [0, 0];
  while (next < total || waiting > 0) {
    for (; waiting < size && next < total; next++, index++) {
      if (index === points.length) index = 0;
      const slot = slots[next]!;
      if (slot !== 0) drop(Math.abs(slot), ((slot >> 31) | 1) * points[index]!);
    }
    addWaiting();
  }
  return sums;
}
