import { expect, test } from "vitest";
import { range } from "../../../generator/ir/at.js";
import { checkLibraryProgram, checkProgram } from "./differential.js";
import { differencesOfModule } from "./library-modules.js";
import { rangeProgram } from "./range-program.js";

test.each([
  ["integers", 60, 0.9],
  ["calls", 20, 0.8],
  ["arrays", 40, 0.8],
  ["records", 20, 0.8],
  ["procedures", 12, 0.7],
] as const)("programs in the style of libraries mean the same, or are refused: %s", (flavour, count, share) => {
  const compiled = range(count).filter((seed) => checkLibraryProgram(1000 + seed, flavour));
  expect(compiled.length).toBeGreaterThan(share * count);
});

test("comparisons and corrections mean the same on every input near a tiny modulus", () => {
  expect(range(200).filter((seed) => checkProgram(seed, rangeProgram(seed))).length).toBeGreaterThan(170);
});

test.each([
  [1, 2n ** 61n - 1n, {}],
  [2, 3n ** 55n + 2n, { wasm: true }],
  [3, 10n ** 20n, { target: "bigint" }],
  [4, 2n ** 255n - 19n, { target: "bigint", wasm: true }],
] as const)(
  "their modules give the source's results and errors: seed %i, modulo %s, %o",
  async (seed, modulus, options) => {
    expect(await differencesOfModule(seed, modulus, options)).toEqual([]);
  },
);
