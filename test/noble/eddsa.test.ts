import { createPrivateKey, createPublicKey, sign } from "node:crypto";
import { eddsa, edwards } from "@noble/curves/abstract/edwards.js";
import { ed448 } from "@noble/curves/ed448.js";
import { ED25519_TORSION_SUBGROUP, ed25519 } from "@noble/curves/ed25519.js";
import { sha512 } from "@noble/hashes/sha2.js";
import { shake256 } from "@noble/hashes/sha3.js";
import { describe, expect, test } from "vitest";
import * as curve448Fp from "../../generated/curve448-fp.js";
import * as curve25519Fp from "../../generated/curve25519-fp.js";
import * as curve25519Fr from "../../generated/curve25519-fr.js";
import { bigintField, ED448_OPTIONS, ED25519_OPTIONS } from "../../generator/noble/index.js";

const bytesFor = (label, dkLen) => shake256(new TextEncoder().encode(label), { dkLen });

const Point25519 = edwards(ed25519.Point.CURVE(), {
  Fp: bigintField(curve25519Fp, { isLE: true }),
  Fn: bigintField(curve25519Fr, { isLE: true }),
});
const Point448 = edwards(ed448.Point.CURVE(), {
  Fp: bigintField(curve448Fp, { isLE: true, BITS: 456 }),
  Fn: ed448.Point.Fn,
});
const our25519 = eddsa(Point25519, sha512, ED25519_OPTIONS);
const our448 = eddsa(Point448, (data) => shake256(data, { dkLen: 114 }), ED448_OPTIONS);

describe.each([
  ["Ed25519", our25519, ed25519, "302e020100300506032b657004220420"],
  ["Ed448", our448, ed448, "3047020100300506032b6571043b0439"],
])("%s", (_, curve, stock, pkcs8Prefix) => {
  test("gives the keys and signatures of node:crypto and of stock noble", () => {
    for (let round = 0; round < 6; round++) {
      const secret = bytesFor(`secret ${round}`, stock.lengths.secretKey);
      const message = bytesFor("message", 40 * round);
      const der = Buffer.concat([Buffer.from(pkcs8Prefix, "hex"), secret]);
      const key = createPrivateKey({ key: der, format: "der", type: "pkcs8" });
      const publicKey = curve.getPublicKey(secret);
      const signature = curve.sign(message, secret);
      expect(Buffer.from(publicKey).toString("base64url")).toBe(createPublicKey(key).export({ format: "jwk" }).x);
      expect(Buffer.from(signature)).toEqual(sign(null, message, key));
      expect(signature).toEqual(stock.sign(message, secret));
      expect(curve.verify(signature, message, publicKey)).toBe(true);
      expect(curve.verify(signature, secret, publicKey)).toBe(false);
    }
  });
});

test("Ed25519 judges keys of small order as stock noble does", () => {
  const keys = ED25519_TORSION_SUBGROUP.map((hex) => Buffer.from(hex, "hex"));
  const verdicts = (curve, options) =>
    keys.map((key) => curve.verify(Buffer.concat([key, Buffer.alloc(32)]), key, key, options));
  for (const options of [undefined, { zip215: false }]) {
    expect(verdicts(our25519, options)).toEqual(verdicts(ed25519, options));
  }
});

test("Ed448 binds a context as stock noble does", () => {
  const [secret, message, context] = [bytesFor("secret", 57), bytesFor("message", 9), bytesFor("context", 255)];
  expect(our448.sign(message, secret, { context })).toEqual(ed448.sign(message, secret, { context }));
  expect(() => our448.sign(message, secret, { context: new Uint8Array(256) })).toThrow("at most 255 bytes");
});
