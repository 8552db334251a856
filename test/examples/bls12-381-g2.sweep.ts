import { bls12_381 } from "@noble/curves/bls12-381.js";
import { describe, expect, test } from "vitest";
import { mod, span, twoTo } from "../support/integers.js";
import { Random } from "../support/random.js";
import { FORMS, loadExample } from "./forms.js";

const { BASE, ZERO, Fn } = bls12_381.G2.Point;
const n = Fn.ORDER;
const z = 0xd201000000010000n;
const random = new Random("g2");
const point = BASE.double().add(BASE);

const SCALARS = [
  ...[0n, 1n, 2n, 7n, 9n, n - 1n, n, n + 1n, -5n, twoTo(300) - 1n],
  ...[z - 1n, z, z + 1n, z ** 2n, z ** 3n - 1n, z ** 3n],
  ...span(1, 4).map(() => random.below(n)),
];
const PRODUCTS = SCALARS.map((k) => point.multiplyUnsafe(mod(k, n)).toAffine());

describe.each(FORMS)("G2 multiplication as %s", async (form) => {
  const { multiplyVartime } = await loadExample("bls12-381-g2/index.ts", form);

  test("agrees with noble on extreme and random scalars", () => {
    expect(SCALARS.map((k) => multiplyVartime(point.toAffine(), k))).toEqual(PRODUCTS);
  });

  test("takes infinity to infinity", () => {
    expect(multiplyVartime(ZERO.toAffine(), 12345n)).toEqual(ZERO.toAffine());
  });

  test("adds a point to itself, and to its negative", async () => {
    const { multiplyByDigits } = await loadExample("bls12-381-g2/fast.js", form);
    // k1 = ±1 is added last but for k0's lowest digit, which is 0. By then the sum is k0·P = Z·P.
    const digits = new Int8Array(4 * 64).map((_, i) => (i % 4 === 0 ? Number((z >> BigInt(i / 4)) & 1n) : 0));
    expect(multiplyByDigits(digits.with(1, 1), point.toAffine())).toEqual(point.multiplyUnsafe(2n * z).toAffine());
    expect(multiplyByDigits(digits.with(1, -1), point.toAffine())).toEqual(ZERO.toAffine());
  });
});
