// Ed25519 verification (RFC 8032): the bytes, the hash and the scalars. The curve is in formula.ts.
import { sha512 } from "@noble/hashes/sha2.js";
import { readLE, wnaf } from "../scalars.js";
import { recoverX, sumsToIdentity } from "./fast.js";
import type { Affine } from "./formula.js";
import { shorten } from "./shorten.js";

const P = 2n ** 255n - 19n;
/** The order of the base point B. The curve has 8 times as many points. */
const ORDER = 2n ** 252n + 27742317777372353535851937790883648493n;

const bitLength = (x: bigint): number => (x < 0n ? -x : x).toString(2).length;

/** The bytes are y, with the parity of x in the top bit. */
function decodePoint(bytes: Uint8Array): Affine | undefined {
  const y = BigInt.asUintN(255, readLE(bytes));
  if (y >= P) return undefined;
  const { x, usable } = recoverX(y);
  return usable ? { x: Number(x & 1n) === bytes[31]! >> 7 ? x : P - x, y } : undefined;
}

/**
 * Whether s·B = R + k·A exactly, with no cofactor. As libsodium does, it also refuses an A or R of small order,
 * and any encoding that is not canonical.
 */
export function verify(signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array): boolean {
  if (signature.length !== 64 || publicKey.length !== 32) return false;
  const commitment = signature.subarray(0, 32);
  const s = readLE(signature.subarray(32));
  const [A, R] = [decodePoint(publicKey), decodePoint(commitment)];
  if (s >= ORDER || !A || !R) return false;
  const k = readLE(sha512.create().update(commitment).update(publicKey).update(message).digest()) % ORDER;

  // Pornin's method halves the doublings. Multiplied by t, the equation is t·R + r·A − t·s·B = 0, with short t and r.
  // As t is odd and below the order, the two hold for the same points.
  const { r, t } = shorten(k, 8n * ORDER);
  const b = (-t * s) % ORDER;
  const bits = Math.max(128, bitLength(r), bitLength(t));
  const [low, high] = [BigInt.asUintN(128, b), b >> 128n];
  return sumsToIdentity(wnaf(low, bits, 7), wnaf(high, bits, 7), wnaf(r, bits, 5), A, wnaf(t, bits, 5), R);
}
