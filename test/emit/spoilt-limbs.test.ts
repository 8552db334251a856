import { describe, expect, test } from "vitest";
import { checkedIn } from "../support/modules.js";

describe.each(["bn254-fr", "even256", "modp2048", "bits256"])("%s", (name) => {
  const { module } = checkedIn(name);
  const field = module.createMontgomery?.(3n ** 150n) ?? module;
  const valid = field.fromBigInt(-5n);
  const readers = [
    ...["toBigInt", "toRaw", "toBytesBE", "toBytesLE", "isZero", "isOdd"].map((reader) => field[reader]),
    (a) => field.equals(a, valid),
    (b) => field.equals(valid, b),
  ];
  const expectRefusal = (a, cause) => {
    for (const read of readers) {
      expect(() => read(a)).toThrow(TypeError);
      expect(() => read(a)).toThrow(cause);
    }
  };

  test("the result of mul with a bigint is refused, with that cause", () => {
    const out = field.create();
    field.mul(out, valid, 7n);
    expectRefusal(out, /mul or add was given a bigint/);
  });

  test.each([0.5, 2 ** 24, -(2 ** 32), Number.POSITIVE_INFINITY, "1"])(
    "a limb of %o is refused in any place",
    (limb) => {
      for (const place of [1, valid.length - 1]) expectRefusal(valid.with(place, limb), /limbs are spoilt/);
    },
  );
});
