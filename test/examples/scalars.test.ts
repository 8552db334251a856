import { expect, test } from "vitest";
import { shorten } from "../../examples/ed25519/shorten.js";
import { splitter, wnaf, writeWnaf } from "../../examples/scalars.js";
import { bitLength, mod, span, twoTo } from "../support/integers.js";
import { Random } from "../support/random.js";

test.each([256, 253, 128, 64, 57])(
  "the non-adjacent form of %i bits adds up, and has small, odd, sparse digits",
  (bits) => {
    const random = new Random(bits);
    const sizes = [twoTo(bits) - 1n, 0n, 1n, twoTo(bits - 1), ...span(1, 20).map(() => random.ofBits(bits))];
    for (const width of [4, 5, 8]) {
      for (const k of sizes.flatMap((size) => [size, -size])) {
        // What an earlier call leaves behind must not show.
        wnaf(twoTo(256) - 1n, 256, width);
        const used = [...wnaf(k, bits, width).entries()].filter(([, digit]) => digit !== 0);
        expect(used.reduce((sum, [i, digit]) => sum + BigInt(digit) * twoTo(i), 0n)).toBe(k);
        expect(used.every(([, digit]) => digit & 1 && Math.abs(digit) < 2 ** (width - 1))).toBe(true);
        expect(used.slice(1).every(([i], previous) => i - used[previous][0] >= width)).toBe(true);
      }
    }
  },
);

test("digits go to their own entries of an interleaved array", () => {
  const random = new Random("interleaved");
  for (const k of [twoTo(128) - 1n, 1n - twoTo(128), twoTo(127) + 511n, ...span(1, 50).map(() => random.ofBits(128))]) {
    const digits = new Int8Array(3 * 129);
    writeWnaf(digits, 2, 3, k, 128, 8);
    expect(digits.reduce((sum, digit, i) => sum + BigInt(digit) * twoTo(Math.floor(i / 3)), 0n)).toBe(k);
    expect(digits.every((digit, i) => digit === 0 || (i % 3 === 2 && digit & 1 && Math.abs(digit) < 128))).toBe(true);
  }
});

test("a scalar of any size or sign splits into halves that fit 128 bits with their signs", () => {
  const random = new Random("split");
  const zz = 0xd201000000010000n ** 2n;
  const n = zz * zz - zz + 1n;
  const split = splitter(n, [zz, 1n], [-1n, zz - 1n]);
  const edges = [0n, zz / 2n, zz, n / 2n, n, twoTo(300)].flatMap((k) => [k - 1n, k, k + 1n, -k]);
  for (const k of [...edges, ...span(1, 200).map(() => random.below(n))]) {
    const [k0, k1] = split(k);
    expect(mod(k0 - k1 * zz - k, n)).toBe(0n);
    expect([k0, k1].map((half) => BigInt.asIntN(128, half))).toEqual([k0, k1]);
  }
});

test("shorten gives a fraction with an odd denominator, also where a quotient is huge", () => {
  const random = new Random("shorten");
  const n = 8n * (twoTo(252) + 27742317777372353535851937790883648493n);
  const size = (x) => bitLength(x < 0n ? -x : x);
  const usual = span(1, 200).map(() => random.below(n / 8n));
  const nearFractions = span(1, 140).flatMap((bits) => [twoTo(112 + bits), n / (8n + random.ofBits(bits))]);
  for (const k of [0n, 1n, n / 8n - 1n, ...nearFractions, ...usual]) {
    const { r, t } = shorten(k, n);
    expect([mod(r - t * k, n), t & 1n]).toEqual([0n, 1n]);
    expect(size(t)).toBeLessThanOrEqual(130);
    expect(size(r)).toBeLessThanOrEqual(usual.includes(k) ? 140 : 256);
  }
});
