import { describe } from "vitest";
import { span, twoTo } from "../support/integers.js";
import { Random } from "../support/random.js";
import { testFixed } from "./suites/fresh.js";

const random = new Random("moduli");
const sign = (): bigint => random.pick([1n, -1n]);

const SHAPES: Record<string, (bits: number) => bigint> = {
  "a power of two plus or minus a short number": (bits) =>
    twoTo(bits) + sign() * random.ofBits(1 + random.int(bits / 2)),
  "a few powers of two": (bits) =>
    span(1, 4).reduce((m) => m + sign() * twoTo(random.int(bits - 3)), twoTo(bits) + sign()),
  "a short number times a power of two, plus or minus one": (bits) => (random.odd(10) << BigInt(bits)) + sign(),
  "a short number times a power of two": (bits) => random.odd(2 + random.int(30)) << BigInt(bits),
  "a repeated limb": (bits) => ((twoTo(24 * Math.ceil(bits / 24)) - 1n) / (twoTo(24) - 1n)) * (twoTo(23) + sign()),
};

describe.each(Object.entries(SHAPES))("%s", (_, shape) => {
  for (const i of span(1, 16)) {
    const modulus = shape(8 + random.int(i % 8 === 0 ? 800 : 300));
    testFixed({ modulus, wasm: i % 3 === 0, ...(i % 4 === 1 && { reduction: "barrett" }) }, 1);
  }
});
