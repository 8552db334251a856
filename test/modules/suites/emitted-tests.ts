import { readFileSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { expect } from "vitest";
import { type GenerateOptions, generateTests } from "../../../generator/index.js";
import { inTemporaryFolder, ROOT } from "../../support/modules.js";
import { CLEAN, type Files, runTool, STRICT_OPTIONS, writeFiles } from "../../support/tools.js";

/** A module, with the options that its tests are written from. */
export interface TestedModule {
  readonly options: GenerateOptions;
  readonly code: string;
  readonly declarations?: string | undefined;
  /** The tests that have to fail, for a module that was damaged on purpose. */
  readonly failing?: readonly string[];
}

const REFERENCE = join(ROOT, "generator", "reference", "index.ts");

const PROJECT: Files = {
  "package.json": '{ "type": "module" }',
  "biome.json": '{ "formatter": { "enabled": false } }',
  "tsconfig.json": JSON.stringify({
    compilerOptions: { ...STRICT_OPTIONS, skipLibCheck: true, paths: { "limbsmith/reference": [REFERENCE] } },
    include: ["*.test.ts"],
  }),
  "vitest.config.mjs": `export default ${JSON.stringify({
    cacheDir: "cache",
    resolve: { alias: { "limbsmith/reference": REFERENCE } },
    test: { isolate: false, maxWorkers: 1, expect: { requireAssertions: true } },
  })};`,
};

async function filesOf({ options, code, declarations }: TestedModule, index: number): Promise<Files> {
  const name = `module${index}`;
  const module = declarations ? { [`${name}.js`]: code, [`${name}.d.ts`]: declarations } : { [`${name}.ts`]: code };
  return { ...module, [`${name}.test.ts`]: await generateTests(options, `./${name}.js`) };
}

/** Sets up a user's project, and runs the compiler, the linter and vitest on the tests that `--tests` writes. */
export async function expectEmittedTestsWork(modules: readonly TestedModule[]): Promise<void> {
  const files: Files = Object.assign({}, PROJECT, ...(await Promise.all(modules.map(filesOf))));
  const tests = modules.map((_, index) => `module${index}.test.ts`);
  inTemporaryFolder((folder) => {
    writeFiles(folder, files);
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
    expect(runTool("typescript", "tsc", ["--pretty", "false"], folder)).toEqual(CLEAN);
    const lint = runTool("@biomejs/biome", "biome", ["check", "--error-on-warnings", ...tests], folder);
    expect(lint.status, lint.output).toBe(0);

    const flags = ["--configLoader=native", "--reporter=json", "--outputFile=report.json"];
    const run = runTool("vitest", "vitest", ["run", ...flags], folder);
    const { testResults } = JSON.parse(readFileSync(join(folder, "report.json"), "utf8"));
    for (const [index, { failing = [], options }] of modules.entries()) {
      const { assertionResults, message } = testResults.find(({ name }) => basename(name) === tests[index]);
      const failed = assertionResults
        .filter(({ status }) => status === "failed")
        .map(({ title }) => title.split(" ")[0]);
      expect(assertionResults.length, message).toBeGreaterThan(0);
      expect(failed, `${tests[index]}, ${options.only ?? "whole"}`).toEqual(failing);
      for (const name of options.only?.filter((each) => /^[a-z]|^[A-Z_0-9]+$/.test(each)) ?? []) {
        expect(files[tests[index]], "every export is used").toMatch(new RegExp(`(field|sized)\\.${name}\\b`));
      }
    }
    expect(run.status, run.output).toBe(modules.some(({ failing }) => failing) ? 1 : 0);
  });
}
