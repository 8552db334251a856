import { pippenger } from "@noble/curves/abstract/curve.js";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { describe, expect, test } from "vitest";
import { bytesBE, mod, span, twoTo } from "../support/integers.js";
import { Random } from "../support/random.js";
import { FORMS, loadExample } from "./forms.js";

const [G1, G2] = [bls12_381.G1.Point, bls12_381.G2.Point];
const { Fp, Fp2, Fp12 } = bls12_381.fields;
const n = G1.Fn.ORDER;
const z = 0xd201000000010000n;
const random = new Random("bls12-381");
const [p, q] = [G1.BASE.multiply(random.below(n)), G2.BASE.multiply(random.below(n))];

const SCALARS = [
  ...[0n, 1n, 2n, 7n, 9n, n - 1n, n, n + 1n, n >> 1n, (n >> 1n) + 1n, -5n, twoTo(300) - 1n, -twoTo(300)],
  ...[z - 1n, z, z + 1n, z ** 2n, z ** 2n / 2n, z ** 2n / 2n + 1n, z ** 3n - 1n, z ** 3n],
  ...span(1, 4).map(() => random.below(n)),
];
const times = (point, k) => point.multiplyUnsafe(mod(k, n));
const G2_PRODUCTS = SCALARS.map((k) => times(q, k).toAffine());

/** Lists of multiples of the generator, so that one multiplication gives the expected sum. */
const MULTIPLES = [G1.ZERO];
while (MULTIPLES.length <= 600) MULTIPLES.push(MULTIPLES.at(-1).add(G1.BASE));
const AFFINE = MULTIPLES.map((point) => point.toAffine());
const multiple = (i) => (i < 0 ? { x: AFFINE[-i].x, y: Fp.neg(AFFINE[-i].y) } : AFFINE[i]);
const terms = (count, term) => Array.from({ length: count }, (_, i) => term(i));
const k = random.below(n);
const SUMS = {
  "an empty list": [],
  "zero scalars": terms(5, (i) => [i + 1, 0n]),
  "infinity among the points": terms(6, (i) => [i % 2, random.below(n)]),
  "equal points with equal scalars": terms(70, () => [3, k]),
  "opposite points that cancel": terms(70, (i) => [i % 2 ? 3 : -3, k]),
  "a few points that keep meeting": terms(150, () => [Number(random.below(7n)) - 3, random.below(5n) * k]),
  "extreme scalars": SCALARS.map((scalar, i) => [i + 1, scalar]),
  ...Object.fromEntries(
    [1, 2, 3, 17, 100, 600].map((count) => [`${count} points`, terms(count, (i) => [i + 1, random.below(n)])]),
  ),
};

/** Points of the curves with small x, which are all but never in the groups, and their parts of small order. */
function strangers(Point, xOf, sqrt) {
  const { Fp: field } = Point;
  const points = span(0, 12).flatMap((i) => {
    const x = xOf(BigInt(i));
    try {
      return Point.fromAffine({ x, y: sqrt(field.add(field.pow(x, 3n), Point.CURVE().b)) });
    } catch {
      return [];
    }
  });
  const torsion = points.slice(0, 3).map((point) => point.multiplyUnsafe(n - 1n).add(point));
  return [...points, ...torsion, ...torsion.map((point) => point.add(Point.BASE))].map((point) => point.toAffine().x);
}

const flagged = (flags, ...xs) => {
  const bytes = Uint8Array.from(xs.flatMap((x) => [...bytesBE(x, 48)]));
  return bytes.with(0, bytes[0] | flags);
};
const BAD_FLAGS = [0x00, 0x20, 0x40, 0x60, 0xe0];
const smallX = MULTIPLES.slice(1).find(({ x }) => x + Fp.ORDER < twoTo(381)).x;
const NOT_G1 = [
  ...strangers(G1, (x) => x, Fp.sqrt.bind(Fp)).map((x) => flagged(0x80, x)),
  ...span(0, 12).map((x) => flagged(0xa0, BigInt(x))),
  ...BAD_FLAGS.flatMap((flags) => [flagged(flags, p.x), flagged(flags, 0n)]),
  ...[flagged(0xc0, 1n), flagged(0xc0, p.x), flagged(0x80, Fp.ORDER), flagged(0x80, smallX + Fp.ORDER)],
  ...[new Uint8Array(0), p.toBytes().subarray(1), p.toBytes(false)],
];
const NOT_G2 = [
  ...strangers(G2, (c0) => ({ c0, c1: 1n }), Fp2.sqrt.bind(Fp2)).map((x) => flagged(0x80, x.c1, x.c0)),
  ...span(0, 6).map((x) => flagged(0xa0, 0n, BigInt(x))),
  ...BAD_FLAGS.flatMap((flags) => [flagged(flags, q.x.c1, q.x.c0), flagged(flags, 0n, 0n)]),
  ...[flagged(0xc0, 0n, 1n), flagged(0x80, q.x.c1, q.x.c0 + Fp.ORDER), p.toBytes(), q.toBytes(false)],
];

describe.each(FORMS)("BLS12-381 as %s", async (form) => {
  const bls = await loadExample("bls12-381/index.ts", form);

  test("pairs as noble does, with and without kept lines", () => {
    for (const [a, b] of [
      [G1.BASE, G2.BASE],
      [p, q],
    ]) {
      const expected = bls12_381.pairing(a, b);
      expect(bls.pairing(a.toAffine(), b.toAffine())).toEqual(expected);
      expect(bls.pairing(a.toAffine(), bls.prepareG2(b.toAffine()))).toEqual(expected);
    }
  });

  test("multiplies pairings, and leaves out those with infinity", () => {
    const product = bls.pairingProduct([
      [p.toAffine(), bls.prepareG2(G2.BASE.toAffine())],
      [G1.ZERO.toAffine(), q.toAffine()],
      [G1.BASE.toAffine(), q.toAffine()],
      [p.toAffine(), G2.ZERO.toAffine()],
      [p.toAffine(), bls.prepareG2(G2.ZERO.toAffine())],
      [p.toAffine(), q.toAffine()],
    ]);
    expect(product).toEqual(Fp12.mul(bls12_381.pairing(p, G2.BASE.add(q)), bls12_381.pairing(G1.BASE, q)));
    expect(bls.isOne(product)).toBe(false);
  });

  test("gives 1 for no pairs, and for pairs that cancel", () => {
    expect(bls.pairingProduct([])).toEqual(Fp12.ONE);
    const pairs = [p.toAffine(), bls.negateG1(p.toAffine())].map((point) => [point, q.toAffine()]);
    expect(bls.isOne(bls.pairingProduct(pairs))).toBe(true);
  });

  test.each(Object.entries(SUMS))("sums %s", (_, list) => {
    const total = list.reduce((sum, [i, scalar]) => sum + BigInt(i) * scalar, 0n);
    const [points, scalars] = [list.map(([i]) => multiple(i)), list.map(([, scalar]) => scalar)];
    expect(bls.msm(points, scalars)).toEqual(times(G1.BASE, total).toAffine());
  });

  test("sums unrelated points as noble does, and refuses lists of two lengths", () => {
    const points = span(1, 5).map(() => G1.BASE.multiply(random.below(n)));
    const scalars = points.map(() => random.below(n));
    const affine = points.map((point) => point.toAffine());
    expect(bls.msm(affine, scalars)).toEqual(pippenger(G1, points, scalars).toAffine());
    expect(() => bls.msm(affine, [1n])).toThrow(RangeError);
  });

  test.runIf(form === "wasm")("sums a list that is taken in parts", () => {
    const list = terms(2 ** 17 + 3, (i) => [(i % 600) + 1, BigInt(i) * k]);
    const total = list.reduce((sum, [i, scalar]) => sum + BigInt(i) * scalar, 0n);
    const [points, scalars] = [list.map(([i]) => multiple(i)), list.map(([, scalar]) => scalar)];
    expect(bls.msm(points, scalars)).toEqual(times(G1.BASE, total).toAffine());
  });

  test("encodes and decodes as noble does", () => {
    for (const [Point, point, encode, decode] of [
      [G1, p, bls.encodeG1, bls.decodeG1],
      [G2, q, bls.encodeG2, bls.decodeG2],
    ]) {
      for (const one of [Point.BASE, ...span(1, 4).flatMap((i) => [i, -i].map((m) => times(point, BigInt(m))))]) {
        expect(encode(one.toAffine())).toEqual(one.toBytes());
        expect(decode(one.toBytes())).toEqual(one.toAffine());
      }
      const infinity = Point === G1 ? flagged(0xc0, 0n) : flagged(0xc0, 0n, 0n);
      expect([encode(Point.ZERO.toAffine()), decode(infinity)]).toEqual([infinity, Point.ZERO.toAffine()]);
    }
  });

  test("refuses bad flags, lengths and coordinates, and points outside the groups", () => {
    for (const bytes of NOT_G1) expect(() => bls.decodeG1(bytes)).toThrow(RangeError);
    for (const bytes of NOT_G2) expect(() => bls.decodeG2(bytes)).toThrow(RangeError);
  });

  test("multiplies in G2 by extreme and random scalars, and takes infinity to infinity", () => {
    expect(SCALARS.map((scalar) => bls.multiplyG2(q.toAffine(), scalar))).toEqual(G2_PRODUCTS);
    expect(bls.multiplyG2(G2.ZERO.toAffine(), 12345n)).toEqual(G2.ZERO.toAffine());
  });

  test("adds a point of G2 to itself, and to its negative", async () => {
    const { multiplyByDigits } = await loadExample("bls12-381/fast.js", form);
    // k1 = ±1 is added last but for k0's lowest digit, which is 0. By then the sum is k0·P = Z·P.
    const digits = new Int8Array(4 * 64).map((_, i) => (i % 4 === 0 ? Number((z >> BigInt(i / 4)) & 1n) : 0));
    expect(multiplyByDigits(digits.with(1, 1), q.toAffine())).toEqual(times(q, 2n * z).toAffine());
    expect(multiplyByDigits(digits.with(1, -1), q.toAffine())).toEqual(G2.ZERO.toAffine());
  });
});
