import { expect, test } from "vitest";
import { range } from "../../../generator/ir/at.js";
import { checkMutant } from "./fuzz.js";
import { checkRandomProgram } from "./support.js";

test("random programs compile, and give what their source gives", () => {
  expect(range(30).every((seed) => checkRandomProgram(seed))).toBe(true);
});

test("random programs that share arrays by run-time choices mean the same, or are refused", () => {
  const compiled = range(24).filter((seed) => checkRandomProgram(seed, { tangled: true }));
  expect(compiled.length).toBeGreaterThan(8);
});

test("mutated sources mean the same, or are refused", () => {
  expect(range(150).filter(checkMutant).length).toBeGreaterThan(20);
});
