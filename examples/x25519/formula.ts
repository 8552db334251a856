// The Montgomery ladder of X25519 (RFC 7748). Compiled, it neither branches nor indexes on the scalar's bits.
import { inv, mod } from "limbsmith/formula";

const P = 2n ** 255n - 19n;

/** (A − 2) / 4 for the curve v² = u³ + A·u² + u. */
const A24 = 121665n;

/** u = x / z. */
interface Point {
  x: bigint;
  z: bigint;
}

function double({ x, z }: Point): Point {
  const aa = (x + z) ** 2n;
  const bb = (x - z) ** 2n;
  return { x: (aa * bb) % P, z: ((aa - bb) * (aa + A24 * (aa - bb))) % P };
}

/** The sum of two points whose difference has the coordinate u. Their order does not matter. */
function add(p: Point, q: Point, u: bigint): Point {
  const da = (q.x - q.z) * (p.x + p.z);
  const cb = (q.x + q.z) * (p.x - p.z);
  return { x: (da + cb) ** 2n % P, z: (u * (da - cb) ** 2n) % P };
}

/** The u-coordinate of k·(u, …), where k is the 32-byte scalar with bit 254 set and bits 0, 1, 2 and 255 cleared. */
export function ladder(scalar: Uint8Array, u: bigint): bigint {
  // These are n and n + 1 times the point, for the bits n so far. The last bit says which is which.
  let odd: Point = { x: u, z: 1n };
  let even = double(odd);
  let last = 1;
  for (let i = 253; i >= 3; i--) {
    const bit = (scalar[i >> 3]! >> (i & 7)) & 1;
    const half = bit === last ? even : odd;
    odd = add(even, odd, u);
    even = double(half);
    last = bit;
  }
  const { x, z } = double(double(double(last === 1 ? odd : even)));
  return mod(x * inv(z, P), P);
}
