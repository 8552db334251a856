import { expect, test } from "vitest";
import { generate } from "../../../generator/index.js";
import { project } from "../../cli/project.js";
import { MINIFIERS } from "../../emit/minifiers.js";
import { checkRandomPrograms, compiledText, expectLikeSource } from "../../formula/compiled.js";
import { runSource } from "../../formula/front/run-source.js";
import { sampleCalls, sampleFor } from "../../formula/sample.js";
import { checkExhaustively } from "../../support/checks/exhaustive.js";
import { FIXED_CHECKS } from "../../support/checks/index.js";
import { span, twoTo } from "../../support/integers.js";
import { checkedIn, load, stripTypes } from "../../support/modules.js";
import { runTool } from "../../support/tools.js";
import { expectEmittedTestsWork } from "../suites/emitted-tests.js";
import { expectPortable } from "../suites/portability.js";
import { checkVectors } from "../vectors/check-vectors.js";
import { BABYBEAR, expectEqual } from "../vectors/modules.js";
import { BigintSubject } from "./subject.js";
import { checkFixed, checkSized, expectInterchangeable } from "./suite.js";

const target = "bigint";

test.each([2n, 3n, 4n, 15n, 17n])("every operation modulo %s is right on every value", async (modulus) => {
  const { module } = await checkFixed({ modulus, vectors: true }, 2);
  checkExhaustively(new BigintSubject(module, modulus), true);
});

test.each(["goldilocks", "curve25519-fp", "bls12-381-fr", "p256-fp", "even256", "p521-fp"])(
  "%s passes the checks, and is interchangeable with the module on limbs",
  async (name) => {
    const onLimbs = checkedIn(name).module;
    expectInterchangeable((await checkFixed({ modulus: onLimbs.MODULUS }, 3)).module, onLimbs);
  },
);

test("contexts are right from the least modulus to the largest", () =>
  checkSized({ bits: 1100 }, [3n, 6n, twoTo(64), 3n ** 100n, twoTo(1023) + 1n, twoTo(1100) - 1n]));

test.each([2n, 5n, twoTo(16), BABYBEAR, 10n ** 30n, twoTo(255) - 19n].map((modulus, i) => [modulus, i]))(
  "random programs modulo %s agree with their sources",
  (modulus, i) => checkRandomPrograms(modulus, span(300 + 8 * i, 307 + 8 * i), { target }),
);

test.each([
  { modulus: BABYBEAR, vectors: true, wasm: true },
  { modulus: BABYBEAR, vectors: true },
  { modulus: 10n ** 20n },
  { bits: 64 },
])("the declarations of %o are those of the module on limbs", async (options) => {
  const [own, other] = await Promise.all(
    [target, "limbs"].map(async (each) => {
      const { declarations } = await generate({ ...options, target: each, language: "js" });
      const text = declarations.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "");
      return text
        .split("\n")
        .map((line) => line.trim())
        .filter(Boolean)
        .sort();
    }),
  );
  expect(own).toEqual(other);
});

test("the tests of --tests compile, lint and pass", async () => {
  const requests = [
    { modulus: BABYBEAR, vectors: true },
    { modulus: 10n ** 20n, language: "js" },
    { modulus: "goldilocks", only: ["reduce", "mulWide", "toRaw"] },
    { limbs: 3 },
    { modulus: "goldilocks", vectors: true, wasm: true },
    { limbs: 3, wasm: true },
  ].map((options) => ({ ...options, target }));
  await expectEmittedTestsWork(
    await Promise.all(requests.map(async (options) => ({ options, ...(await generate(options)) }))),
  );
});

test("a config builds modules that compile strictly, lint, run as CommonJS and verify", async () => {
  const modules = [
    { modulus: `${BABYBEAR}`, formulas: "sample.ts", vectors: true, out: "field.ts" },
    { modulus: "10^20", out: "even.ts" },
    { bits: 64, out: "sized.ts" },
    { modulus: `${BABYBEAR}`, formulas: "sample.ts", vectors: true, wasm: true, out: "field-wasm.ts" },
    { modulus: "goldilocks", wasm: true, out: "inverts-wasm.ts" },
    { modulus: "10^20", wasm: true, vectors: true, out: "even-wasm.ts" },
    { bits: 64, wasm: true, out: "sized-wasm.ts" },
    { modulus: `${BABYBEAR}`, formulas: "sample.ts", out: "field.cjs" },
  ].map((module) => ({ ...module, target }));
  const { run, cwd, path, read } = project({
    "sample.ts": sampleFor(BABYBEAR),
    "limbsmith.config.json": JSON.stringify({ version: 1, modules }),
    "biome.json": '{ "formatter": { "enabled": false } }',
  });
  expect(await run("generate")).toMatchObject({ status: 0 });
  const files = modules.map(({ out }) => out).filter((name) => name.endsWith(".ts"));
  expectPortable(Object.fromEntries(files.map((name) => [name, read(name).replace(/^ *\/\/ (?:\||At ).*/gm, "")])));
  const lint = runTool("@biomejs/biome", "biome", ["lint", "--error-on-warnings", ...files], cwd);
  expect(lint.status, lint.output).toBe(0);
  expect(await run("verify field.cjs")).toMatchObject({ status: 0 });
  const commonJs = process.getBuiltinModule("node:module").createRequire(path("field.cjs"))("./field.cjs");
  const source = runSource(sampleFor(BABYBEAR));
  for (const [name, args] of sampleCalls(BABYBEAR)) expectLikeSource(commonJs, source, name, args);
});

test.each([false, true])("a module survives each minifier with its unsafe options, where wasm is %s", async (wasm) => {
  const code = stripTypes(await compiledText(sampleFor(BABYBEAR), { modulus: BABYBEAR, target, vectors: true, wasm }));
  const source = runSource(sampleFor(BABYBEAR));
  for (const [tool, minify] of Object.entries(MINIFIERS)) {
    const { module } = load(minify(code), "js");
    for (const check of Object.values(FIXED_CHECKS)) check(new BigintSubject(module, BABYBEAR), 2);
    for (const [name, args] of sampleCalls(BABYBEAR)) expectLikeSource(module, source, name, args, tool);
    checkVectors(module, 16, expectEqual);
  }
});
