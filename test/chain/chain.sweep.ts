import { createHash } from "node:crypto";
import { ed25519 } from "@noble/curves/ed25519.js";
import { p256, p384 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findChain } from "../../generator/chain/index.js";

/** Runs a chain on exponents as an emitter would on elements: squaring in place in `out`, then reading `right`. */
function replay(chain) {
  const registers = [1n];
  let squarings = 0;
  let multiplications = 0;
  for (const step of chain.steps) {
    if (step.out < 1 || step.out >= chain.registers) throw new Error(`a step writes register ${step.out}`);
    if (step.squarings > 0) {
      if (step.out === step.right) throw new Error("a step squares over its own factor");
      registers[step.out] = registers[step.left] << BigInt(step.squarings);
      squarings += step.squarings;
    }
    if (step.squarings === 0 || step.right !== undefined) {
      registers[step.out] = registers[step.squarings > 0 ? step.out : step.left] + registers[step.right];
      multiplications++;
    }
  }
  return { exponent: registers[chain.result], squarings, multiplications };
}

function checkedChain(exponent) {
  const chain = findChain(exponent);
  expect(replay(chain)).toEqual({ exponent, squarings: chain.squarings, multiplications: chain.multiplications });
  return { ...chain, length: chain.squarings + chain.multiplications };
}

function binaryMethodLength(exponent) {
  const digits = exponent.toString(2);
  return digits.length + digits.replaceAll("0", "").length - 2;
}

const p = (curve) => curve.Point.Fp.ORDER;
const n = (curve) => curve.Point.Fn.ORDER;

describe("findChain", () => {
  // The shorter of the two lengths in each row of the results table in the README of mmcloughlin/addchain.
  // For the three Weierstrass fields, the published chains compute the inverse square.
  test.each([
    ["curve25519 field", 265, p(ed25519) - 2n],
    ["P-256 field", 266, p(p256) - 3n],
    ["P-384 field", 396, p(p384) - 3n],
    ["secp256k1 field", 269, p(secp256k1) - 3n],
    ["curve25519 scalar", 283, n(ed25519) - 2n],
    ["P-256 scalar", 292, n(p256) - 2n],
    ["P-384 scalar", 433, n(p384) - 2n],
    ["secp256k1 scalar", 290, n(secp256k1) - 2n],
  ])("%s inversion is within 1 percent of the published %i steps", (_name, published, exponent) => {
    const chain = checkedChain(exponent);
    expect(chain.length).toBeLessThanOrEqual(published * 1.01);
    expect(chain.registers).toBeLessThanOrEqual(16);
  });

  test.each([
    ["curve25519", (p(ed25519) - 5n) / 8n],
    ["secp256k1", (p(secp256k1) + 1n) / 4n],
    ["P-256", (p(p256) + 1n) / 4n],
    ["curve448", (2n ** 448n - 2n ** 224n) / 4n],
  ])("the square-root exponent of %s costs little more than its squarings", (_name, exponent) => {
    expect(checkedChain(exponent).length).toBeLessThanOrEqual(exponent.toString(2).length + 14);
  });

  test("the exponent 1 needs no steps", () => {
    expect(findChain(1n)).toEqual({ steps: [], registers: 1, result: 0, squarings: 0, multiplications: 0 });
  });

  test("a power of two is squared in one register", () => {
    expect(checkedChain(2n ** 519n)).toMatchObject({ squarings: 519, multiplications: 0, registers: 2 });
  });

  test("every exponent up to 1,100 is reached, never slower than by square-and-multiply", () => {
    for (let exponent = 1n; exponent <= 1100n; exponent++) {
      expect(checkedChain(exponent).length).toBeLessThanOrEqual(binaryMethodLength(exponent));
    }
  });

  test("any mixture of runs and noise is reached, never slower than by square-and-multiply", () => {
    const run = fc.tuple(fc.constantFrom("0", "1"), fc.nat(40)).map(([bit, length]) => bit.repeat(length));
    const noise = fc.nat().map((value) => value.toString(2));
    const exponents = fc.array(fc.oneof(run, noise), { maxLength: 7 }).map((parts) => BigInt(`0b1${parts.join("")}`));
    fc.assert(
      fc.property(exponents, (exponent) => checkedChain(exponent).length <= binaryMethodLength(exponent)),
      { seed: 1939, numRuns: 100 },
    );
  });

  test("a 16,384-bit exponent beats the expected cost of the best sliding window", () => {
    const digest = createHash("shake256", { outputLength: 2048 }).update("exponent").digest("hex");
    expect(checkedChain(BigInt(`0x${digest}`)).length).toBeLessThan(16384 + 16384 / 10 + 2 ** 8);
  });

  test("the same exponent gives the same chain, whatever was searched in between", () => {
    const first = findChain(n(p256) - 2n);
    findChain(12345678901234567890n);
    expect(findChain(n(p256) - 2n)).toEqual(first);
  });

  test("refuses anything but a positive bigint", () => {
    expect(() => findChain(0n)).toThrow(RangeError);
    expect(() => findChain(-5n)).toThrow("exponent must be at least 1");
    expect(() => findChain(5)).toThrow(TypeError);
  });
});
