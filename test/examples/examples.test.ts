import { execFileSync } from "node:child_process";
import * as crypto from "node:crypto";
import { join } from "node:path";
import { p256 as stockP256 } from "@noble/curves/nist.js";
import { secp256k1 as stockSecp256k1 } from "@noble/curves/secp256k1.js";
import { describe, expect, test } from "vitest";
import { publicKey, SECRET_BYTES, sharedSecret } from "../../examples/diffie-hellman.js";
import { p256, secp256k1 } from "../../examples/ecdsa.js";
import { verifyRsa } from "../../examples/rsa.js";
import { bytesBE, fromBytesBE } from "../support/integers.js";
import { ROOT } from "../support/modules.js";
import { Random } from "../support/random.js";

const message = Buffer.from("a message");
const otherMessage = Buffer.from("another message");

describe("Diffie-Hellman", () => {
  const prime = crypto.getDiffieHellman("modp14").getPrime();

  test("gives the public key and the shared secret that node:crypto does", () => {
    const random = new Random("dh");
    const [ours, theirs] = [random.bytes(SECRET_BYTES), random.bytes(SECRET_BYTES)];
    const peer = crypto.createDiffieHellman(prime, 2);
    peer.setPrivateKey(theirs);
    const theirKey = bytesBE(fromBytesBE(peer.generateKeys()), 256);
    expect(publicKey(theirs)).toEqual(theirKey);
    expect(Buffer.from(sharedSecret(ours, theirKey))).toEqual(peer.computeSecret(publicKey(ours)));
  });

  test("refuses the keys 0, 1, p − 1 and p", () => {
    const p = fromBytesBE(prime);
    for (const key of [0n, 1n, p - 1n, p]) {
      expect(() => sharedSecret(Uint8Array.of(5), bytesBE(key, 256))).toThrow(RangeError);
    }
  });
});

test.each([
  [1024, 3],
  [2048, 65537],
])("RSA-%i with e = %i accepts node:crypto's signature and nothing else", (modulusLength, publicExponent) => {
  const keys = crypto.generateKeyPairSync("rsa", { modulusLength, publicExponent });
  const key = keys.publicKey.export({ format: "jwk" });
  const signature = crypto.sign("sha256", message, keys.privateKey);
  expect(verifyRsa(key, message, signature)).toBe(true);
  expect(verifyRsa(key, otherMessage, signature)).toBe(false);
  const flipped = bytesBE(fromBytesBE(signature) ^ 1n, signature.length);
  for (const wrong of [flipped, signature.subarray(1), Buffer.alloc(signature.length, 0xff)]) {
    expect(verifyRsa(key, message, wrong)).toBe(false);
  }
});

describe.each([
  ["secp256k1", secp256k1, stockSecp256k1],
  ["prime256v1", p256, stockP256],
])("ECDSA on %s", (namedCurve, curve, stock) => {
  test("makes the keys and signatures of stock noble", () => {
    const secretKey = new Random(namedCurve).bytes(32);
    expect(curve.getPublicKey(secretKey)).toEqual(stock.getPublicKey(secretKey));
    expect(curve.sign(message, secretKey)).toEqual(stock.sign(message, secretKey));
  });

  test("verifies node:crypto's signature for its message only", () => {
    const keys = crypto.generateKeyPairSync("ec", { namedCurve });
    const point = keys.publicKey.export({ format: "der", type: "spki" }).subarray(-65);
    const signature = crypto.sign("sha256", message, { key: keys.privateKey, dsaEncoding: "ieee-p1363" });
    expect(curve.verify(signature, message, point, { lowS: false })).toBe(true);
    expect(curve.verify(signature, otherMessage, point, { lowS: false })).toBe(false);
  });
});

describe("as scripts", () => {
  const OUTPUTS = {
    "diffie-hellman": /^Same secret.*: true\n$/,
    rsa: /^Signature.*: true\n$/,
    ecdsa: /^secp256k1.*: true\np256.*: true\n$/,
  };
  const env = { ...process.env, FORCE_COLOR: "0" };
  const run = (...args) =>
    execFileSync(process.execPath, ["--import", "tsx", ...args], { cwd: ROOT, env, encoding: "utf8" });

  test.each(Object.entries(OUTPUTS))("%s runs and reports success", (name, output) => {
    expect(run(join("examples", `${name}.ts`))).toMatch(output);
  });

  test("importing an example prints nothing", () => {
    const imports = Object.keys(OUTPUTS).map((name) => `import "./examples/${name}.ts";`);
    expect(run("--input-type=module", "--eval", imports.join(""))).toBe("");
  });
});
