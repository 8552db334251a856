import { secp256k1 } from "@noble/curves/secp256k1.js";
import * as tiny from "tiny-secp256k1";
import { describe, expect, test } from "vitest";
import { bytesBE, inverse, mod, power, span, twoTo } from "../support/integers.js";
import { Random } from "../support/random.js";
import { FORMS, loadExample } from "./forms.js";

const { Point } = secp256k1;
const { p, n } = Point.CURVE();
const G = Point.BASE;
const LAMBDA = power(3n, (n - 1n) / 3n, n);
const random = new Random("secp256k1");
const words = (...xs) => Buffer.concat(xs.map((x) => bytesBE(x, 32)));
const key = (prefix, ...xs) => Buffer.concat([Buffer.of(prefix), words(...xs)]);
const over = (x, y) => mod(x * inverse(y, n), n);

/** The signature and hash whose check computes u·G + v·Q, and compares it with r. */
function checking(u, v, Q, r = G.multiplyUnsafe(u).add(Q.multiplyUnsafe(v)).x % n) {
  const s = over(r, v);
  return [words(r, s), words((u * s) % n), Q.toBytes()];
}

/** One whose sum is R. */
const reaching = (R, r) => checking(1n, 1n, R.subtract(G), r);

/** The first point with at least this x. */
const pointFrom = (x) => (tiny.isPoint(key(2, x)) ? Point.fromBytes(key(2, x)) : pointFrom(x + 1n));

const [small, large] = [pointFrom(1n), pointFrom(n + 1n)];
const SCALARS = [1n, n - 1n, n >> 1n, twoTo(128) - 1n, LAMBDA, n - LAMBDA];
const VALID = {
  "random signatures under both kinds of key": span(1, 8).map((i) => {
    const [secret, hash] = [random.bytes(32), random.bytes(32)];
    return [tiny.sign(hash, secret), hash, tiny.pointFromScalar(secret, i % 2 === 0)];
  }),
  "hashes of 0, n and more": [0n, n, twoTo(256) - 1n].map((z) => {
    const secret = random.bytes(32);
    return [tiny.sign(words(z), secret), words(z), tiny.pointFromScalar(secret)];
  }),
  "extreme scalars": SCALARS.map((k) => checking(k, k, small)),
  "a doubling inside an addition": SCALARS.map((k) => checking(k, k, G)),
  "infinity on the way": [checking(twoTo(100) + 1n, twoTo(100), G.negate())],
  "an x of n or more": [reaching(large, large.x - n)],
};

const [signature, hash, publicKey] = checking(5n, 7n, small);
const [r, s] = [signature.subarray(0, 32), signature.subarray(32)];
const INVALID = {
  "another hash, key, r or s": [
    [signature, words(1n), publicKey],
    [signature, hash, small.negate().toBytes()],
    [Buffer.concat([s, r]), hash, publicKey],
  ],
  "r or s out of range": [
    ...[0n, n, twoTo(256) - 1n].flatMap((x) => [
      [Buffer.concat([words(x), s]), hash, publicKey],
      [Buffer.concat([r, words(x)]), hash, publicKey],
    ]),
    // Both would be valid modulo n.
    reaching(large, large.x),
    [words(small.x, small.x + n), ...reaching(small, small.x).slice(1)],
  ],
  "a sum of infinity": SCALARS.map((k) => checking(k, n - k, G, 1n)),
  "an r + n that is x only modulo p": [reaching(small, small.x + p - n)],
  "a key that is not canonical, or not on the curve": [
    key(publicKey[0], small.x + p),
    key(4, small.x + p, small.y),
    key(4, small.x, small.y + 1n),
    key(4, 0n, 0n),
    key(2, 0n),
    key(4, small.x),
    key(publicKey[0], small.x, small.y),
    Buffer.of(0),
  ].map((wrong) => [signature, hash, wrong]),
  "other lengths": [
    [signature.subarray(1), hash, publicKey],
    [signature, hash.subarray(1), publicKey],
  ],
};

/** It throws on what it cannot parse. */
function byTiny([signature, hash, publicKey]) {
  try {
    return tiny.verify(hash, publicKey, signature);
  } catch {
    return false;
  }
}

describe.each(FORMS)("secp256k1 as %s", async (form) => {
  const { verify } = await loadExample("secp256k1/index.ts", form);

  test.each(Object.entries(VALID))("accepts %s, as tiny-secp256k1 does", (_, cases) => {
    for (const one of cases) expect([verify(...one), byTiny(one)]).toEqual([true, true]);
  });

  test.each(Object.entries(INVALID))("refuses %s, as tiny-secp256k1 does", (_, cases) => {
    for (const one of cases) expect([verify(...one), byTiny(one)]).toEqual([false, false]);
  });
});
