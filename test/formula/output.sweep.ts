import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { project } from "../cli/project.js";
import { MINIFIERS } from "../emit/minifiers.js";
import { load, ROOT, stripTypes } from "../support/modules.js";
import { CLEAN, runTool, STRICT_OPTIONS } from "../support/tools.js";
import { compiledText, expectLikeSource } from "./compiled.js";
import { randomProgram } from "./front/random-program.js";
import { runSource } from "./front/run-source.js";
import { BASICS, SAMPLE_EXPORTS, sampleCalls, sampleFor } from "./sample.js";

const M = 2n ** 89n - 1n;
const ALIASES = {
  "limbsmith/reference": join(ROOT, "generator/reference/index.ts"),
  "limbsmith/formula": join(ROOT, "generator/formula/runtime.ts"),
};

test("a config builds formulas that compile, lint, pass their own tests, tree-shake and allocate nothing", async () => {
  const module = { modulus: `${M}`, formulas: "src/sample.ts", tests: true };
  const modules = [
    { ...module, out: "out/plain.ts" },
    { ...module, out: "out/fast.mjs", wasm: true },
    { ...module, out: "out/part.ts", only: ["turnInto", "walk"] },
    { modulus: `${M}`, formulas: "random.ts", out: "out/random.ts", wasm: true, only: ["f", "fInto"] },
    { modulus: `${M}`, formulas: "delay.ts", out: "out/delay.ts", tests: true, target: "bigint", vectors: true },
  ];
  const { run, cwd, path, read, write } = project({
    "src/sample.ts": sampleFor(M),
    "random.ts": randomProgram(3, M).source,
    "delay.ts": `const P = ${M}n;
      export default function delay(x: bigint, steps: bigint) {
        if (x < 0n || x >= P) throw new TypeError("no field element");
        for (let i = 0n; i < steps; i++) x = (x * x + 1n) % P;
        return x;
      }
      export const norms = (points: { x: bigint; y: bigint }[]) =>
        ({ all: points.map(({ x, y }) => x * x + y * y), signs: Int8Array.from(points, ({ x }) => (x < 0n ? -1 : 1)) });`,
    "limbsmith.config.json": JSON.stringify({ version: 1, modules }),
    "package.json": '{ "type": "module" }',
    "biome.json": '{ "formatter": { "enabled": false } }',
    "tsconfig.json": JSON.stringify({
      compilerOptions: {
        ...STRICT_OPTIONS,
        skipLibCheck: true,
        paths: Object.fromEntries(Object.entries(ALIASES).map(([name, file]) => [name, [file]])),
      },
      include: ["out"],
    }),
    "vitest.config.mjs": `export default ${JSON.stringify({ cacheDir: "cache", resolve: { alias: ALIASES }, test: { maxWorkers: 1 } })};`,
  });
  symlinkSync(join(ROOT, "node_modules"), path("node_modules"), "junction");
  const generated = await run("generate");
  expect(generated.status, generated.stderr).toBe(0);

  expect(runTool("typescript", "tsc", ["--pretty", "false"], cwd)).toEqual(CLEAN);
  const lint = runTool(
    "@biomejs/biome",
    "biome",
    ["lint", "--error-on-warnings", "out/plain.ts", "out/plain.test.ts", "out/part.ts", "out/random.ts"],
    cwd,
  );
  expect(lint.status, lint.output).toBe(0);
  const vitest = () =>
    runTool("vitest", "vitest", ["run", "--configLoader=native", "--reporter=verbose", "-t", "source|exports"], cwd);
  const passing = vitest();
  expect(passing.output.match(/✓.*agrees with its source/g), passing.output).toHaveLength(19);
  expect(passing.status).toBe(0);

  const bundle = (name) =>
    buildSync({
      stdin: { contents: `export { ${name} } from "./out/plain.ts";`, resolveDir: cwd },
      bundle: true,
      write: false,
      format: "esm",
    }).outputFiles[0].text;
  expect(bundle("turn")).toContain("turn$steps");
  expect(bundle("turn")).not.toContain("walk$");
  expect(bundle("mul")).not.toMatch(/\$steps|FORMULA_/);

  write(
    "allocation.mjs",
    `import { create, turnInto } from "./out/fast.mjs";
    const p = { x: create(), y: create() };
    const spin = () => { for (let i = 0; i < 100_000; i++) turnInto(p, p, p); };
    const growth = () => { const before = process.memoryUsage().heapUsed; spin(); return process.memoryUsage().heapUsed - before; };
    for (let i = 0; i < 5; i++) spin();
    console.log(Math.min(...[0, 0, 0].map(() => Math.abs(growth()))));`,
  );
  for (const flags of [[], ["--no-expose-wasm"]]) {
    const { stdout, stderr } = spawnSync(
      process.execPath,
      [...flags, "--no-concurrent-recompilation", "allocation.mjs"],
      { cwd, encoding: "utf8" },
    );
    expect(Number.parseInt(stdout, 10), stderr).toBeLessThan(50_000);
  }

  write("src/sample.ts", read("src/sample.ts").replace("p.y * q.x", "2n * p.y * q.x"));
  expect(vitest().output).toMatch(/FAIL.*turnInto agrees with its source/);
});

test.each([false, true])("formulas survive each minifier with its unsafe options (wasm: %s)", async (wasm) => {
  const code = stripTypes(await compiledText(sampleFor(M), { modulus: M, wasm, only: [...BASICS, ...SAMPLE_EXPORTS] }));
  const source = runSource(sampleFor(M));
  for (const [tool, minify] of Object.entries(MINIFIERS)) {
    const { module } = load(minify(code), "js");
    for (const [name, args] of sampleCalls(M)) expectLikeSource(module, source, name, args, tool);
  }
});
