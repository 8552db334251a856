import { join } from "node:path";
import { build } from "esbuild";
import { compile, save } from "../project.js";
import { attempt, type Outcome } from "../workspace.js";
import { instrument } from "./results.js";

const CHECKS = new URL("result-checks.mjs", import.meta.url).href;

/** Runs JavaScript under plain `node`, with the checks that `instrument` put on these lines. */
export function runChecked(project: string, file: string, lines: number[]): Promise<Outcome> {
  return attempt(project, "env", `STATED_LINES=${JSON.stringify(lines)}`, "node", "--import", CHECKS, file);
}

/** Runs source as if it were at `path`. The project's own files are compiled into it, and packages are left to Node. */
export async function runSource(project: string, path: string, source: string, inFunctions: boolean): Promise<Outcome> {
  const { code, lines } = instrument(source, { inFunctions });
  const isCommonJs = /\brequire\(/.test(source) && !/^import /m.test(source);
  const outfile = join(project, `${path}.run.${isCommonJs ? "cjs" : "mjs"}`);
  await build({
    stdin: { contents: code, loader: "ts", sourcefile: path, resolveDir: join(project, path, "..") },
    outfile,
    bundle: true,
    treeShaking: false,
    packages: "external",
    platform: "node",
    format: isCommonJs ? "cjs" : "esm",
    tsconfigRaw: {},
    logLevel: "silent",
  });
  return runChecked(project, outfile, lines);
}

/** Type-checks a block, if it is TypeScript, and runs it. */
export async function runProgram(project: string, name: string, source: string): Promise<Outcome> {
  if (name.endsWith(".ts")) {
    save(project, name, source);
    await compile(project, [name], { noEmit: true });
  }
  return runSource(project, name, source, true);
}
