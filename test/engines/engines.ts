/** Finds JavaScript engines, and runs a compiled module on one. */
import { execFile } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { type Open, openChromium, openFirefox, runPage } from "./browsers.js";
import { compile, scratchFolder } from "./compile.js";

export interface Engine {
  /** What selects it on the command line. */
  readonly id: string;
  /** What `backend()` should say there. */
  readonly backend: "wasm" | "js";
  readonly forbidsEval: boolean;
  /** Its name and version. Throws, saying what to install, if it is missing. */
  describe(): Promise<string>;
  /** Runs `call.js` in this folder, and gives the `output` that it exports. */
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

interface Browser {
  readonly name: string;
  /** What its executable may be called. The first is also its Debian package. */
  readonly commands: readonly string[];
  readonly open: Open;
}

const CHROMIUM: Browser = {
  name: "Chromium",
  commands: ["chromium", "chromium-browser", "google-chrome"],
  open: openChromium,
};
const FIREFOX: Browser = { name: "Firefox", commands: ["firefox-esr", "firefox"], open: openFirefox };

function browserPath({ name, commands }: Browser): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = commands.flatMap((command) => folders.map((folder) => join(folder, command)));
  return locate(name, name.toUpperCase(), candidates, `Install it (on Debian: \`apt-get install ${commands[0]}\`)`);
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

function page(id: string, browser: Browser, variant?: "Wasm forbidden" | "wide arithmetic on"): Engine {
  const backend = variant === "Wasm forbidden" ? "js" : "wasm";
  const scripts = backend === "wasm" ? "'self' 'wasm-unsafe-eval'" : "'self'";
  const policy = `default-src 'none'; connect-src 'self'; script-src ${scripts}`;
  const open = (url: string) => browser.open(browserPath(browser), url, variant === "wide arithmetic on");
  return {
    id,
    backend,
    forbidsEval: true,
    describe: async () => `${browser.name} ${await versionOf(browserPath(browser))}${variant ? `, ${variant}` : ""}`,
    execute: (folder) => runPage(open, folder, policy, TIMEOUT_MS),
  };
}

export const THIS_NODE: Engine = runtime("node", "Node", () => process.execPath);

export const ENGINES: readonly Engine[] = [
  THIS_NODE,
  runtime("node-current", "Node", () => packaged("", "node", "CURRENT_NODE")),
  runtime("bun", "Bun", () => packaged("@oven", "bun", "BUN")),
  page("chromium", CHROMIUM),
  page("chromium-wide", CHROMIUM, "wide arithmetic on"),
  page("firefox", FIREFOX),
  page("firefox-wide", FIREFOX, "wide arithmetic on"),
  page("chromium-no-wasm", CHROMIUM, "Wasm forbidden"),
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
  const call = `export const output = JSON.stringify(await call(${JSON.stringify(input)}));`;
  writeFileSync(join(folder, "call.js"), `import call from "./${entry}";\n${call}\n`);
  writeFileSync(join(folder, "main.js"), 'import { output } from "./call.js";\nconsole.log(output);\n');
  return JSON.parse(await engine.execute(folder));
}

/**
 * Bundles `file`, a path from the project's root, with all that it imports, and calls its default export on each
 * engine in turn.
 */
export async function* callOnEach<Output>(
  engines: readonly Engine[],
  file: string,
  input: unknown,
): AsyncGenerator<[Engine, Output]> {
  const folder = scratchFolder("call");
  await compile([file], folder, { bundle: true });
  for (const engine of engines) yield [engine, await callOn<Output>(engine, folder, file.replace(/ts$/, "js"), input)];
}
