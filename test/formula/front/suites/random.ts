import { expect, test } from "vitest";
import { range } from "../../../../generator/ir/at.js";
import { checkAliasing } from "../aliasing.js";
import { checkLibraryProgram } from "../differential.js";
import { checkMutant } from "../fuzz.js";
import { FLAVOURS } from "../library-program.js";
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
  expect(range(10).filter(checkAliasing).length).toBeGreaterThan(3);
});

test.each(FLAVOURS)("a program in the style of a library compiles, and means the same: %s", (flavour) => {
  expect(checkLibraryProgram(1, flavour)).toBe(true);
});
