import { readFileSync } from "node:fs";
import { join } from "node:path";
import { poseidon2 as lite2 } from "poseidon-lite/poseidon2";
import { poseidon16 as lite16 } from "poseidon-lite/poseidon16";
import { expect, test } from "vitest";
import { poseidon2 } from "../../examples/poseidon/formula.js";
import { constantsJson } from "../../examples/poseidon/grain.js";
import { permute } from "../../examples/poseidon/permutation.js";
import { span } from "../support/integers.js";
import { ROOT } from "../support/modules.js";

test("constants.json is what grain.ts writes", () => {
  expect(readFileSync(join(ROOT, "examples/poseidon/constants.json"), "utf8")).toBe(constantsJson(2));
});

test("the constants for 2 inputs give poseidon-lite's hash", () => {
  expect(poseidon2([1n, 2n])).toBe(lite2([1n, 2n]));
});

test("the constants for 16 inputs give poseidon-lite's hash", () => {
  const constants = JSON.parse(constantsJson(16), (_, x) => (typeof x === "string" ? BigInt(x) : x));
  const inputs = span(1, 16).map(BigInt);
  expect(permute([0n, ...inputs], constants)[0]).toBe(lite16(inputs));
});
