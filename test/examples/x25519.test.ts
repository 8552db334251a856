import sodium from "libsodium-wrappers";
import { describe, expect, test } from "vitest";
import { ladder } from "../../examples/x25519/formula.js";
import { bytesBE, fromBytesBE, span, twoTo } from "../support/integers.js";
import { Random } from "../support/random.js";
import { FORMS, loadExample } from "./forms.js";

await sodium.ready;

const p = twoTo(255) - 19n;
const encode = (u) => bytesBE(u, 32).reverse();
const decode = (bytes) => fromBytesBE(bytes.toReversed());

const ORDER_8 = [
  0xb8495f16056286fdb1329ceb8d09da6ac49ff1fae35616aeb8413b7c7aebe0n,
  0x57119fd0dd4e22d8868e1c58c45c44045bef839c55b1d0b1248c50a3bc959c5fn,
];

/** The example calls `ladderInto`, which the source does not have. */
const plain = (scalar, u) => encode(ladder(scalar, decode(u) % twoTo(255)));

describe.each(FORMS)("X25519 as %s", async (form) => {
  const x25519 = form === "bigint" ? plain : (await loadExample("x25519/index.ts", form)).x25519;

  test("agrees with libsodium on random, extreme and non-canonical inputs", () => {
    const random = new Random("x25519");
    const nonCanonical = [p + 2n, p + 9n, twoTo(255) - 1n, twoTo(255) + 9n, twoTo(256) - 1n];
    const points = [9n, 2n, twoTo(254), p - 2n, ...nonCanonical].map(encode);
    for (const u of [...points, ...span(1, 4).map(() => random.bytes(32))]) {
      for (const scalar of [new Uint8Array(32), new Uint8Array(32).fill(255), random.bytes(32)]) {
        expect(x25519(scalar, u)).toEqual(sodium.crypto_scalarmult(scalar, u));
      }
    }
  });

  test("gives zeros for each point of small order, which libsodium refuses", () => {
    for (const u of [0n, 1n, p - 1n, p, p + 1n, ...ORDER_8].map(encode)) {
      expect(() => sodium.crypto_scalarmult(encode(12345n), u)).toThrow();
      expect(x25519(encode(12345n), u)).toEqual(new Uint8Array(32));
    }
  });

  test.skipIf(form === "bigint")("leaves its arguments alone, and refuses other lengths", () => {
    const bytes = Buffer.alloc(32, 255);
    x25519(bytes, bytes);
    expect(bytes).toEqual(Buffer.alloc(32, 255));
    expect(() => x25519(bytes, bytes.subarray(1))).toThrow(RangeError);
    expect(() => x25519(bytes.subarray(1), bytes)).toThrow(RangeError);
  });
});
