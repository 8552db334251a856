import { describe, expect, test } from "vitest";
import { inverse, jacobi, span, twoTo } from "../support/integers.js";
import { checkedIn, checkedInText, fresh, load, type Sized } from "../support/modules.js";
import { Random } from "../support/random.js";

function edited(name: string, from: string | RegExp, to: string) {
  const code = checkedInText(name);
  const changed = code.replace(from, to);
  expect(changed).not.toBe(code);
  return load(changed).module;
}

function samples(m: bigint, count: number): bigint[] {
  const random = new Random(m);
  return span(1, count).map(() => random.below(m));
}

function expectInverses(field, values: readonly bigint[]): void {
  const inverses = values.map((x) => {
    const a = field.fromBigInt(x);
    return field.invVartime(a, a) ? field.toBigInt(a) : undefined;
  });
  expect(inverses).toEqual(values.map((x) => inverse(x, field.MODULUS)));
}

describe("invVartime", () => {
  test.each(["goldilocks", "bn254-fr", "p384-fp", "even256", "modp2048", "bits256"])(
    "inverts random units without the help of inv in %s",
    (name) => {
      const module = edited(name, "return inv(out, value);", 'throw new Error("fell back");');
      const fields = "MAX_BITS" in module ? [2n ** 127n - 1n, 10n ** 70n].map(module.createBarrett) : [module];
      for (const field of fields) {
        const values = samples(field.MODULUS, field.BITS > 1000 ? 4 : 100);
        const units = values.filter((x) => inverse(x, field.MODULUS) !== undefined);
        expectInverses(field, units);
      }
    },
  );

  test.each([
    ["a wrong sign", "*= gcd", "*= -gcd"],
    ["too few limbs", "initialLength - length + 2", "Math.max(initialLength - length - 1, 1)"],
    ["inexact columns", "size >= 0x4000000", "size >= 0x40000000000"],
  ])("stays right when its search is damaged by %s", (_, from, to) => {
    const field = edited("bn254-fr", from, to);
    expectInverses(field, samples(field.MODULUS, 20));
  });
});

test("jacobi is right for odd moduli of every length", () => {
  const { createBarrett, createMontgomery, MAX_BITS } = checkedIn<Sized>("bits256").module;
  const random = new Random("jacobi");
  for (const bits of span(2, MAX_BITS)) {
    const m = random.odd(bits);
    const context = (bits % 2 === 0 ? createBarrett : createMontgomery)(m);
    const values = [...samples(m, 6), m - 1n, twoTo(random.int(bits)), m - twoTo(random.int(bits))];
    expect(values.map((x) => context.jacobi(context.fromBigInt(x)))).toEqual(values.map((x) => jacobi(x, m)));
  }
});

test("jacobi allows for an R that is no square, on one narrow limb and on several", async () => {
  for (const limbs of [1, 3]) {
    const { createMontgomery, MAX_BITS } = (await fresh<Sized>({ limbs, limbBits: 15 })).module;
    for (const m of [1n, 3n, 5n, 7n].map((gap) => twoTo(MAX_BITS) - gap)) {
      const [context, values] = [createMontgomery(m), samples(m, 100)];
      expect(values.map((x) => context.jacobi(context.fromBigInt(x)))).toEqual(values.map((x) => jacobi(x, m)));
      expectInverses(context, values);
    }
  }
});
