/** Finds JavaScript engines, and runs a compiled module on one. */
import { execFile } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { runPage } from "./chromium.js";

export interface Engine {
  /** What selects it on the command line. */
  readonly id: string;
  /** What `backend()` should say there. */
  readonly backend: "wasm" | "js";
  readonly forbidsEval: boolean;
  /** Its name and version. Throws, saying what to install, if it is missing. */
  describe(): Promise<string>;
  /** Runs `main.js` in this folder, and gives what it printed. */
  execute(folder: string): Promise<string>;
}

const TIMEOUT_MS = 600_000;
const PACKAGES = fileURLToPath(new URL("node_modules", import.meta.url));

async function outputOf(command: string, args: string[]): Promise<string> {
  return (await promisify(execFile)(command, args, { timeout: TIMEOUT_MS, maxBuffer: 1 << 26 })).stdout;
}

function locate(name: string, setting: string, candidates: string[], install: string): string {
  const chosen = process.env[setting];
  if (chosen && !existsSync(chosen)) throw new Error(`${setting} is set to ${chosen}, which does not exist.`);
  const path = chosen || candidates.flatMap((path) => [path, `${path}.exe`]).find((path) => existsSync(path));
  if (!path) throw new Error(`${name} was not found. ${install}, or set ${setting} to the path of its executable.`);
  return path;
}

/** npm installs only the package for this platform. */
function packaged(scope: string, command: string, setting: string): string {
  const folder = join(PACKAGES, scope);
  const candidates = existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name, "bin", command)) : [];
  return locate(command, setting, candidates, "Run `npm run install:engines`");
}

function chromiumPath(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return locate("Chromium", "CHROMIUM", candidates, "Install it (on Debian: `apt-get install chromium`)");
}

async function versionOf(path: string): Promise<string> {
  return (await outputOf(path, ["--version"])).match(/\d+\.\d+/)?.[0] ?? "of unknown version";
}

function runtime(id: string, name: string, path: () => string, flags: string[] = []): Engine {
  return {
    id,
    backend: flags.includes("--jitless") ? "js" : "wasm",
    forbidsEval: false,
    describe: async () => [name, await versionOf(path()), ...flags].join(" "),
    execute: (folder) => outputOf(path(), [...flags, join(folder, "main.js")]),
  };
}

function browser(id: string, backend: Engine["backend"]): Engine {
  const policy = `default-src 'none'; script-src 'self'${backend === "wasm" ? " 'wasm-unsafe-eval'" : ""}`;
  return {
    id,
    backend,
    forbidsEval: true,
    describe: async () => `Chromium ${await versionOf(chromiumPath())}${backend === "js" ? ", Wasm forbidden" : ""}`,
    execute: (folder) => runPage(chromiumPath(), folder, policy, TIMEOUT_MS),
  };
}

export const THIS_NODE: Engine = runtime("node", "Node", () => process.execPath);

export const ENGINES: readonly Engine[] = [
  THIS_NODE,
  runtime("node-current", "Node", () => packaged("", "node", "CURRENT_NODE")),
  runtime("bun", "Bun", () => packaged("@oven", "bun", "BUN")),
  browser("chromium", "wasm"),
  browser("chromium-no-wasm", "js"),
  runtime("jitless", "Node", () => process.execPath, ["--jitless"]),
];

/** The engines with these ids, or all of them if there are none. */
export function selectEngines(ids: readonly string[]): readonly Engine[] {
  const unknown = ids.find((id) => !ENGINES.some((engine) => engine.id === id));
  if (unknown)
    throw new Error(`There is no engine "${unknown}". Choose from: ${ENGINES.map(({ id }) => id).join(", ")}.`);
  return ENGINES.filter(({ id }) => ids.length === 0 || ids.includes(id));
}

/** Calls the default export of `entry`, a path inside `folder`, in a new process or page. JSON goes in and out. */
export async function callOn<Output>(engine: Engine, folder: string, entry: string, input: unknown): Promise<Output> {
  const main = `import call from "./${entry}";\nconsole.log(JSON.stringify(await call(${JSON.stringify(input)})));\n`;
  writeFileSync(join(folder, "main.js"), main);
  return JSON.parse(await engine.execute(folder));
}
