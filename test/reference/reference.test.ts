import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BarrettContext, MontgomeryContext } from "../../generator/reference/index.js";

const RUNS = { seed: 1985, numRuns: 200 };

/** Right-to-left, unlike the code under test. */
function plainPow(x, e, m) {
  let result = 1n;
  for (let square = x, rest = e; rest > 0n; rest /= 2n, square = (square * square) % m) {
    if (rest % 2n === 1n) result = (result * square) % m;
  }
  return result;
}

const plainProduct = (terms, m) => terms.reduce((product, [x, e]) => (product * plainPow(x, e, m)) % m, 1n);

/** Numbers of `count` limbs, most of them at the ends or the middle of the digit range. */
function limbValues(limbBits, count) {
  const b = 2n ** BigInt(limbBits);
  const digit = fc.oneof(fc.constantFrom(0n, 1n, b / 2n, b - 1n), fc.constant(b - 1n), fc.bigInt(0n, b - 1n));
  return fc.array(digit, { minLength: count, maxLength: count }).map((digits) => digits.reduce((x, d) => x * b + d));
}

function cases(adjustModulus) {
  const limbBits = fc.constantFrom(1, 2, 3, 8, 13, 23, 24, 26, 29, 32, 52, 64, 100);
  return fc.tuple(limbBits, fc.integer({ min: 2, max: 6 }), fc.nat(3)).chain(([limbBits, used, spare]) => {
    const limbs = used + spare;
    const operand = limbValues(limbBits, limbs);
    return fc.record({
      m: limbValues(limbBits, used).map((m) => adjustModulus(m < 2n ? 2n : m)),
      layout: fc.constant({ limbBits, limbs }),
      R: fc.constant(2n ** BigInt(limbBits * limbs)),
      wide: limbValues(limbBits, 2 * limbs),
      x: operand,
      y: operand,
      e: fc.bigInt(0n, 2n ** 70n),
      terms: fc.array(fc.tuple(operand, fc.bigInt(0n, 2n ** 40n)), { maxLength: 4 }),
    });
  });
}

const forAll = (arbitrary, check) => fc.assert(fc.property(arbitrary, check), RUNS);

describe("MontgomeryContext", () => {
  const oddCases = cases((m) => m | 1n);

  test("has the constants of a worked example", () => {
    expect({ ...new MontgomeryContext(97n, { limbBits: 4 }) }).toEqual({
      modulus: 97n,
      limbBits: 4,
      limbs: 2,
      R: 256n,
      mPrime: 15n,
      rModM: 62n,
      r2ModM: 61n,
    });
  });

  test("defaults to the fewest 32-bit limbs with R > m", () => {
    expect(new MontgomeryContext(2n ** 64n - 1n)).toMatchObject({ limbBits: 32, limbs: 2 });
    expect(new MontgomeryContext(2n ** 64n + 1n)).toMatchObject({ limbBits: 32, limbs: 3 });
  });

  test("has constants that meet their definitions", () => {
    forAll(oddCases, ({ m, layout, R }) => {
      const context = new MontgomeryContext(m, layout);
      const b = 2n ** BigInt(layout.limbBits);
      expect(context).toMatchObject({ R, rModM: R % m, r2ModM: R ** 2n % m });
      expect(context.mPrime >= 0n && context.mPrime < b).toBe(true);
      expect((m * context.mPrime) % b).toBe(b - 1n);
    });
  });

  test("reduces and multiplies to the canonical d with d·R ≡ x", () => {
    forAll(oddCases, ({ m, layout, R, wide, x, y }) => {
      const context = new MontgomeryContext(m, layout);
      const results = [0n, m * m, m * R - 1n, m * R, R * R - 1n, wide].map((value) => [value, context.reduce(value)]);
      results.push([x * y, context.mul(x, y)], [x, context.fromMontgomery(x)]);
      for (const [value, d] of results) {
        expect(d >= 0n && d < m).toBe(true);
        expect((d * R) % m).toBe(value % m);
      }
      expect(context.toMontgomery(x)).toBe((x * R) % m);
    });
  });

  test.each([1, 2, 3, 6])("reduces every x < R² for every odd m < R = 64, with %i-bit limbs", (limbBits) => {
    const wrong = [];
    for (let m = 3n; m < 64n; m += 2n) {
      const context = new MontgomeryContext(m, { limbBits, limbs: 6 / limbBits });
      for (let x = 0n; x < 4096n; x++) {
        const d = context.reduce(x);
        if (d < 0n || d >= m || (d * 64n) % m !== x % m) wrong.push([m, x]);
      }
    }
    expect(wrong).toEqual([]);
  });

  test("reduces when R dwarfs m", () => {
    // R is a power of 4, so R ≡ 1 (mod 3).
    expect(new MontgomeryContext(3n, { limbs: 90 }).reduce(2n ** 5760n - 2n)).toBe(2n);
  });

  test("raises to powers, with and without the factor R", () => {
    forAll(oddCases, ({ m, layout, R, x, e, terms }) => {
      const context = new MontgomeryContext(m, layout);
      expect(context.exp(x, e)).toBe(plainPow(x, e, m));
      expect(context.multiExp(terms)).toBe(plainProduct(terms, m));
      expect(context.expMontgomery((x * R) % m, e)).toBe((plainPow(x, e, m) * R) % m);
      const stored = terms.map(([base, exponent]) => [(base * R) % m, exponent]);
      expect(context.multiExpMontgomery(stored)).toBe((plainProduct(terms, m) * R) % m);
    });
  });

  test("refuses an even modulus", () => {
    expect(() => new MontgomeryContext(10n)).toThrow(/modulus must be odd/);
  });
});

describe("BarrettContext", () => {
  const anyCases = cases((m) => m);

  test("has the constants of a worked example", () => {
    expect({ ...new BarrettContext(100n, { limbBits: 4 }) }).toEqual({ modulus: 100n, limbBits: 4, k: 2, mu: 655n });
  });

  test("gives a power of the radix one more limb", () => {
    expect(new BarrettContext(2n ** 64n)).toMatchObject({ limbBits: 32, k: 3, mu: 2n ** 128n });
  });

  test("reduces and multiplies like %", () => {
    forAll(anyCases, ({ m, layout, R, wide, x, y }) => {
      const context = new BarrettContext(m, layout);
      expect(context.mu).toBe(R ** 2n / m);
      for (const value of [0n, m, m * m, m * R - 1n, R * R - 1n, wide]) expect(context.reduce(value)).toBe(value % m);
      expect(context.mul(x, y)).toBe((x * y) % m);
    });
  });

  test.each([1, 2, 3, 6])("reduces every x < 64² for every m < 64, with %i-bit limbs", (limbBits) => {
    const wrong = [];
    for (let m = 2n; m < 64n; m++) {
      const context = new BarrettContext(m, { limbBits, limbs: 6 / limbBits });
      for (let x = 0n; x < 4096n; x++) if (context.reduce(x) !== x % m) wrong.push([m, x]);
    }
    expect(wrong).toEqual([]);
  });

  test("reduces when k is far larger than m needs", () => {
    const x = 2n ** 5760n - 2n;
    expect(new BarrettContext(3n, { limbs: 90 }).reduce(x)).toBe(x % 3n);
  });

  test("raises to powers", () => {
    forAll(anyCases, ({ m, layout, x, e, terms }) => {
      const context = new BarrettContext(m, layout);
      expect(context.exp(x, e)).toBe(plainPow(x, e, m));
      expect(context.multiExp(terms)).toBe(plainProduct(terms, m));
    });
  });
});

describe.each([
  ["MontgomeryContext", MontgomeryContext],
  ["BarrettContext", BarrettContext],
])("%s at the edges", (_name, Context) => {
  const context = new Context(97n, { limbBits: 4 });

  test("0⁰ and the empty product are 1", () => {
    expect([context.exp(0n, 0n), context.multiExp([]), context.exp(0n, 5n)]).toEqual([1n, 1n, 0n]);
  });

  test.each([
    ["modulus must be at least 2", RangeError, () => new Context(1n)],
    ["modulus must be a bigint", TypeError, () => new Context(97)],
    ["options must be an object", TypeError, () => new Context(97n, 32)],
    ["limbBits must be an integer of at least 1", RangeError, () => new Context(97n, { limbBits: 2.5 })],
    ["limbBits must be a number", TypeError, () => new Context(97n, { limbBits: 4n })],
    ["limbs must be an integer of at least 2", RangeError, () => new Context(97n, { limbBits: 4, limbs: 1 })],
    ["x must be in [0, 2^16)", RangeError, () => context.reduce(65536n)],
    ["x must be in [0, 2^16)", RangeError, () => context.reduce(-1n)],
    ["x must be a bigint", TypeError, () => context.reduce(1)],
    ["x must be in [0, 2^8)", RangeError, () => context.exp(256n, 1n)],
    ["y must be in [0, 2^8)", RangeError, () => context.mul(1n, 256n)],
    ["e must be at least 0", RangeError, () => context.exp(2n, -1n)],
    ["terms must be an array", TypeError, () => context.multiExp(2n)],
    ["terms[0] must be an [x, e] pair", TypeError, () => context.multiExp([2n, 3n])],
    ["e of terms[0] must be a bigint", TypeError, () => context.multiExp([[2n, 3]])],
  ])("says: %s", (message, kind, call) => {
    expect(call).toThrow(kind);
    expect(call).toThrow(message);
  });
});
