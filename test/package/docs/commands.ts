import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { attempt, ROOT, TOOLCHAINS } from "../workspace.js";

const manifestOf = (folder: string) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
const { scripts, devDependencies } = manifestOf(ROOT);
const PACKAGES = Object.keys({ ...devDependencies, ...manifestOf(TOOLCHAINS).devDependencies });
const CI = readFileSync(join(ROOT, ".ci/run"), "utf8");

/** The script that a command such as `npm run bench` names, which must exist. */
export function scriptOf(command: string): string | undefined {
  const [, test, name = test] = /^npm (?:(test)\b|run (?:-s |--silent )?([\w:-]+))/.exec(command) ?? [];
  if (name !== undefined && !Object.hasOwn(scripts, name)) throw new Error(`package.json has no script "${name}".`);
  return name;
}

function isRunByCi(script: string): boolean {
  const calls = [...CI.matchAll(/^\s*(?:check )?(npm .*)/gm)].map(([, command]) => scriptOf(command as string));
  // `npm ci` builds, and `test:docs` is a part of `test:package`.
  return [...calls, "build", "test:docs"].includes(script);
}

/** Whether a command is one that CI runs around these tests, so that they cannot. Throws if CI does not cover it. */
function isCovered(command: string): boolean {
  if (/^(?:npm ci|npm pack|\.ci\/run)$/.test(command)) return true;
  const names = /^npm (?:install|i|add)\b(.*)/.exec(command)?.[1]?.match(/(?<= )[^- ]\S*/g);
  for (const name of names ?? []) {
    const isInstalled = /limbsmith/.test(name) || PACKAGES.includes(name.replace(/(?<=.)@.*/, ""));
    if (!isInstalled) throw new Error(`${name} is not a development dependency, so the page cannot be tried with it.`);
  }
  if (/^npm (?:install|i|add)\b/.test(command)) return true;
  const script = scriptOf(command);
  if (script === undefined) return false;
  if (script.startsWith("bench") || isRunByCi(script)) return true;
  throw new Error(`.ci/run does not run the script "${script}", and it is not a benchmark.`);
}

/** Runs each line of a block, and gives all that they print. With `endsInError`, the last one must fail. */
export async function runCommands(project: string, text: string, endsInError: boolean): Promise<string> {
  const lines = text.split(/(?<!\\)\n/).filter((line) => !/^\s*(?:#|$)/.test(line));
  const path = [project, join(project, "..")].map((folder) => join(folder, "node_modules/.bin")).join(delimiter);
  let printed = "";
  for (const [index, line] of lines.entries()) {
    const parts = line.split("&&").map((part) => (isCovered(part.replace(/\s#.*/, "").trim()) ? " true " : part));
    const script = `exec 2>&1; PATH="$0${delimiter}$PATH"; export npm_config_yes=false; ${parts.join("&&")}`;
    const { status, output } = await attempt(project, "bash", "-e", "-o", "pipefail", "-c", script, path);
    const stated = /\s#.*\bexit status (\d+)$/.exec(line)?.[1];
    const mustFail = endsInError && index === lines.length - 1;
    if (stated === undefined ? (status !== 0) !== mustFail : status !== Number(stated)) {
      throw new Error(`${line}\nexits with ${status}, which is not what the page says:\n${output}`);
    }
    printed += output;
  }
  return printed;
}
