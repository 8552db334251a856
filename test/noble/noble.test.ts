import { spawnSync } from "node:child_process";
import { generateKeyPairSync, sign } from "node:crypto";
import { fileURLToPath } from "node:url";
import { normalizeZ, pippenger } from "@noble/curves/abstract/curve.js";
import { Field, FpSqrt, validateField } from "@noble/curves/abstract/modular.js";
import { ecdsa, weierstrass } from "@noble/curves/abstract/weierstrass.js";
import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { sha256 } from "@noble/hashes/sha2.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as curve25519Fp from "../../generated/curve25519-fp.js";
import * as p256Fp from "../../generated/p256-fp.js";
import * as p256Fr from "../../generated/p256-fr.js";
import * as secp256k1Fp from "../../generated/secp256k1-fp.js";
import * as secp256k1Fr from "../../generated/secp256k1-fr.js";
import { bigintField, bigintPoints, limbField } from "../../generator/noble/index.js";

const SECP256K1_ENDO = {
  beta: 0x7ae96a2b657c07106e64479eac3434e99cf0497512f58995c1396c28719501een,
  basises: [
    [0x3086d221a7d46bcde86c90e49284eb15n, -0xe4437ed6010e88286f547fa90abfe4c3n],
    [0x114ca50f7a8e2f3f657c1108d9d44cfd8n, 0x3086d221a7d46bcde86c90e49284eb15n],
  ],
};

const bytesFor = (label) => sha256(new TextEncoder().encode(label));

describe.each([
  ["limbField", "secp256k1-fp", limbField, secp256k1Fp, false],
  ["limbField", "p256-fp", limbField, p256Fp, true],
  ["bigintField", "curve25519-fp", bigintField, curve25519Fp, true],
  ["bigintField", "secp256k1-fr", bigintField, secp256k1Fr, false],
])("%s on %s", (_adapter, _module, adapt, module, isLE) => {
  const m = module.MODULUS;
  const field = adapt(module, { isLE });
  const stock = Field(m, { isLE });
  const plain = (value) => (typeof value === "bigint" ? value : module.toBigInt(value));
  const residue = fc.oneof(fc.constantFrom(0n, 1n, 2n, m - 1n), fc.bigInt(0n, m - 1n));
  const forPairs = (check) => fc.assert(fc.property(residue, residue, check), { seed: 186, numRuns: 40 });

  test("passes noble's validation and has its constants", () => {
    expect(validateField(field)).toMatchObject({ ORDER: m, BITS: stock.BITS, BYTES: stock.BYTES, isLE });
    expect([field.ZERO, field.ONE].map(plain)).toEqual([0n, 1n]);
  });

  test("agrees with noble's field, on elements and on plain bigints", () => {
    forPairs((x, y) => {
      for (const convert of [field.create, (value) => value]) {
        const [a, b] = [convert(x), convert(y)];
        for (const name of ["create", "neg", "add", "sub", "mul", "sqr", "addN", "subN", "mulN", "sqrN"]) {
          expect(plain(field[name](a, b)), name).toBeOneOf([stock[name](x, y), stock.create(stock[name](x, y))]);
        }
        for (const name of ["isValid", "isValidNot0", "is0", "isOdd", "eql", "toBytes"]) {
          expect(field[name](a, b), name).toEqual(stock[name](x, y));
        }
        expect(plain(field.mul(a, a))).toBe(stock.sqr(x));
        expect(plain(field.pow(a, y))).toBe(stock.pow(x, y));
        expect([false, true].map((flag) => plain(field.cmov(a, b, flag)))).toEqual([x, y]);
        expect(field.invertBatch([a, field.ZERO, b]).map(plain)).toEqual(stock.invertBatch([x, 0n, y]));
        expect(plain(field.sqrt(field.sqr(a)))).toBeOneOf([x, stock.neg(x)]);
        if (y !== 0n) expect([field.inv(b), field.div(a, b)].map(plain)).toEqual([stock.inv(y), stock.div(x, y)]);
      }
      expect(plain(field.fromBytes(stock.toBytes(x)))).toBe(x);
    });
  });

  test("multiplies by a bigint of any size and sign", () => {
    const edge = BigInt(module.MAX_SMALL);
    for (const k of [0n, 3n, -3n, edge, -edge, edge + 1n, -edge - 1n, m + 5n]) {
      expect(plain(field.mul(field.create(m - 2n), k))).toBe(stock.mul(m - 2n, k));
    }
  });

  test("runs noble's generic square root", () => {
    expect(plain(FpSqrt(m)(field, field.create(49n)))).toBeOneOf([7n, m - 7n]);
  });

  test("refuses what noble's field refuses", () => {
    const nonSquare = [2n, 3n, 5n, 7n, 11n].find((x) => stock.pow(x, (m - 1n) / 2n) !== 1n);
    expect(() => field.sqrt(field.create(nonSquare))).toThrow("no square root");
    expect(() => field.inv(field.ZERO)).toThrow("no inverse");
    expect(() => field.pow(field.ONE, -1n)).toThrow(RangeError);
    expect(() => field.cmov(field.ONE, field.ZERO, 1)).toThrow(TypeError);
    expect(() => field.isValid(1)).toThrow(TypeError);
    expect(() => field.toBytes(-1n)).toThrow(RangeError);
    expect(() => field.fromBytes(new Uint8Array(31))).toThrow(RangeError);
    expect(() => field.fromBytes(stock.toBytes(m))).toThrow(RangeError);
    expect([field.isValid(m), field.isValid(-1n)]).toEqual([false, false]);
  });

  test("decodes an unreduced value when told to skip validation", () => {
    expect(plain(field.create(field.fromBytes(stock.toBytes(m + 1n), true)))).toBe(1n);
  });
});

describe("limbField", () => {
  const Fp = limbField(p256Fp);

  test("returns fresh elements and leaves its arguments alone", () => {
    const a = Fp.create(5n);
    const results = [Fp.create(a), Fp.add(a, Fp.ZERO), Fp.mul(a, 1n), Fp.pow(a, 1n), Fp.pow(a, 0n), Fp.sqrt(Fp.ZERO)];
    results.push(Fp.cmov(a, Fp.ONE, false), Fp.cmov(a, Fp.ONE, true), ...Fp.invertBatch([a, Fp.ZERO]));
    for (const result of results) p256Fp.copy(result, Fp.create(9n));
    expect([a, Fp.ZERO, Fp.ONE].map((value) => p256Fp.toBigInt(value))).toEqual([5n, 0n, 1n]);
  });

  test("noble freezes no element, which would slow the kernels down", () => {
    const Point = weierstrass(Fp.curveParams(p256.Point.CURVE()), { Fp });
    const elements = [Fp.ZERO, Fp.ONE, Point.CURVE().b, Point.BASE.X, Point.BASE.double().Y];
    expect(elements.filter(Object.isFrozen)).toEqual([]);
  });

  test("names what is wrong with a module or a curve", () => {
    expect(() => limbField(undefined)).toThrow("module must be a generated module");
    expect(() => limbField({ ...p256Fp, inv: undefined })).toThrow("module lacks inv");
    expect(() => limbField({ ...p256Fp, sqrt: undefined }).sqrt(4n)).toThrow("the module has no sqrt");
    expect(() => Fp.curveParams(secp256k1.Point.CURVE())).toThrow("params.p");
    expect(() => Fp.curveParams({ ...p256.Point.CURVE(), a: -3n })).toThrow("params.a");
  });
});

describe.each([
  ["secp256k1", secp256k1, secp256k1Fp, secp256k1Fr, { endo: SECP256K1_ENDO }],
  ["prime256v1", p256, p256Fp, p256Fr, {}],
])("%s on limbs", (namedCurve, stock, fp, fr, options) => {
  const Fp = limbField(fp);
  const LimbPoint = weierstrass(Fp.curveParams(stock.Point.CURVE()), { Fp, Fn: bigintField(fr), ...options });
  const Point = bigintPoints(LimbPoint, fp);
  const curve = ecdsa(Point, sha256);

  test("signs, verifies, recovers and agrees on secrets like stock noble", () => {
    for (let round = 0; round < 6; round++) {
      const [secret, peer, message] = ["secret", "peer", "message"].map((label) => bytesFor(`${label} ${round}`));
      const compressed = round % 2 === 0;
      const publicKey = stock.getPublicKey(secret, compressed);
      expect(curve.getPublicKey(secret, compressed)).toEqual(publicKey);
      expect(curve.getSharedSecret(peer, publicKey)).toEqual(stock.getSharedSecret(peer, publicKey));
      for (const format of ["compact", "der", "recovered"]) {
        const signature = stock.sign(message, secret, { format });
        expect(curve.sign(message, secret, { format })).toEqual(signature);
        expect(curve.verify(signature, message, publicKey, { format })).toBe(true);
        expect(curve.verify(signature, peer, publicKey, { format })).toBe(false);
        if (format === "recovered")
          expect(curve.recoverPublicKey(signature, message)).toEqual(stock.getPublicKey(secret));
      }
    }
  });

  test("verifies a signature from node:crypto", () => {
    const { privateKey, publicKey } = generateKeyPairSync("ec", { namedCurve });
    const message = bytesFor("message");
    const encoded = publicKey.export({ type: "spki", format: "der" }).subarray(-65);
    expect(curve.verify(sign("sha256", message, privateKey), message, encoded, { format: "der", lowS: false })).toBe(
      true,
    );
  });

  test("rejects the public keys that stock noble rejects", () => {
    const { p, Gx, Gy } = stock.Point.CURVE();
    const encode = (prefix, ...values) => Uint8Array.of(prefix, ...values.flatMap((x) => [...Field(p).toBytes(x)]));
    const keys = [encode(4, Gx, Gy + 1n), ...[0n, 1n, 2n, 3n, 4n, 5n].flatMap((x) => [encode(2, x), encode(3, p + x)])];
    expect(keys.map((key) => curve.utils.isValidPublicKey(key))).toEqual(
      keys.map((key) => stock.utils.isValidPublicKey(key)),
    );
  });

  test("bigintPoints behaves like stock noble's points", () => {
    const observe = (Class) => {
      const P = Class.BASE.multiplyUnsafe(2n ** 200n + 12345n);
      const Q = new Class(P.X, P.Y, P.Z).double().subtract(Class.BASE).negate().clearCofactor();
      const points = [Q.add(P), P.mulAddUnsafe(7n, Q, 9n), pippenger(Class, [P, Q], [3n, 2n ** 99n])];
      points.push(Class.fromHex(Q.toHex(false)), Class.fromAffine({ x: P.x, y: P.y }), P.precompute(2).multiply(5n));
      return {
        points: normalizeZ(Class, [...points, Class.ZERO]).map((point) => [point.X, point.Y, point.Z, String(point)]),
        parities: points.map((point) => point.hasEvenY()),
        members: [Class, Class.prototype]
          .map((owner) => Object.getOwnPropertyNames(owner).sort())
          .map((names) => names.filter((name) => !/^[XYZ]$/.test(name))),
        facts: [P.equals(Q), P.equals(P), P.is0(), P.subtract(P).is0(), P.isTorsionFree(), P.isSmallOrder()],
        params: Class.CURVE(),
      };
    };
    expect(observe(Point)).toEqual(observe(stock.Point));
  });

  test("bigintPoints refuses foreign points, modules and coordinates", () => {
    expect(() => bigintPoints(stock.Point, fp)).toThrow("with a limbField");
    expect(() => bigintPoints(LimbPoint, fr)).toThrow("module must be the one");
    expect(() => Point.BASE.add(stock.Point.BASE)).toThrow(TypeError);
    expect(() => Point.fromAffine({ x: Point.BASE.x + fp.MODULUS, y: Point.BASE.y })).toThrow("x must be in [0, p)");
    expect(() => Point.fromAffine({ x: 1n, y: 1n }).assertValidity()).toThrow("bad point");
  });
});

test("the adapter's types are assignable to noble's", { timeout: 60_000 }, () => {
  const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
  const flags = ["--ignoreConfig", "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
  const tsc = [path("../../node_modules/typescript/bin/tsc"), ...flags, path("noble.types.ts")];
  expect(spawnSync(process.execPath, tsc, { encoding: "utf8" })).toMatchObject({ stdout: "", status: 0 });
});
