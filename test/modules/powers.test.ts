import { describe, expect, test } from "vitest";
import { subjectsFor } from "../support/checks/index.js";
import { checkFixedBase, checkMultiPow, checkPower } from "../support/checks/powers.js";
import { fromBytesBE, power, span, twoTo } from "../support/integers.js";
import { checkedIn, type Sized } from "../support/modules.js";
import { checkedInSubject } from "./suites/checked-in.js";

describe.each([
  ...["goldilocks", "curve25519-fp", "even256", "bn254-fr-wasm"].map((name) => [name, checkedInSubject(name)] as const),
  ["a context", subjectsFor(checkedIn<Sized>("bits256"), twoTo(127) - 1n)[0]],
])("%s", (_, s) => {
  const { field, m, random } = s;
  const g = field.fromBigInt(7n);

  test("byte exponents may be empty, start with zeros, or be longer than the modulus", () => {
    const long = random.bytes(3 * field.BYTES);
    for (const bytes of [[], [0], [0, 0, 0, 0, 0], [0, 0, 1], [0, 0, 0, 0, 128, 0], long].map((b) =>
      Uint8Array.from(b),
    )) {
      const before = bytes.slice();
      for (const a of [g, field.create()]) checkPower(s, a, fromBytesBE(bytes), bytes);
      expect(bytes).toEqual(before);
    }
  });

  test("exponents of every window width are right, with all ones or with a single one", () => {
    for (const bits of [...span(1, 10), 24, 25, 33, 81, 241, 700]) {
      for (const e of [twoTo(bits) - 1n, twoTo(bits), random.ofBits(bits)]) checkPower(s, g, e);
    }
  });

  test("multiPow takes any number of terms", () => {
    for (const count of [0, 1, 2, 3, 256, 257, 513]) checkMultiPow(s, count, count > 3 ? 40 : 300);
    const exponents = span(1, 320).map(() => random.ofBits(100));
    const total = exponents.reduce((sum, e) => sum + e);
    expect(field.modMultiPow(exponents.map((e) => [7n, e]))).toBe(power(7n, total, m));
  });

  test("fixedBase is right for tables of many sizes", () => {
    for (const bits of [...span(1, 18), 31, 32, 33, 63, 65, 127, 255, 256, 257, 1000]) checkFixedBase(s, g, bits);
    checkFixedBase(s, field.create(), 20);
  });

  test("fixedBase tables can take turns, and outlast wipe", () => {
    const tables = [3n, 5n, 7n].map((x) => [x, field.fixedBase(field.fromBigInt(x), 30 * Number(x))] as const);
    const out = field.create();
    for (const e of [random.ofBits(90), 0n, random.ofBits(90)]) {
      for (const [x, table] of tables) {
        table.pow(out, e);
        s.holds(out, power(x, e, m), "fixedBase", x, e);
      }
      field.wipe();
    }
  });
});
