// RSA signature verification, with a modulus that arrives at run time. Run it with `npx tsx examples/rsa.ts`.
import { createHash, generateKeyPairSync, type JsonWebKey, sign } from "node:crypto";
import { createMontgomery } from "../generated/bits2048.js";
import { isMain } from "./is-main.js";

/** The DER that precedes a SHA-256 digest in a signature (RFC 8017, section 9.2). */
const DIGEST_INFO = Buffer.from("3031300d060960864801650304020105000420", "hex");

function toBigInt(bytes: Uint8Array): bigint {
  return BigInt(`0x0${Buffer.from(bytes).toString("hex")}`);
}

/** 00 01 FF … FF 00, then the digest with its prefix. */
function padded(message: Uint8Array, length: number): Buffer {
  const tail = Buffer.concat([Buffer.of(0), DIGEST_INFO, createHash("sha256").update(message).digest()]);
  return Buffer.concat([Buffer.of(0, 1), Buffer.alloc(length - tail.length - 2, 0xff), tail]);
}

/** Checks an RSASSA-PKCS1-v1_5 signature with SHA-256, for a public key of up to 2048 bits. */
export function verifyRsa({ n, e }: JsonWebKey, message: Uint8Array, signature: Uint8Array): boolean {
  if (n === undefined || e === undefined) throw new TypeError("the key must be an RSA JWK, with n and e");
  const context = createMontgomery(toBigInt(Buffer.from(n, "base64url")));
  const s = toBigInt(signature);
  if (signature.length !== context.BYTES || s >= context.MODULUS) return false;
  // Everything here is public, so variable time is fine.
  return context.modPowVartime(s, Buffer.from(e, "base64url")) === toBigInt(padded(message, context.BYTES));
}

if (isMain(import.meta.url)) {
  const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const message = Buffer.from("hello");
  const signature = sign("sha256", message, privateKey);
  console.log("Signature by node:crypto verifies:", verifyRsa(publicKey.export({ format: "jwk" }), message, signature));
}
