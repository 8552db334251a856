import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../generator/common/errors.js";
import { commandFor, describeModulus, toSpec } from "../../generator/input/options.js";

test("a modulus alone gets the defaults, and its preset's name", () => {
  expect(toSpec({ modulus: 2n ** 255n - 19n })).toEqual({
    kind: "fixed",
    modulus: 2n ** 255n - 19n,
    preset: "curve25519-fp",
    reduction: "auto",
    wasm: false,
    target: "limbs",
    vectors: false,
    language: "ts",
  });
});

test("a bigint, a number and a string give one Spec", () => {
  expect(toSpec({ modulus: 97 })).toEqual(toSpec({ modulus: 97n }));
  expect(toSpec({ modulus: "0x61", bits: undefined })).toEqual(toSpec({ modulus: 97n }));
});

test("a size gives a sized Spec, and the order of `only` does not matter", () => {
  expect(toSpec({ bits: 256, limbBits: 24, only: ["sqr", "mul", "sqr"] })).toEqual({
    kind: "sized",
    bits: 256,
    limbBits: 24,
    only: ["mul", "sqr"],
    wasm: false,
    target: "limbs",
    vectors: false,
    language: "ts",
  });
});

test.each([
  [undefined, /must be an object/],
  ["bn254-fr", /must be an object/],
  [{}, /No modulus/],
  [{ modulus: 97, limbbits: 20 }, /Did you mean limbBits\?/],
  [{ modulus: 97, limbs: 4 }, /cannot be used together/],
  [{ limbs: 4, bits: 100 }, /--limbs and --bits cannot/],
  [{ modulus: null }, /not null/],
  [{ modulus: 2 ** 64 }, /rounded/],
  [{ modulus: 12.5 }, /not an integer/],
  [{ modulus: Number.NaN }, /not an integer/],
  [{ modulus: 1n }, /too small/],
  [{ modulus: -7n }, /negative/],
  [{ modulus: 2n ** 16384n }, /limit of 16,384 bits/],
  [{ modulus: "2^256", reduction: "montgomery" }, /odd modulus, and 2\^256 is even.\nUse --reduction barrett/],
  [{ modulus: 97, reduction: "barret" }, /Did you mean barrett\?/],
  [{ bits: 256, reduction: "barrett" }, /holds both/],
  [{ limbs: 1_000_000 }, /limit of 16,384 bits/],
  [{ bits: 16_385 }, /limit of 16,384 bits/],
  [{ limbs: 0 }, /--limbs must be an integer from 1/],
  [{ bits: "256" }, /not "256"/],
  [{ modulus: 97, limbBits: 65 }, /--limb-bits must be an integer from 1 to 64/],
  [{ modulus: 97, only: "mul" }, /must be an array/],
  [{ modulus: 97, only: [] }, /names no export/],
  [{ modulus: 97, only: ["mul */"] }, /not the name of an export/],
  [{ modulus: 97, wasm: "yes" }, /true or false/],
  [{ modulus: 97, vectors: 1 }, /true or false/],
  [{ bits: 256, vectors: true }, /--vectors does not go with --limbs or --bits/],
  [{ limbs: 4, formulas: "f.ts" }, /--formulas does not go with --limbs or --bits/],
  [{ modulus: 97, formulas: ["f.ts"] }, /path of a TypeScript file, not an array/],
  [{ modulus: 97, formulas: "f.txt" }, /must end in \.ts, \.mts, \.js/],
  [{ modulus: 97, language: "c" }, /ts, js or cjs/],
  [{ modulus: 97, onProgress: 1 }, /must be a function/],
])("refuses bad options (%#)", (options, message) => {
  expect(() => toSpec(options)).toThrow(InputError);
  expect(() => toSpec(options)).toThrow(message);
});

test.each(["", "a*/b", "a\nb", "a\n", "a\u2028b", 'a"b', "a`b", "a\\", "$HOME", "-x", "a ", "x".repeat(65), 7])(
  "refuses the name %j",
  (name) => expect(() => toSpec({ modulus: 97, name })).toThrow(/--name cannot be/),
);

test.each([
  [{ modulus: 2n ** 255n - 19n }, "curve25519-fp"],
  [{ modulus: 2n ** 414n - 17n, reduction: "barrett" }, '"2^414 - 17" --reduction barrett'],
  [{ modulus: 3n ** 30n, reduction: "auto" }, "0xbb41c3ca78b9"],
  [{ limbs: 4, limbBits: 20, name: "My field" }, '--limbs 4 --limb-bits 20 --name "My field"'],
  [{ modulus: 97, only: ["sqr", "mul"], wasm: true, language: "js" }, "97 --only mul,sqr --wasm --language js"],
])("the command that reproduces a module (%#)", (options, words) => {
  expect(commandFor(toSpec(options)).join(" ")).toBe(`limbsmith generate ${words}`);
});

test("the short spelling of any modulus reads back", () => {
  const sparse = fc
    .tuple(fc.bigInt(1n, 40n), fc.bigInt(20n, 600n), fc.bigInt(0n, 19n), fc.bigInt(-1000n, 1000n))
    .map(([k, high, low, c]) => (k << high) - (1n << low) + c);
  const property = fc.property(fc.oneof(sparse, fc.bigInt(2n, 2n ** 40n), fc.bigInt(2n, 2n ** 300n)), (m) => {
    expect(toSpec({ modulus: describeModulus(m) }).modulus).toBe(m);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
