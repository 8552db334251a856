import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { buildBn128 } from "ffjavascript";
import { poseidon2 } from "poseidon-lite/poseidon2";
import { afterAll, expect, test } from "vitest";
import { merkleRoot } from "../../../examples/merkle/index.js";
import { multiplyPolynomials } from "../../../examples/polynomial.js";
import { RING_SUMS } from "../../../generator/formula/sum.js";
import { generate, PRESETS } from "../../../generator/index.js";
import { buildLaneKernel, chooseLaneLayout } from "../../../generator/kernels/vectors/index.js";
import { sumOperation } from "../../../generator/layout/vectors/formulas.js";
import { MAX_LANE_BITS } from "../../../generator/layout/vectors/layout.js";
import { MINIFIERS } from "../../emit/minifiers.js";
import { randomProgram } from "../../formula/front/random-program.js";
import { runSource } from "../../formula/front/run-source.js";
import { power, span, twoTo } from "../../support/integers.js";
import { checkedIn, load, stripTypes } from "../../support/modules.js";
import { Random } from "../../support/random.js";
import { expectEmittedTestsWork } from "../suites/emitted-tests.js";
import { expectEachLikeSource, formulasFor } from "./check-each.js";
import { checkTransform, checkVectors, defaultRoot, residues, type VectorModule } from "./check-vectors.js";
import { BABYBEAR, DENSE_PRIME, expectEqual, storageOf, vectorModule } from "./modules.js";
import { laneMismatchIn } from "./mutants.js";

const preset = (name: string) => PRESETS.find((candidate) => candidate.name === name).value;
const random = new Random("vectors");
const folder = mkdtempSync(join(tmpdir(), "limbsmith-"));
afterAll(() => rmSync(folder, { recursive: true }));

test("every odd modulus up to the limit has a layout, in which the sums that any formula falls back on fit", () => {
  for (const bits of [...span(2, 120), ...span(0, 21).map((step) => MAX_LANE_BITS - 29 * step)]) {
    for (const m of bits < 120 ? [twoTo(bits) - 1n, twoTo(bits - 1) + 1n] : [random.odd(bits)]) {
      const layout = chooseLaneLayout(m);
      expect(
        layout && Object.values(RING_SUMS).every((sum) => buildLaneKernel(layout, sumOperation(sum))),
        `${m}`,
      ).toBe(true);
    }
  }
});

test.each([
  ["2", 2n, false],
  ["3", 3n, true],
  ["2^31 − 1", twoTo(31) - 1n, true],
  ["an odd composite of 32 bits", twoTo(32) - 1n, true],
  ["the most that two limbs hold", twoTo(54) - 1n, true],
  ["Goldilocks", preset("goldilocks"), true],
  ["an even modulus", 6n ** 40n, false],
  ["a prime of 256 bits", preset("secp256k1-fr"), true],
  ["BLS12-381's base field", preset("bls12-381-fp"), true],
])("vectors modulo %s agree with bigint", async (_, modulus, hasLanes) => {
  const { code, backEnds } = await vectorModule({ modulus, wasm: true });
  expect(code.includes("LANE_BINARY")).toBe(hasLanes);
  if (hasLanes) expect(laneMismatchIn(code)).toBeUndefined();
  for (const F of backEnds) checkVectors(F, modulus < twoTo(33) ? 4099 : 259, expectEqual);
  if (modulus < twoTo(256)) expect(storageOf(backEnds[0].createVector(4)).byteLength).toBeLessThanOrEqual(4 * 48);
});

test("vectors agree with bigint where the kernels are tiled", async () => {
  const [F] = (await vectorModule({ modulus: random.odd(800) })).backEnds;
  checkVectors(F, 70, expectEqual);
});

test("ntt agrees with ffjavascript's, and with the definition in three passes", async () => {
  const { backEnds } = await vectorModule({ modulus: preset("bn254-fr"), wasm: true });
  const { Fr } = await buildBn128(true);
  const xs = residues(Fr.p, 4096);
  const expected = (await Fr.fft(xs.map((x) => Fr.e(x)))).map((y) => Fr.toObject(y));
  for (const F of backEnds) {
    const v = F.vectorFromBigInts(xs);
    F.ntt(v);
    expectEqual("ntt", F.vectorToBigInts(v), expected);
    checkTransform(F, 2 ** 17, expectEqual);
  }
});

test.each([22, 25])("the transform of a few terms at 2^%i points is what the definition gives", (bits) => {
  const F = checkedIn<VectorModule>("babybear-vectors").module;
  const [n, entry] = [2 ** bits, F.create()];
  const terms = new Map(span(1, 12).map(() => [random.int(n), random.below(BABYBEAR)]));
  const v = F.createVector(n);
  for (const [j, x] of terms) F.vectorSet(v, j, F.fromBigInt(x));
  F.ntt(v);
  const root = defaultRoot(BABYBEAR, n);
  for (const k of span(1, 200).map(() => random.int(n))) {
    const expected = [...terms].reduce((sum, [j, x]) => sum + x * power(root, BigInt(j) * BigInt(k), BABYBEAR), 0n);
    F.vectorGet(entry, v, k);
    expect(F.toBigInt(entry)).toBe(expected % BABYBEAR);
  }
});

test.each([
  [BABYBEAR, true],
  [twoTo(64) - 1n, true],
  [10n ** 20n, false],
])("random formulas on vectors modulo %d agree with their sources", async (modulus, wasm) => {
  const programs = span(1, 6).map((seed) => ({ name: `f${seed}`, ...randomProgram(seed, modulus, { size: 3 }) }));
  const files = {
    "all.ts": `export { mix } from "./mix.js";\n${programs.map(({ name }) => `export { f as ${name} } from "./${name}.js";\n`).join("")}`,
    "mix.ts": formulasFor(modulus),
    ...Object.fromEntries(programs.map(({ name, source }) => [`${name}.ts`, source])),
  };
  const [source, { backEnds }] = [runSource(files), await vectorModule({ modulus, wasm }, files)];
  for (const F of backEnds) {
    expectEachLikeSource(F, source, "mix", [[3n, -5n], 11n, 4, Uint8Array.of(1, 20, 3, 10)], 2500);
    for (const { name, makeArguments } of programs) expectEachLikeSource(F, source, name, makeArguments(1), 6);
  }
});

test("the tests that --tests writes pass, also with --only and as JavaScript", async () => {
  const common = { modulus: DENSE_PRIME, vectors: true };
  const requests = [
    { ...common, wasm: true },
    { ...common, modulus: 10n ** 12n, language: "js" },
    { ...common, wasm: true, only: ["vectorFromBigInts", "vectorToBigInts", "intt"] },
    { ...common, only: ["vectorFromBigInts", "vectorToBigInts", "vectorFromBytesLE", "vectorDot"] },
  ];
  const modules = [];
  for (const options of requests) modules.push({ options, ...(await generate(options)) });
  await expectEmittedTestsWork(modules);
});

test("vectors survive every minifier", async () => {
  const { code } = await vectorModule({ modulus: DENSE_PRIME, wasm: true }, formulasFor(DENSE_PRIME));
  const source = runSource(formulasFor(DENSE_PRIME));
  for (const [name, minify] of Object.entries(MINIFIERS)) {
    const text = minify(stripTypes(code));
    for (const variant of [text, text.replaceAll("globalThis.WebAssembly", "void 0")]) {
      const F = load<VectorModule>(variant, "js").module;
      expect(storageOf(F.createVector(4)).length, name).toBe(variant === text ? 20 : 24);
      checkVectors(F, 64, (what, actual, expected) => expectEqual(`${name}: ${what}`, actual, expected));
      expectEachLikeSource(F, source, "mix", [[3n, -5n], 11n, 4, Uint8Array.of(1, 20, 3, 10)], 9);
    }
  }
});

test("a CommonJS module takes a vector from a worker, as bytes", async () => {
  const file = join(folder, "field.cjs");
  writeFileSync(file, (await generate({ modulus: BABYBEAR, vectors: true, wasm: true, language: "cjs" })).code);
  const script = `const { parentPort, workerData } = require("node:worker_threads");
    const F = require(workerData);
    const bytes = F.vectorToBytesLE(F.vectorFromBigInts([1n, -1n, 7n]));
    parentPort.postMessage(bytes, [bytes.buffer]);`;
  const [bytes] = await once(new Worker(script, { eval: true, workerData: file }), "message");
  const F = createRequire(file)(file);
  expect(F.vectorToBigInts(F.vectorFromBytesLE(bytes))).toEqual([1n, BABYBEAR - 1n, 7n]);
});

test("the example multiplies polynomials as the schoolbook does", () => {
  const [a, b] = [residues(BABYBEAR, 70), residues(BABYBEAR, 45, 2n)];
  const expected = span(0, 113).map((k) => a.reduce((sum, x, i) => sum + x * (b[k - i] ?? 0n), 0n) % BABYBEAR);
  expect([multiplyPolynomials(a, b), multiplyPolynomials(a, [])]).toEqual([expected, []]);
});

test.each([1, 2, 64])("the example's Merkle tree of %i leaves has poseidon-lite's root", (count) => {
  const rootOf = (nodes: bigint[]) =>
    nodes.length === 1
      ? nodes[0]
      : poseidon2([rootOf(nodes.slice(0, nodes.length / 2)), rootOf(nodes.slice(nodes.length / 2))]);
  const leaves = residues(preset("bn254-fr"), count);
  expect(merkleRoot(leaves)).toBe(rootOf(leaves));
});
