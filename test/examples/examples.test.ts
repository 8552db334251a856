import { execFileSync } from "node:child_process";
import * as crypto from "node:crypto";
import { join } from "node:path";
import { p256 as stockP256 } from "@noble/curves/nist.js";
import { secp256k1 as stockSecp256k1 } from "@noble/curves/secp256k1.js";
import { describe, expect, test } from "vitest";
import { publicKey, SECRET_BYTES, sharedSecret } from "../../examples/diffie-hellman.js";
import { p256, secp256k1 } from "../../examples/ecdsa.js";
import { verifyRsa } from "../../examples/rsa.js";
import { BASE_POINT, x25519 } from "../../examples/x25519.js";
import { bytesBE, fromBytesBE, span, twoTo } from "../support/integers.js";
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

describe("X25519", () => {
  const p = twoTo(255) - 19n;
  const encode = (u) => bytesBE(u, 32).reverse();
  const der = (prefix, bytes) => ({ key: Buffer.concat([Buffer.from(prefix, "hex"), bytes]), format: "der" });
  const byNode = (scalar, u) =>
    crypto.diffieHellman({
      privateKey: crypto.createPrivateKey({ ...der("302e020100300506032b656e04220420", scalar), type: "pkcs8" }),
      publicKey: crypto.createPublicKey({ ...der("302a300506032b656e032100", u), type: "spki" }),
    });

  test("agrees with node:crypto on random, extreme and non-canonical inputs", () => {
    const random = new Random("x25519");
    const nonCanonical = [p + 2n, p + 9n, twoTo(255) - 1n, twoTo(255) + 9n, twoTo(256) - 1n];
    const points = [BASE_POINT, ...[2n, twoTo(254), p - 2n, ...nonCanonical].map(encode)];
    for (const u of [...points, ...span(1, 20).map(() => random.bytes(32))]) {
      for (const scalar of [new Uint8Array(32), new Uint8Array(32).fill(255), random.bytes(32)]) {
        expect(Buffer.from(x25519(scalar, u))).toEqual(byNode(scalar, u));
      }
    }
  });

  test("gives zeros for a point of small order", () => {
    for (const u of [0n, 1n, p - 1n, p, p + 1n]) expect(x25519(encode(12345n), encode(u))).toEqual(new Uint8Array(32));
  });

  test("leaves its arguments alone, and refuses other lengths", () => {
    const bytes = Buffer.alloc(32, 255);
    x25519(bytes, bytes);
    expect(bytes).toEqual(Buffer.alloc(32, 255));
    expect(() => x25519(bytes, bytes.subarray(1))).toThrow(RangeError);
  });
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
    x25519: /^Alice: ([0-9a-f]{64})\nBob: +\1\n$/,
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
