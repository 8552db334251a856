// Sorts points into buckets and adds up each bucket, in affine coordinates. Many additions share one inversion, which
// leaves six products for each, about half of what projective coordinates take.
import { inv } from "limbsmith/formula";
import type { Affine } from "./curve.js";

type Point = Affine<bigint>;

export interface Buckets {
  readonly sums: Point[];
  /** 0 where the sum is infinity, whatever `sums` has there. */
  readonly filled: Uint8Array;
}

/** How many additions share an inversion. */
const BATCH = 512;

/** The line through two points. */
const [CHORD, TANGENT, VERTICAL] = [0, 1, 2];

const blank = (length: number): Point[] => new Array(length).fill({ x: 0n, y: 0n });

/**
 * `slots` goes through the points a whole number of times. An entry b > 0 adds its point to bucket b, and −b subtracts
 * it. An entry must be 0 where its point is infinity.
 */
export function fillBuckets(P: bigint, points: readonly Point[], slots: Int32Array, count: number): Buckets {
  const sums = blank(count);
  const filled = new Uint8Array(count);
  // The additions that wait: lefts[i] + rights[i] belongs in bucket homes[i].
  const size = Math.min(BATCH, slots.length);
  const lefts = blank(size);
  const rights = blank(size);
  const homes = new Int32Array(size);
  const lines = new Uint8Array(size);
  const prefixes: bigint[] = new Array(size).fill(0n);
  let waiting = 0;

  /** A point that meets another takes it out of the bucket, so no addition ever waits for another's result. */
  function drop(bucket: number, x: bigint, y: bigint): void {
    if (filled[bucket] === 0) {
      sums[bucket] = { x, y };
      filled[bucket] = 1;
    } else {
      lefts[waiting] = { x, y };
      rights[waiting] = sums[bucket]!;
      homes[waiting] = bucket;
      lines[waiting] = CHORD;
      waiting++;
      filled[bucket] = 0;
    }
  }

  /** The product of the slopes' denominators. */
  function multiplyDenominators(): bigint {
    let product = 1n;
    for (let i = 0; i < waiting; i++) {
      prefixes[i] = product;
      if (lines[i] === CHORD) product = (product * (rights[i]!.x - lefts[i]!.x)) % P;
      else if (lines[i] === TANGENT) product = (product * (2n * lefts[i]!.y)) % P;
    }
    return product;
  }

  function addWaiting(): void {
    let product = multiplyDenominators();
    // One test shows whether any two points have the same x, which is rare.
    if (product % P === 0n) {
      for (let i = 0; i < waiting; i++) {
        if ((rights[i]!.x - lefts[i]!.x) % P !== 0n) continue;
        lines[i] = (rights[i]!.y - lefts[i]!.y) % P === 0n ? TANGENT : VERTICAL;
      }
      product = multiplyDenominators();
    }

    let inverse = inv(product, P);
    for (let i = waiting - 1; i >= 0; i--) {
      if (lines[i] === VERTICAL) continue;
      const { x, y } = lefts[i]!;
      const otherX = rights[i]!.x;
      let slope = (inverse * prefixes[i]!) % P;
      if (lines[i] === CHORD) {
        slope = (slope * (rights[i]!.y - y)) % P;
        inverse = (inverse * (otherX - x)) % P;
      } else {
        slope = (slope * (3n * x * x)) % P;
        inverse = (inverse * (2n * y)) % P;
      }
      const sumX = (slope * slope - x - otherX) % P;
      lefts[i] = { x: sumX, y: (slope * (x - sumX) - y) % P };
    }

    const done = waiting;
    waiting = 0;
    for (let i = 0; i < done; i++) {
      if (lines[i] !== VERTICAL) drop(homes[i]!, lefts[i]!.x, lefts[i]!.y);
    }
  }

  const total = slots.length;
  let [next, index] = [0, 0];
  while (next < total || waiting > 0) {
    for (; waiting < size && next < total; next++, index++) {
      if (index === points.length) index = 0;
      const slot = slots[next]!;
      if (slot === 0) continue;
      let { x, y } = points[index]!;
      if (slot < 0) y = -y;
      drop(Math.abs(slot), x, y);
    }
    addWaiting();
  }
  return { sums, filled };
}
