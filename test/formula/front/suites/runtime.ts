import { expect, test } from "vitest";
import { inv, mod, pow } from "../../../../generator/formula/runtime.js";
import { range } from "../../../../generator/ir/at.js";

test.each([1n, 2n, 7n, 12n, 64n])("mod, inv and pow agree with a search modulo %i", (m) => {
  const residues = range(Number(m)).map(BigInt);
  for (let x = -2n * m; x <= 2n * m; x++) {
    const residueOf = (value: bigint) => residues.find((r) => (value - r) % m === 0n);
    const inverse = residues.find((r) => (x * r - 1n) % m === 0n) ?? 0n;
    expect([mod(x, m), inv(x, m), pow(x, 0n, m), pow(x, 11n, m), pow(x, -2n, m)]).toEqual(
      [x, inverse, 1n, x ** 11n, inverse ** 2n].map(residueOf),
    );
  }
});

test("they refuse what is no bigint, and a modulus that is not positive", () => {
  expect(() => mod(1, 7n)).toThrow("mod: x must be a bigint, but is number");
  expect(() => inv(1n)).toThrow("inv: the modulus must be a bigint, but is undefined");
  expect(() => pow(1n, 2, 7n)).toThrow("pow: the exponent must be a bigint");
  expect(() => mod(1n, 0n)).toThrow(RangeError);
});
