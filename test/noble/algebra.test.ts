import { edwards } from "@noble/curves/abstract/edwards.js";
import { FFT, poly, rootsOfUnity } from "@noble/curves/abstract/fft.js";
import * as modular from "@noble/curves/abstract/modular.js";
import { grainGenConstants, poseidon } from "@noble/curves/abstract/poseidon.js";
import { ecdsa, weierstrass } from "@noble/curves/abstract/weierstrass.js";
import { ed25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { describe, expect, test } from "vitest";
import * as fr from "../../generated/bn254-fr.js";
import * as curve25519Fp from "../../generated/curve25519-fp.js";
import * as p256Fp from "../../generated/p256-fp.js";
import * as p256Fr from "../../generated/p256-fr.js";
import { bigintField, bigintPoints, limbField, limbPoly } from "../../generator/noble/index.js";

const m = fr.MODULUS;
const stock = modular.Field(m);
const coefficients = (field, length, seed) =>
  Array.from({ length }, (_, index) => field.create(m - seed ** BigInt(20 * index)));

function plain(value) {
  if (!Array.isArray(value)) return value;
  return typeof value[0] === "number" ? fr.toBigInt(value) : value.map(plain);
}

describe.each([
  ["limbField", limbField(fr)],
  ["bigintField", bigintField(fr)],
])("noble's algebra on %s", (_, field) => {
  test.each([0, 1, 4, fr.LIMBS])("scales a polynomial of %i coefficients", (length) => {
    const P = limbPoly(poly(field, rootsOfUnity(stock)));
    const expected = coefficients(stock, length, 3n).map((value) => (value * (m - 5n)) % m);
    for (const scalar of [field.create(m - 5n), m - 5n]) {
      expect(plain(P.mul(coefficients(field, length, 3n), scalar))).toEqual(expected);
    }
  });

  test.each([false, true])("agrees with noble's field on every function of poly, with an FFT: %s", (useFft) => {
    const observe = (F, wrap) => {
      const roots = rootsOfUnity(F);
      const P = wrap(poly(F, roots, undefined, useFft ? FFT(roots, F) : undefined));
      const [a, b, x] = [coefficients(F, 8, 3n), coefficients(F, 8, 7n), F.create(11n)];
      return plain([
        ["add", "sub", "dot", "mul", "convolve", "eval"].map((name) => P[name](a, b)),
        [P.mul(a, x), P.shift(a, x), P.extend(a, 9), P.clone(a), P.vanishing(a)],
        [P.monomial.basis(x, 4), P.monomial.eval(a, x), P.lagrange.basis(x, 4), P.lagrange.eval(a, x)],
        [P.lagrange.eval(a, roots.omega(3)), BigInt(P.degree(P.extend(a, 12)))],
      ]);
    };
    expect(observe(field, limbPoly)).toEqual(observe(stock, (P) => P));
  });

  test("agrees with noble's field in poseidon", () => {
    const sizes = { t: 3, roundsFull: 2, roundsPartial: 2, sboxPower: 5 };
    const options = { ...sizes, ...grainGenConstants({ ...sizes, Fp: stock }) };
    const hash = (Fp) => poseidon({ ...options, Fp })([0n, 1n, 2n]);
    expect(plain(hash(field))).toEqual(hash(stock));
  });

  test("agrees with noble's field in the generic helpers", () => {
    const observe = (F) => {
      const [a, square] = [F.create(5n), F.create(49n)];
      return [
        plain([modular.FpPow(F, a, 77n), modular.FpDiv(F, a, square), modular.FpDiv(F, a, 3n)]),
        plain([modular.FpSqrtOdd(F, square), modular.FpSqrtEven(F, square)]),
        plain(modular.FpInvertBatch(F, [a, F.ZERO, square], true)),
        [a, square, F.ZERO].map((value) => [modular.FpLegendre(F, value), modular.FpIsSquare(F, value)]),
      ];
    };
    expect(observe(field)).toEqual(observe(stock));
  });
});

describe("where noble cannot use limbs, it is an error and not a wrong value", () => {
  const field = limbField(fr);

  test("poly without limbPoly, on a polynomial that is as long as an element", () => {
    const P = poly(field, rootsOfUnity(stock));
    expect(() => P.mul(coefficients(field, fr.LIMBS, 3n), field.create(5n))).toThrow("limbPoly");
  });

  test("a number as an operand", () => {
    for (const name of ["create", "neg", "add", "sub", "mul", "sqr", "inv", "is0", "eql", "sqrt"]) {
      expect(() => field[name](5, field.ONE), name).toThrow("Write 5n");
    }
  });

  test("edwards", () => {
    expect(() =>
      edwards(ed25519.Point.CURVE(), { Fp: limbField(curve25519Fp, { isLE: true }) }).BASE.toHex(),
    ).toThrow();
  });

  test("a scalar field, and ecdsa without bigintPoints", () => {
    const Fp = limbField(p256Fp);
    const params = Fp.curveParams(p256.Point.CURVE());
    const secret = new Uint8Array(32).fill(7);
    const limbScalars = () => bigintPoints(weierstrass(params, { Fp, Fn: limbField(p256Fr) }), p256Fp);
    expect(() => ecdsa(limbScalars(), sha256).sign(secret, secret)).toThrow();
    expect(() => ecdsa(weierstrass(params, { Fp }), sha256).sign(secret, secret)).toThrow();
  });
});
