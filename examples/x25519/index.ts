// X25519 on bytes. It calls the `Into` form of the formula, so that no secret is ever a `bigint`.
import { ladderInto, reduceBytesLE, toBytesLE, wipe } from "./fast.js";

export const BASE_POINT: Uint8Array = Uint8Array.from({ length: 32 }, (_, i) => (i === 0 ? 9 : 0));

/** The u-coordinate of scalar·(u, …). It is all zeros for a point of small order, which a key exchange should refuse. */
export function x25519(scalar: Uint8Array, u: Uint8Array): Uint8Array {
  if (scalar.length !== 32 || u.length !== 32) throw new RangeError("scalar and u must be 32 bytes each");
  // Bit 255 is ignored, and what is left may be p or more.
  const masked = new Uint8Array(u);
  masked[31]! &= 0x7f;
  const x = reduceBytesLE(masked);
  ladderInto(x, scalar, x);
  const shared = toBytesLE(x);
  wipe(x);
  return shared;
}
