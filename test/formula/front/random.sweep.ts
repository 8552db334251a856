import { expect, test } from "vitest";
import { range } from "../../../generator/ir/at.js";
import { checkAliasing } from "./aliasing.js";
import { checkMutant } from "./fuzz.js";
import { checkRandomProgram } from "./support.js";

const seeds = (count: number) => range(count).map((index) => 1000 + index);

test("many random programs compile, and give what their source gives", () => {
  expect(seeds(400).every((seed) => checkRandomProgram(seed, { size: 3 + (seed % 11) }))).toBe(true);
});

test("many random programs that share arrays by run-time choices mean the same, or are refused", () => {
  expect(seeds(150).filter((seed) => checkRandomProgram(seed, { tangled: true })).length).toBeGreaterThan(110);
});

test("many mutated sources mean the same, or are refused", () => {
  expect(seeds(1500).filter(checkMutant).length).toBeGreaterThan(400);
});

test("many programs that do little but share and change arrays mean the same, or are refused", () => {
  expect(seeds(400).filter(checkAliasing).length).toBeGreaterThan(300);
});
