import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inTemporaryFolder, ROOT } from "./modules.js";

export type Files = Readonly<Record<string, string>>;

export interface Outcome {
  readonly status: number | null;
  readonly output: string;
}

export function writeFiles(folder: string, files: Files): void {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

/** Runs the command of one of the project's development dependencies. */
export function runTool(packageName: string, command: string, args: readonly string[], cwd: string): Outcome {
  const home = join(ROOT, "node_modules", packageName);
  const script = join(home, JSON.parse(readFileSync(join(home, "package.json"), "utf8")).bin[command]);
  const { status, stdout, stderr } = spawnSync(process.execPath, [script, ...args], { cwd, encoding: "utf8" });
  return { status, output: stdout + stderr };
}

/** The settings that generated modules promise to compile under. */
export const STRICT_OPTIONS = {
  target: "ES2020",
  lib: ["es2020"],
  types: [],
  module: "NodeNext",
  strict: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  isolatedModules: true,
  erasableSyntaxOnly: true,
  noEmit: true,
};

export const CLEAN: Outcome = { status: 0, output: "" };

export function typeCheck(files: Files): Outcome {
  return inTemporaryFolder((folder) => {
    const tsconfig = JSON.stringify({ compilerOptions: STRICT_OPTIONS, files: Object.keys(files) });
    writeFiles(folder, { ...files, "package.json": '{ "type": "module" }', "tsconfig.json": tsconfig });
    return runTool("typescript", "tsc", ["--pretty", "false"], folder);
  });
}
