import { createHash } from "node:crypto";
import { ED25519_TORSION_SUBGROUP, ed25519 } from "@noble/curves/ed25519.js";
import sodium from "libsodium-wrappers";
import { describe, expect, test } from "vitest";
import { bytesBE, fromBytesBE, span, twoTo } from "../support/integers.js";
import { Random } from "../support/random.js";
import { FORMS, loadExample } from "./forms.js";

await sodium.ready;

const { Point } = ed25519;
const { p, n } = Point.CURVE();
const encode = (x) => bytesBE(x, 32).reverse();
const decode = (bytes) => fromBytesBE(bytes.toReversed());
const random = new Random("ed25519");
const TORSION = ED25519_TORSION_SUBGROUP.map((hex) => Point.fromHex(hex));
const times = (k) => Point.BASE.multiplyUnsafe(k);

/** Signs with the secret a and the nonce r, under these encodings of A and R. */
function forge(a, r, publicKey, commitment, message = random.bytes(8)) {
  const k = decode(createHash("sha512").update(commitment).update(publicKey).update(message).digest());
  return [Buffer.concat([commitment, encode((r + k * a) % n)]), message, publicKey];
}

const honest = (a, r, message) => forge(a, r, times(a).toBytes(), times(r).toBytes(), message);
const flip = (bytes, bit) => bytes.map((byte, i) => (i === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte));

const VALID = [
  ...[0, 1, 63, 64, 200].map((length) => honest(random.below(n), random.below(n), random.bytes(length))),
  // With A = ±B, the sum meets its own addends.
  ...[1n, 2n, n - 1n].flatMap((a) => [1n, n - 1n].map((r) => honest(a, r))),
];

const [signature, message, publicKey] = VALID[1];
const withS = (s) => [Buffer.concat([signature.subarray(0, 32), encode(s)]), message, publicKey];
const INVALID = {
  "a changed bit": [
    ...[0, 254, 255, 256, 500].map((bit) => [flip(signature, bit), message, publicKey]),
    [signature, flip(message, 0), publicKey],
    ...[0, 1, 2, 3, 255].map((bit) => [signature, message, flip(publicKey, bit)]),
  ],
  "s out of range, or extreme": [decode(signature.subarray(32)) + n, 0n, n - 1n, n, twoTo(256) - 1n].map(withS),
  "a key of small order": TORSION.map((point) => forge(0n, 5n, point.toBytes(), times(5n).toBytes())),
  "R of small order": TORSION.map((point) => forge(5n, 0n, times(5n).toBytes(), point.toBytes())),
  "a non-canonical identity": [p + 1n, twoTo(255) + 1n]
    .map(encode)
    .flatMap((identity) => [
      forge(0n, 5n, identity, times(5n).toBytes()),
      forge(5n, 0n, times(5n).toBytes(), identity),
    ]),
};

/** These hold only if k times the key's small part cancels that of R. */
const MIXED_ORDER = TORSION.flatMap((small) =>
  span(1, 4).map((i) => forge(7n, 9n, times(7n).add(small).toBytes(), times(9n).add(TORSION[i]).toBytes())),
);

describe.each(FORMS)("Ed25519 as %s", async (form) => {
  const { verify } = await loadExample("ed25519/index.ts", form);
  const verdicts = (one) => [verify(...one), sodium.crypto_sign_verify_detached(...one)];

  test("accepts valid signatures, as libsodium does", () => {
    for (const one of VALID) expect(verdicts(one)).toEqual([true, true]);
  });

  test.each(Object.entries(INVALID))("refuses %s, as libsodium does", (_, cases) => {
    for (const one of cases) expect(verdicts(one)).toEqual([false, false]);
  });

  test("agrees with libsodium on points of mixed order", () => {
    const all = MIXED_ORDER.map(verdicts);
    for (const [ours, theirs] of all) expect(ours).toBe(theirs);
    expect(new Set(all.flat())).toEqual(new Set([true, false]));
  });

  test("refuses other lengths", () => {
    expect(verify(signature.subarray(1), message, publicKey)).toBe(false);
    expect(verify(signature, message, Buffer.concat([publicKey, Buffer.of(0)]))).toBe(false);
  });
});
