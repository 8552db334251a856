import { expect, test } from "vitest";
import { range } from "../../../generator/ir/at.js";
import { checkMutant } from "./fuzz.js";
import { checkRandomProgram } from "./support.js";

const seeds = (count: number) => range(count).map((index) => 1000 + index);

test("many random programs compile, and give what their source gives", () => {
  expect(seeds(800).every((seed) => checkRandomProgram(seed, { size: 3 + (seed % 11) }))).toBe(true);
});

test("many random programs that share arrays by run-time choices mean the same, or are refused", () => {
  expect(seeds(1000).filter((seed) => checkRandomProgram(seed, { tangled: true })).length).toBeGreaterThan(700);
});

test("many mutated sources mean the same, or are refused", () => {
  expect(seeds(5000).filter(checkMutant).length).toBeGreaterThan(800);
});
