// ECDSA verification on secp256k1: the bytes and the scalars. The curve is in formula.ts.
import { modInv, MODULUS as ORDER } from "../../generated/secp256k1-fr.js";
import { readBE, wnaf } from "../scalars.js";
import { isOnCurve, recoverY, sumHasX } from "./fast.js";
import type { Affine } from "./formula.js";

const P = 2n ** 256n - 2n ** 32n - 977n;

// Two short vectors (a, b) with a + b·λ ≡ 0 modulo the order.
const [A1, B1] = [0x3086d221a7d46bcde86c90e49284eb15n, -0xe4437ed6010e88286f547fa90abfe4c3n];
const [A2, B2] = [0x114ca50f7a8e2f3f657c1108d9d44cfd8n, A1];
const HALF_ORDER = ORDER / 2n;

/** The digits of k0 and k1, each below 2^128 in size, with k ≡ k0 + k1·λ. That halves the doublings. */
function split(k: bigint, width: number): [Int8Array, Int8Array] {
  const c1 = (B2 * k + HALF_ORDER) / ORDER;
  const c2 = (HALF_ORDER - B1 * k) / ORDER;
  return [wnaf(k - c1 * A1 - c2 * A2, 128, width), wnaf(-c1 * B1 - c2 * B2, 128, width)];
}

/** A compressed or uncompressed point of SEC 1. */
function decodePoint(bytes: Uint8Array): Affine | undefined {
  const compressed = bytes.length === 33 && (bytes[0] === 2 || bytes[0] === 3);
  if (!compressed && !(bytes.length === 65 && bytes[0] === 4)) return undefined;
  const x = readBE(bytes.subarray(1, 33));
  if (x >= P) return undefined;
  if (compressed) {
    const { y, exists } = recoverY(x);
    return exists ? { x, y: Number(y & 1n) === (bytes[0]! & 1) ? y : P - y } : undefined;
  }
  const y = readBE(bytes.subarray(33));
  return y < P && isOnCurve({ x, y }) ? { x, y } : undefined;
}

/** Whether the 64 bytes r ‖ s sign this 32-byte hash. Like SEC 1, and unlike Bitcoin, it accepts s above half the order. */
export function verify(signature: Uint8Array, hash: Uint8Array, publicKey: Uint8Array): boolean {
  if (signature.length !== 64 || hash.length !== 32) return false;
  const r = readBE(signature.subarray(0, 32));
  const s = readBE(signature.subarray(32));
  if (r === 0n || r >= ORDER || s === 0n || s >= ORDER) return false;
  const q = decodePoint(publicKey);
  if (!q) return false;

  const w = modInv(s);
  // r is x modulo the order, which is a little below P.
  const xs = [r, r + ORDER < P ? r + ORDER : r] as const;
  return sumHasX(...split((readBE(hash) * w) % ORDER, 8), ...split((r * w) % ORDER, 5), q, xs);
}
