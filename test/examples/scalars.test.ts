import { expect, test } from "vitest";
import { wnaf } from "../../examples/scalars.js";
import { span, twoTo } from "../support/integers.js";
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
