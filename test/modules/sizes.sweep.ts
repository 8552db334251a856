import { describe, expect, test } from "vitest";
import { checkContexts, effortFor, FIXED_CHECKS } from "../support/checks/index.js";
import { power, span } from "../support/integers.js";
import { checkedIn, fresh, type Sized } from "../support/modules.js";
import { FAMILIES } from "./suites/boundaries.js";
import { checkedInSubject, FIXED_NAMES } from "./suites/checked-in.js";
import { testFixed, testSized } from "./suites/fresh.js";
import { contextModuli, randomOdd } from "./suites/moduli.js";

describe("checked-in modules, at length", () => {
  test.each(FIXED_NAMES)("every operation of %s is right", (name) => {
    const subject = checkedInSubject(name);
    for (const check of Object.values(FIXED_CHECKS)) check(subject, effortFor(subject.m, 25) + 1);
  });

  test.each(["bits256", "bits2048"])("%s is right for every kind of modulus", (name) => {
    const loaded = checkedIn<Sized>(name);
    for (const m of contextModuli(loaded.module.MAX_BITS, loaded.module.LIMB_BITS)) checkContexts(loaded, m, 3);
  });

  test("bits256 is right for a modulus of every length", () => {
    const loaded = checkedIn<Sized>("bits256");
    for (const bits of span(2, loaded.module.MAX_BITS)) checkContexts(loaded, randomOdd(bits) - BigInt(bits % 2), 1);
  });
});

describe("limb-count modules", () => {
  for (const limbs of span(1, 12)) testSized({ limbs });
  for (const limbs of [16, 23, 24, 25, 27, 29, 31]) testSized({ limbs }, 3);
  for (const limbs of [2, 5, 24]) testSized({ limbs, limbBits: 9 });
  testSized({ limbs: 1, limbBits: 12 });
  for (const bits of [2, 40, 256, 540, 600, 1024]) testSized({ bits, wasm: true }, bits > 256 ? 3 : 1);
});

describe("large moduli", () => {
  testFixed(FAMILIES["even barrett"](2048));
  testFixed({ ...FAMILIES["odd barrett"](1024), wasm: true });
  testFixed({ ...FAMILIES.solinas(1279), wasm: true });
  testFixed(FAMILIES.montgomery(4096));
  testFixed(FAMILIES.montgomery(16384));
});

test("a limb-count module for 2048 bits with --wasm is under 300 KB, and its packed binary runs", async () => {
  const { code, module } = await fresh<Sized>({ bits: 2048, wasm: true });
  const m = 3n ** 1291n + 2n;
  const context = module.createMontgomery(m);
  expect([context.backend(), context.modPow(m - 5n, 7n ** 40n)]).toEqual(["wasm", power(m - 5n, 7n ** 40n, m)]);
  expect(Buffer.byteLength(code)).toBeLessThan(300_000);
});
