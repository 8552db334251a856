import { checkPrimeSync, getDiffieHellman } from "node:crypto";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { bn254 } from "@noble/curves/bn254.js";
import { ed448 } from "@noble/curves/ed448.js";
import { ed25519 } from "@noble/curves/ed25519.js";
import { babyjubjub, jubjub } from "@noble/curves/misc.js";
import { p256, p384, p521 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { expect, test } from "vitest";
import { parseModulus } from "../../generator/input/modulus.js";
import { PRESETS, presetEqualTo, presetNamed } from "../../generator/spec/presets.js";

const curve = (name, { Fp, Fn }) => ({ [`${name}-fp`]: Fp.ORDER, [`${name}-fr`]: Fn.ORDER });
const modp = (id) => BigInt(`0x${getDiffieHellman(`modp${id}`).getPrime("hex")}`);

/** RFC 7919's formula, with e from its continued fraction [2; 1, 2, 1, 1, 4, 1, …] and not from a series. */
function ffdhe(bits, offset) {
  let [p, q, lastP, lastQ] = [2n, 1n, 1n, 0n];
  for (let i = 1n; q < 2n ** bits; i++) {
    const term = i % 3n === 2n ? (2n * (i + 1n)) / 3n : 1n;
    [p, q, lastP, lastQ] = [term * p + lastP, term * q + lastQ, p, q];
  }
  return 2n ** bits - 2n ** (bits - 64n) + ((2n ** (bits - 130n) * p) / q + offset) * 2n ** 64n - 1n;
}

const seed377 = 0x8508c00000000001n;
const order377 = seed377 ** 4n - seed377 ** 2n + 1n;

const EXPECTED = {
  ...curve("curve25519", ed25519.Point),
  ...curve("secp256k1", secp256k1.Point),
  ...curve("p256", p256.Point),
  ...curve("p384", p384.Point),
  ...curve("p521", p521.Point),
  ...curve("bn254", bn254.G1.Point),
  ...curve("bls12-381", bls12_381.G1.Point),
  ...curve("curve448", ed448.Point),
  ...curve("jubjub", jubjub.Point),
  ...curve("babyjubjub", babyjubjub.Point),
  ...curve("grumpkin", { Fp: bn254.G1.Point.Fn, Fn: bn254.G1.Point.Fp }),
  "bls12-377-fp": ((seed377 - 1n) ** 2n * order377) / 3n + seed377,
  "bls12-377-fr": order377,
  "pallas-fp": 2n ** 254n + 45560315531419706090280762371685220353n,
  "vesta-fp": 2n ** 254n + 45560315531506369815346746415080538113n,
  "pallas-fr": 2n ** 254n + 45560315531506369815346746415080538113n,
  "vesta-fr": 2n ** 254n + 45560315531419706090280762371685220353n,
  koalabear: 2130706433n,
  stark252: 0x800000000000011000000000000000000000000000000000000000000000001n,
  goldilocks: 18446744069414584321n,
  babybear: 2013265921n,
  mersenne31: 2147483647n,
  modp1536: modp(5),
  modp2048: modp(14),
  modp3072: modp(15),
  modp4096: modp(16),
  modp6144: modp(17),
  modp8192: modp(18),
  ffdhe2048: ffdhe(2048n, 560316n),
  ffdhe3072: ffdhe(3072n, 2625351n),
  ffdhe4096: ffdhe(4096n, 5736041n),
  ffdhe6144: ffdhe(6144n, 15705020n),
  ffdhe8192: ffdhe(8192n, 10965728n),
};

test("every preset has an independent source", () => {
  expect(PRESETS.map(({ name }) => name).sort()).toEqual(Object.keys(EXPECTED).sort());
});

test.each(Object.entries(EXPECTED))("%s has its published value and size", (name, value) => {
  expect(presetNamed(name)).toMatchObject({ value, bits: value.toString(2).length });
  expect(presetEqualTo(value)?.name).toBe(Object.keys(EXPECTED).find((first) => EXPECTED[first] === value));
  expect(presetEqualTo(value + 2n)).toBeUndefined();
});

test("OpenSSL finds the presets of up to 521 bits prime", () => {
  expect(PRESETS.filter(({ bits, value }) => bits <= 521 && !checkPrimeSync(value))).toEqual([]);
});

test("the groups are sieved like safe primes, which a wrong offset would not be", () => {
  for (const { name, value } of PRESETS.filter(({ bits }) => bits > 1000)) {
    let divisor = 3n;
    while (divisor < 20_000n && value % divisor > 1n) divisor += 2n;
    expect(divisor, name).toBe(20_001n);
  }
});

test.each(["bn254", "bls12-381", "bls12-377", "jubjub", "babyjubjub", "grumpkin"])(
  "%s-fq is the base field",
  (name) => {
    expect(parseModulus(`${name}-fq`).value).toBe(EXPECTED[`${name}-fp`]);
  },
);
