import { Field } from "@noble/curves/abstract/modular.js";
import { bls12_381_Fr } from "@noble/curves/bls12-381.js";
import { describe, expect, test } from "vitest";
import * as fr from "../../generated/bls12-381-fr.js";
import { bigintField, limbField } from "../../generator/noble/index.js";

const m = fr.MODULUS;
const plain = (value) => (typeof value === "bigint" ? value : fr.toBigInt(value));

function outcome(action) {
  try {
    return plain(action());
  } catch {
    return "refused";
  }
}

describe.each([
  ["limbField", limbField],
  ["bigintField", bigintField],
])("the options of %s", (_, adapt) => {
  test("modFromBytes reduces as BLS12-381's Fr does", () => {
    const field = adapt(fr, { modFromBytes: true });
    for (const value of [0n, m - 1n, m, m + 1n, 2n ** 256n - 1n]) {
      const bytes = bls12_381_Fr.toBytes(value);
      expect([plain(field.fromBytes(bytes)), bls12_381_Fr.fromBytes(bytes)]).toEqual([value % m, value % m]);
    }
  });

  test.each([
    {},
    { BITS: 264 },
    { modFromBytes: true },
    { allowedLengths: [31, 32] },
    { allowedLengths: [1] },
    { BITS: 264, modFromBytes: true, allowedLengths: [32, 33] },
  ])("%j reads and writes bytes as noble's field does", (options) => {
    for (const isLE of [false, true]) {
      const [field, stock] = [adapt(fr, { ...options, isLE }), Field(m, { ...options, isLE })];
      expect([field.BITS, field.BYTES]).toEqual([stock.BITS, stock.BYTES]);
      expect(field.toBytes(field.create(m - 2n))).toEqual(stock.toBytes(m - 2n));
      for (const length of [0, 1, 31, 32, 33, 34]) {
        for (const byteAt of [() => 0, (index) => index, () => 255]) {
          const bytes = Uint8Array.from({ length }, (_, index) => byteAt(index));
          expect(outcome(() => field.fromBytes(bytes))).toBe(outcome(() => stock.fromBytes(bytes)));
        }
      }
    }
  });

  test("sqrt chooses the root", () => {
    for (const root of [7n, m - 7n]) {
      const field = adapt(fr, { sqrt: (a) => (a === 49n ? root : 0n) });
      expect(plain(field.sqrt(field.create(49n)))).toBe(root);
    }
  });

  test.each([
    [{ BITS: 254 }, "BITS must be an integer of at least 255"],
    [{ modFromBytes: 1 }, "modFromBytes must be a boolean"],
    [{ allowedLengths: [33] }, "integers from 1 to 32"],
    [{ allowedLengths: 32 }, "integers from 1 to 32"],
    [{ sqrt: true }, "sqrt must be a function"],
  ])("%j is refused", (options, message) => {
    expect(() => adapt(fr, options)).toThrow(message);
  });
});
