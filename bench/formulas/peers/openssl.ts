/** Native code, through node:crypto. A public key is imported for each call, and the one secret key once. */
import { createPrivateKey, createPublicKey, diffieHellman, type KeyObject, verify } from "node:crypto";
import type { Exchange, Verify } from "../workloads.js";

const text = (bytes: Uint8Array): string => Buffer.from(bytes).toString("base64url");

const publicKeyOf = (crv: string, bytes: Uint8Array): KeyObject =>
  createPublicKey({ format: "jwk", key: { kty: "OKP", crv, x: text(bytes) } });

let privateKey: KeyObject | undefined;

export const x25519: Exchange = (scalar, u) => {
  privateKey ??= createPrivateKey({ format: "jwk", key: { kty: "OKP", crv: "X25519", x: "", d: text(scalar) } });
  return diffieHellman({ privateKey, publicKey: publicKeyOf("X25519", u) });
};

export const verifyEd25519: Verify = (signature, message, publicKey) =>
  verify(null, message, publicKeyOf("Ed25519", publicKey), signature);
