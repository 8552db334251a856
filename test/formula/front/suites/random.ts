import { expect, test } from "vitest";
import { range } from "../../../../generator/ir/at.js";
import { checkAliasing } from "../aliasing.js";
import { checkMutant } from "../fuzz.js";
import { checkRandomProgram } from "../support.js";

test("random programs compile, and give what their source gives", () => {
  expect(range(12).every((seed) => checkRandomProgram(seed))).toBe(true);
});

test("random programs that share arrays by run-time choices mean the same, or are refused", () => {
  const compiled = range(6).filter((seed) => checkRandomProgram(seed, { tangled: true }));
  expect(compiled.length).toBeGreaterThan(2);
});

test("mutated sources mean the same, or are refused", () => {
  expect(range(50).filter(checkMutant).length).toBeGreaterThan(5);
});

test("programs that do little but share and change arrays mean the same, or are refused", () => {
  expect(range(20).filter(checkAliasing).length).toBeGreaterThan(6);
});
