import { readFileSync } from "node:fs";
import { join } from "node:path";
import { poseidon2 as lite } from "poseidon-lite/poseidon2";
import { poseidon16 as lite16 } from "poseidon-lite/poseidon16";
import { expect, test } from "vitest";
import { constantsJson } from "../../examples/poseidon/grain.js";
import { permute } from "../../examples/poseidon/permutation.js";
import { permuteSparse, sparseForm } from "../../examples/poseidon/sparse.js";
import { MODULUS as p } from "../../generated/bn254-fr.js";
// The package's main file takes several times as long to load.
import { buildPoseidon } from "../../node_modules/circomlibjs/src/poseidon_wasm.js";
import { mod, span, twoTo } from "../support/integers.js";
import { ROOT } from "../support/modules.js";
import { Random } from "../support/random.js";
import { FORMS, loadExample } from "./forms.js";

const circomlib = await buildPoseidon();

const random = new Random("poseidon");
const EXTREMES = [0n, 1n, p - 1n, p >> 1n, twoTo(253) - 1n, p, twoTo(256) - 1n, -1n];
const PAIRS = [
  ...EXTREMES.flatMap((left) => EXTREMES.map((right) => [left, right])),
  ...span(1, 20).map(() => [random.below(p), random.below(p)]),
];

test.each(FORMS)("Poseidon as %s agrees with poseidon-lite and circomlibjs", async (form) => {
  const { poseidon2 } = await loadExample("poseidon/fast.js", form);
  for (const pair of PAIRS) {
    const reduced = pair.map((x) => mod(x, p));
    const hash = poseidon2(pair);
    expect(hash).toBe(lite(reduced));
    expect(hash).toBe(circomlib.F.toObject(circomlib(reduced)));
  }
});

test("constants.json is what grain.ts writes", () => {
  expect(readFileSync(join(ROOT, "examples/poseidon/constants.json"), "utf8")).toBe(constantsJson(2));
});

test("the constants for 16 inputs give poseidon-lite's hash, and the same state in the sparse form", () => {
  const constants = JSON.parse(constantsJson(16), (_, x) => (typeof x === "string" ? BigInt(x) : x));
  const inputs = span(1, 16).map(BigInt);
  const state = permute([0n, ...inputs], constants);
  expect(state[0]).toBe(lite16(inputs));
  expect(permuteSparse([0n, ...inputs], sparseForm(constants)).map((x) => mod(x, p))).toEqual(state);
});
