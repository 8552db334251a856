// ECDSA verification on secp256k1: the bytes and the scalars. The curve is in formula.ts.
import { fromBigInt, invVartime, MODULUS as ORDER, toBigInt } from "../../generated/secp256k1-fr.js";
import { readBE, splitter, writeWnaf } from "../scalars.js";
import { isOnCurve, recoverY, sumHasX } from "./fast.js";
import type { Affine } from "./formula.js";

const P = 2n ** 256n - 2n ** 32n - 977n;

const split = splitter(
  ORDER,
  [0x3086d221a7d46bcde86c90e49284eb15n, -0xe4437ed6010e88286f547fa90abfe4c3n],
  [0x114ca50f7a8e2f3f657c1108d9d44cfd8n, 0x3086d221a7d46bcde86c90e49284eb15n],
);

/** Kept between calls: a new one would cost as much as filling it. */
const digits = new Int8Array(4 * 129);

/** A compressed or uncompressed point of SEC 1. */
function decodePoint(bytes: Uint8Array): Affine | undefined {
  const compressed = bytes.length === 33 && (bytes[0] === 2 || bytes[0] === 3);
  if (!compressed && !(bytes.length === 65 && bytes[0] === 4)) return undefined;
  const x = readBE(bytes, 1, 33);
  if (x >= P) return undefined;
  if (compressed) {
    const { y, exists } = recoverY(x);
    return exists ? { x, y: Number(y & 1n) === (bytes[0]! & 1) ? y : P - y } : undefined;
  }
  const y = readBE(bytes, 33);
  return y < P && isOnCurve({ x, y }) ? { x, y } : undefined;
}

/** Whether the 64 bytes r ‖ s sign this 32-byte hash. Like SEC 1, and unlike Bitcoin, it accepts s above half the order. */
export function verify(signature: Uint8Array, hash: Uint8Array, publicKey: Uint8Array): boolean {
  if (signature.length !== 64 || hash.length !== 32) return false;
  const r = readBE(signature, 0, 32);
  const s = readBE(signature, 32);
  if (r === 0n || r >= ORDER || s === 0n || s >= ORDER) return false;
  const q = decodePoint(publicKey);
  if (!q) return false;

  const inverse = fromBigInt(s);
  invVartime(inverse, inverse);
  const w = toBigInt(inverse);
  const u = (readBE(hash) * w) % ORDER;
  const [q0, q1] = split((r * w) % ORDER);
  digits.fill(0);
  writeWnaf(digits, 0, 4, BigInt.asUintN(128, u), 128, 8);
  writeWnaf(digits, 1, 4, u >> 128n, 128, 8);
  writeWnaf(digits, 2, 4, q0, 128, 5);
  writeWnaf(digits, 3, 4, q1, 128, 5);
  // r is x modulo the order, which is a little below P.
  return sumHasX(digits, q, r) || (r + ORDER < P && sumHasX(digits, q, r + ORDER));
}
