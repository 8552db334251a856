// Diffie-Hellman in the 2048-bit group of RFC 3526. Run it with `npx tsx examples/diffie-hellman.ts`.
import { getDiffieHellman, randomBytes } from "node:crypto";
import * as group from "../generated/modp2048.js";
import { isMain } from "./is-main.js";

export const SECRET_BYTES = 32;

const generator: group.FixedBase = group.fixedBase(group.fromBigInt(2n), 8 * SECRET_BYTES);

/** 2^secret, as 256 big-endian bytes. */
export function publicKey(secret: Uint8Array): Uint8Array {
  const key = group.create();
  generator.pow(key, secret);
  return group.toBytesBE(key);
}

/**
 * theirKey^secret, as 256 big-endian bytes.
 * @throws RangeError unless the key has 256 bytes and 1 < theirKey < p − 1
 */
export function sharedSecret(secret: Uint8Array, theirKey: Uint8Array): Uint8Array {
  const key = group.fromBytesBE(theirKey);
  const value = group.toBigInt(key);
  if (value < 2n || value > group.MODULUS - 2n) throw new RangeError("theirKey must be from 2 to p - 2");
  group.pow(key, key, secret);
  const shared = group.toBytesBE(key);
  group.wipe(key);
  return shared;
}

if (isMain(import.meta.url)) {
  const secret = randomBytes(SECRET_BYTES);
  const peer = getDiffieHellman("modp14");
  const peerKey = Buffer.from(peer.generateKeys("hex").padStart(2 * group.BYTES, "0"), "hex");
  const agree = peer.computeSecret(publicKey(secret)).equals(sharedSecret(secret, peerKey));
  console.log("Same secret as node:crypto:", agree);
}
