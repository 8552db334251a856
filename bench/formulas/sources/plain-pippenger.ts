// Pippenger's bucket method on G1 of BLS12-381 as people write it: projective buckets, and digits from `bigint`s.
import { inv, mod } from "limbsmith/formula";

const P = 0x1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaabn;
const B3 = 12n;
const WINDOW = 8;

interface Affine {
  x: bigint;
  y: bigint;
}

interface Point {
  x: bigint;
  y: bigint;
  z: bigint;
}

const INFINITY: Point = { x: 0n, y: 1n, z: 0n };

/** The complete formula of Renes, Costello and Batina. */
function add(p: Point, q: Point): Point {
  const [xx, yy, zz] = [(p.x * q.x) % P, (p.y * q.y) % P, (p.z * q.z) % P];
  const xy = ((p.x + p.y) * (q.x + q.y) - xx - yy) % P;
  const yz = ((p.y + p.z) * (q.y + q.z) - yy - zz) % P;
  const xz = ((p.x + p.z) * (q.x + q.z) - xx - zz) % P;
  return {
    x: (xy * (yy - B3 * zz) - yz * (B3 * xz)) % P,
    y: ((yy + B3 * zz) * (yy - B3 * zz) + 3n * xx * (B3 * xz)) % P,
    z: (yz * (yy + B3 * zz) + 3n * xx * xy) % P,
  };
}

/** Σ scalars[i]·points[i], for finite points and scalars in [0, 2^256). */
export function msm(points: Affine[], scalars: bigint[]): Affine {
  if (points.length !== scalars.length) throw new RangeError("each point needs one scalar");
  const mask = (1n << BigInt(WINDOW)) - 1n;
  let sum = INFINITY;
  for (let shift = 256 - WINDOW; shift >= 0; shift -= WINDOW) {
    for (let i = 0; i < WINDOW; i++) sum = add(sum, sum);
    const buckets: Point[] = new Array(1 << WINDOW).fill(INFINITY);
    for (let i = 0; i < points.length; i++) {
      const digit = Number(((scalars[i] as bigint) >> BigInt(shift)) & mask);
      if (digit === 0) continue;
      const { x, y } = points[i] as Affine;
      buckets[digit] = add(buckets[digit] as Point, { x, y, z: 1n });
    }
    let running = INFINITY;
    for (let digit = buckets.length - 1; digit > 0; digit--) {
      running = add(running, buckets[digit] as Point);
      sum = add(sum, running);
    }
  }
  const inverse = inv(sum.z, P);
  return { x: mod(sum.x * inverse, P), y: mod(sum.y * inverse, P) };
}
