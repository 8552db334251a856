// Ed25519 verification (RFC 8032): the bytes, the hash and the scalars. The curve is in formula.ts.
import { sha512 } from "@noble/hashes/sha2.js";
import { readLE, wnaf } from "../scalars.js";
import { combine, recoverX } from "./fast.js";

const P = 2n ** 255n - 19n;
const ORDER = 2n ** 252n + 27742317777372353535851937790883648493n;

/**
 * Whether s·B = R + k·A exactly, with no cofactor. As libsodium does, it also refuses an A or R of small order,
 * and any encoding that is not canonical.
 */
export function verify(signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array): boolean {
  if (signature.length !== 64 || publicKey.length !== 32) return false;
  const r = signature.subarray(0, 32);
  const s = readLE(signature.subarray(32));
  const y = BigInt.asUintN(255, readLE(publicKey));
  if (s >= ORDER || y >= P) return false;

  const root = recoverX(y);
  if (!root.usable) return false;
  // The key's top bit is the parity of x. This takes the other root, which gives −A.
  const x = Number(root.x & 1n) === publicKey[31]! >> 7 ? P - root.x : root.x;

  const k = readLE(sha512.create().update(r).update(publicKey).update(message).digest()) % ORDER;
  const point = combine(wnaf(s, 253, 8), wnaf(k, 253, 5), { x, y });
  return point.usable && (point.y | ((point.x & 1n) << 255n)) === readLE(r);
}
