import { describe, expect, test } from "vitest";
import { startChain } from "../support/checks/chain.js";
import { checkExhaustively } from "../support/checks/exhaustive.js";
import { checkContexts, subjectsFor } from "../support/checks/index.js";
import { span, twoTo } from "../support/integers.js";
import { checkedIn, type Sized } from "../support/modules.js";
import { contextModuli, randomEven, randomOdd } from "./suites/moduli.js";

const small = checkedIn<Sized>("bits256");
const large = checkedIn<Sized>("bits2048");

describe("generated/bits256", () => {
  const { MAX_BITS, LIMB_BITS } = small.module;

  test.each(contextModuli(MAX_BITS, LIMB_BITS))("every operation is right modulo %s", (m) =>
    checkContexts(small, m, 1),
  );

  test("every pair of residues is right for every modulus up to 24", () => {
    for (const m of span(2, 24)) for (const s of subjectsFor(small, BigInt(m))) checkExhaustively(s, false);
  });
});

describe("generated/bits2048", () => {
  const { MAX_BITS } = large.module;

  test.each([
    ["2", 2n],
    ["3", 3n],
    ["a power of two", twoTo(MAX_BITS - 1)],
    ["a number that fills MAX_BITS", randomOdd(MAX_BITS)],
  ])("every operation is right modulo %s", (_, m) => checkContexts(large, m, 1));
});

describe.each([
  ["bits256", small, 200],
  ["bits2048", large, 30],
])("generated/%s", (_, loaded, steps) => {
  const { MAX_BITS, createBarrett, createMontgomery } = loaded.module;

  test("many contexts can take turns, and wiping one leaves the others alone", () => {
    const moduli = [2, 30, 100, 200, MAX_BITS].flatMap((bits) => [randomOdd(bits), randomEven(bits)]);
    const subjects = moduli.flatMap((m) => subjectsFor(loaded, m));
    const chains = subjects.map(startChain);
    for (const step of span(1, steps)) {
      for (const advance of chains) advance();
      subjects[step % subjects.length].field.wipe();
    }
  });

  test("a context has no square roots, even for a prime", () => {
    expect(Object.keys(createMontgomery(97n)).filter((name) => /sqrt|isSquare/i.test(name))).toEqual([]);
  });

  test("Montgomery with an even modulus is refused, with the remedy", () => {
    for (const m of [2n, 10n]) {
      expect(() => createMontgomery(m)).toThrow(RangeError);
      expect(() => createMontgomery(m)).toThrow(/must be odd.*createBarrett/);
    }
  });

  test.each([createMontgomery, createBarrett])("%o refuses a modulus out of range or of another type", (create) => {
    for (const m of [-3n, 0n, 1n, twoTo(MAX_BITS), twoTo(MAX_BITS) + 1n]) {
      expect(() => create(m)).toThrow(RangeError);
      expect(() => create(m)).toThrow(`below 2^${MAX_BITS}`);
    }
    expect(() => create(twoTo(MAX_BITS) + 1n)).toThrow(`--bits ${MAX_BITS + 1}`);
    for (const m of [97, "97", null, undefined]) expect(() => create(m as never)).toThrow(TypeError);
  });
});
