import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project } from "../../cli/project.js";
import { runSource } from "../../formula/front/run-source.js";
import { span } from "../../support/integers.js";
import { ROOT } from "../../support/modules.js";
import { CLEAN, runTool, STRICT_OPTIONS } from "../../support/tools.js";
import { expectEachLikeSource, formulasFor } from "./check-each.js";
import { residues } from "./check-vectors.js";
import { BABYBEAR, DENSE_PRIME, vectorModule } from "./modules.js";

const ALIASES = {
  "limbsmith/reference": join(ROOT, "generator/reference/index.ts"),
  "limbsmith/formula": join(ROOT, "generator/formula/runtime.ts"),
};

test("a config builds formulas on vectors that compile, lint and pass their own tests", async () => {
  const module = { modulus: `${DENSE_PRIME}`, formulas: "source.ts", vectors: true, tests: true };
  const modules = [
    { ...module, out: "out/fast.ts", wasm: true },
    { ...module, out: "out/plain.mjs" },
    { ...module, out: "out/part.ts", wasm: true, only: ["firstNonZeroEach", "vectorFromBigInts", "vectorToBigInts"] },
    { ...module, out: "out/bare.ts", wasm: true, only: ["mixEach"] },
  ];
  const paths = Object.fromEntries(Object.entries(ALIASES).map(([name, file]) => [name, [file]]));
  const { run, cwd, path } = project({
    "source.ts": formulasFor(DENSE_PRIME),
    "limbsmith.config.json": JSON.stringify({ version: 1, modules }),
    "package.json": '{ "type": "module" }',
    "biome.json": '{ "formatter": { "enabled": false } }',
    "tsconfig.json": JSON.stringify({
      compilerOptions: { ...STRICT_OPTIONS, skipLibCheck: true, paths },
      include: ["out"],
    }),
    "vitest.config.mjs": `export default ${JSON.stringify({ cacheDir: "cache", resolve: { alias: ALIASES }, test: { maxWorkers: 1 } })};`,
  });
  symlinkSync(join(ROOT, "node_modules"), path("node_modules"), "junction");
  expect(await run("generate")).toMatchObject({ status: 0 });

  expect(runTool("typescript", "tsc", ["--pretty", "false"], cwd)).toEqual(CLEAN);
  const files = ["fast.ts", "fast.test.ts", "part.ts", "bare.ts"].map((name) => `out/${name}`);
  const lint = runTool("@biomejs/biome", "biome", ["lint", "--error-on-warnings", ...files], cwd);
  expect(lint.status, lint.output).toBe(0);
  const flags = ["--configLoader=native", "--reporter=verbose", "-t", "Each|exports"];
  const { status, output } = runTool("vitest", "vitest", ["run", ...flags], cwd);
  expect(output.match(/✓.*Each agrees with its source/g), output).toHaveLength(7);
  expect(status, output).toBe(0);
});

test.each([BABYBEAR, DENSE_PRIME])(
  "long sums, large coefficients and formulas without residues, modulo %d",
  async (modulus) => {
    const tuple = `[${span(1, 12).map(() => "bigint")}]`;
    const files = `const P = ${modulus}n;
    export function rows(x: ${tuple}): [bigint, bigint, bigint] {
      let [first, second] = [0n, 0n];
      for (let i = 0; i < 12; i++) {
        first += (x[i]! + 3n) * x[11 - i]!;
        second -= (x[i]! + 3n) * (1000n * x[0]! - x[i]!) + 70000n * x[i]!;
      }
      return [first % P, second % P, -(x[1]! ** 256n) % P];
    }
    export function next(n: number): number { return n + 1; }
    export function seven(): bigint { return 7n; }
    export function choose(flag: boolean, bytes: Int8Array, a: bigint): [bigint, boolean] { return [flag ? a : 5n, bytes[0]! < 0]; }`;
    const source = runSource(files);
    const [F] = (await vectorModule({ modulus, wasm: true }, files)).backEnds;
    expectEachLikeSource(F, source, "rows", [residues(modulus, 12)], 70);
    expectEachLikeSource(F, source, "next", [41], 5);
    expectEachLikeSource(F, source, "seven", [], 5);
    for (const flag of [false, true]) expectEachLikeSource(F, source, "choose", [flag, Int8Array.of(-1), 9n], 5);

    const [flags, v] = [new Uint8Array(5000).fill(255), F.createVector(5000)];
    F.chooseEach([v, flags], true, new Int8Array(flags.buffer), v);
    expect(new Set(flags), "results that overwrite a byte argument do not change what later entries read").toEqual(
      new Set([1]),
    );
  },
);
