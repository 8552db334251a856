import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { deserialize } from "node:v8";
import { transformSync } from "esbuild";
import { expect } from "vitest";
import { InputError } from "../../../generator/common/errors.js";
import { evaluateFormula } from "../../../generator/formula/evaluate.js";
import { type ReadFormulas, readFormulas } from "../../../generator/formula/front/index.js";
import { loadFormulas } from "../../../generator/input/formula-files.js";
import { project } from "../../cli/project.js";
import { reduced } from "../front/run-source.js";

export type Files = Record<string, string>;

export const P = 2n ** 61n - 1n;

const HELPERS = transformSync(readFileSync("generator/formula/runtime.ts", "utf8"), { loader: "ts" }).code;

/** The files of an installed package. */
export function installed(name: string, manifest: object, files: Files, folder = "node_modules"): Files {
  const all = { "package.json": JSON.stringify({ name, version: "1.0.0", ...manifest }), ...files };
  return Object.fromEntries(Object.entries(all).map(([path, text]) => [`${folder}/${name}/${path}`, text]));
}

/** Writes files to a new folder. The first is the entry file. */
export function written(files: Files): { cwd: string; entry: string; read(only?: string[]): ReadFormulas } {
  const helpers = installed("limbsmith", { type: "module", exports: { "./formula": "./f.js" } }, { "f.js": HELPERS });
  const { cwd } = project({ "package.json": '{ "type": "module" }', ...helpers, ...files });
  const [entry = ""] = Object.keys(files);
  return { cwd, entry, read: (only) => readFormulas(loadFormulas(entry, cwd).sources, P, only) };
}

export function refusalOf(files: Files, only?: string[]): string {
  try {
    written(files).read(only);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  return "compiled";
}

/** Compiles files, and compares each function, which takes one `bigint`, with what Node makes of the same files. */
export function expectAsInNode(files: Files): ReadFormulas {
  const { cwd, entry, read } = written(files);
  const program = read();
  const inputs = [0n, 5n, -7n, 2n ** 70n + 1n];
  const script = `const all = await import(${JSON.stringify(pathToFileURL(`${cwd}/${entry}`))});
    const results = ${JSON.stringify(program.formulas.map(({ name, isDefault }) => (isDefault ? "default" : name)))}
      .map((name) => [${inputs.map((x) => `${x}n`)}].map((x) => all[name](x)));
    process.stdout.write("\\n" + (await import("node:v8")).serialize(results).toString("hex"));`;
  const loader = /ts$/.test(entry) ? ["--import", pathToFileURL("node_modules/tsx/dist/loader.mjs").href] : [];
  const output = execFileSync(process.execPath, [...loader, "--input-type=module", "-e", script], {
    cwd,
    encoding: "utf8",
  });
  const expected = deserialize(Buffer.from(output.split("\n").at(-1) ?? "", "hex"));
  const results = program.formulas.map((formula) => inputs.map((x) => evaluateFormula(formula, P, [x])));
  expect(results).toEqual(reduced(expected, P));
  return program;
}
