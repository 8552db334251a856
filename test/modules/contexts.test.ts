import { describe, expect, test } from "vitest";
import { startChain } from "../support/checks/chain.js";
import { checkExhaustively } from "../support/checks/exhaustive.js";
import { checkContexts, subjectsFor } from "../support/checks/index.js";
import { inverse, span, twoTo } from "../support/integers.js";
import { checkedIn, load, type Sized } from "../support/modules.js";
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

  test("any operation may be the first that needs the rest of a context's constants", () => {
    const m = randomOdd(MAX_BITS - 5);
    const x = m - 3n;
    const firsts = [
      [(F, a) => F.add(a, a, a), m - 6n],
      [(F, a) => F.mulSmall(a, a, -5), 15n],
      [(F, a) => F.dot(a, [a, a], [a, a]), 18n],
      [(F, a) => F.select(a, Number(F.equals(a, a)), a, F.one()), 1n],
      [(F, a) => F.copy(a, F.fromBytesBE(F.toBytesBE(a))), x],
      [(F, a) => F.inv(a, a), inverse(x, m) ?? 0n],
    ];
    for (const [first, expected] of firsts) {
      const context = createMontgomery(m);
      const a = context.fromBigInt(x);
      first(context, a);
      expect(context.toBigInt(a)).toBe(expected);
    }
  });

  test("the constants are plain properties, which a copy of a context keeps", () => {
    const R = twoTo(loaded.module.LIMBS * loaded.module.LIMB_BITS);
    expect({ ...createBarrett(97n) }).toMatchObject({ MU: (R * R) / 97n, R_MOD_M: R % 97n, R2_MOD_M: (R * R) % 97n });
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

test("a late constant that comes out wrong is refused by every call that needs it", () => {
  const damaged = load<Sized>(small.code.replace("dividend / divisor", "dividend / divisor + 1n")).module;
  const context = damaged.createMontgomery(1_000_003n);
  expect(context.modPowVartime(2n, 11n)).toBe(2048n);
  for (const _ of span(1, 2))
    expect(() => context.isZero(context.one())).toThrow("constants of this context are wrong");
});
