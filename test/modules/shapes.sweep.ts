import { describe } from "vitest";
import { span, twoTo } from "../support/integers.js";
import { FAMILIES, FAMILY_NAMES } from "./suites/boundaries.js";
import { PRIMES, PSEUDOPRIMES } from "./suites/cases.js";
import { testComposite, testFixed } from "./suites/fresh.js";

describe("small moduli", () => {
  for (const m of [...span(2, 17), 31, 32, 97, 105, 255, 256].map(BigInt)) {
    testFixed({ modulus: m, reduction: "barrett" });
    if (m % 2n === 1n) testFixed({ modulus: m, reduction: "montgomery" });
  }
  for (const m of [2n, 3n, 4n, 7n, 31n, 127n, 256n, 257n]) testFixed({ modulus: m, reduction: "solinas" });
  for (const m of [2n, 3n, 4n, 97n]) testFixed({ modulus: m, wasm: true });
});

describe("powers of two and of the radix, and their neighbours", () => {
  for (const k of [23, 24, 25, 26, 48, 50, 52, 64, 96, 240, 256, 576]) {
    for (const offset of [-1n, 0n, 1n]) {
      const modulus = twoTo(k) + offset;
      testFixed({ modulus, reduction: "barrett" });
      testFixed({ modulus, reduction: "solinas" });
      if (offset !== 0n) testFixed({ modulus, reduction: "montgomery" });
    }
  }
  for (const modulus of ["2^58", "2^58 - 1", "2^60 + 1", "2^261", "2^609 - 1"]) testFixed({ modulus, wasm: true });
});

describe("sparse moduli under Solinas reduction", () => {
  const sparse = ["goldilocks", "p384-fp", "p521-fp", "curve448-fp", "2^192 - 2^64 - 1", "2^255 + 95", "2^200 - 6"];
  for (const modulus of sparse) testFixed({ modulus, reduction: "solinas" });
});

describe("explicit limb widths", () => {
  for (const limbBits of span(8, 24)) {
    for (const [i, family] of FAMILY_NAMES.entries()) {
      testFixed({ ...FAMILIES[family]((2 + ((limbBits + i) % 4)) * limbBits - i), limbBits });
    }
  }
  for (const family of FAMILY_NAMES) testFixed({ ...FAMILIES[family](256), limbBits: 8, wasm: true });
});

describe.each(Object.entries(PRIMES))("primes: %s", (_, primes) => {
  for (const modulus of primes) testFixed({ modulus }, 8);
  testFixed({ modulus: primes[1], reduction: "barrett", wasm: true });
});

describe.each(Object.entries(PSEUDOPRIMES))("pseudoprimes: %s", (_, composites) => {
  for (const m of composites) testComposite(m);
});
