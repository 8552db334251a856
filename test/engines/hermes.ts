/** Runs code on Hermes, after the Babel preset that React Native uses. */
import { execFile } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { build } from "esbuild";

const FOLDERS: Partial<Record<NodeJS.Platform, string>> = { linux: "linux64", darwin: "osx", win32: "win64" };

/** React Native has `atob`, and the bare engine does not. */
const ATOB = `globalThis.atob ??= (text) => {
  const digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const bits = [...text.replace(/=/g, "")].map((digit) => (64 + digits.indexOf(digit)).toString(2).slice(1)).join("");
  return String.fromCharCode(...(bits.match(/.{8}/g) ?? []).map((byte) => parseInt(byte, 2)));
};`;

function hermesPath(): string {
  const name = process.platform === "win32" ? "hermes.exe" : "hermes";
  const packaged = new URL(`node_modules/hermes-engine-cli/${FOLDERS[process.platform]}-bin/${name}`, import.meta.url);
  const path = process.env.HERMES || fileURLToPath(packaged);
  if (existsSync(path)) return path;
  throw new Error("Hermes was not found. Run `npm run install:engines`, or set HERMES to the path of its executable.");
}

async function hermes(...args: string[]): Promise<string> {
  return (await promisify(execFile)(hermesPath(), args, { timeout: 600_000, maxBuffer: 1 << 26 })).stdout;
}

export async function describeHermes(): Promise<string> {
  return `Hermes ${/release version: (\d+\.\d+)/.exec(await hermes("--version"))?.[1] ?? "of unknown version"}`;
}

/** Calls the default export of `entry`, a path inside `folder`, which must not be `async`. JSON goes in and out. */
export async function callOnHermes<Output>(folder: string, entry: string, input: unknown): Promise<Output> {
  const contents = `import call from "./${entry}";\nprint(JSON.stringify(call(${JSON.stringify(input)})));`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: folder },
    banner: { js: ATOB },
    bundle: true,
    format: "iife",
    target: "es2022",
    write: false,
  });
  const require = createRequire(import.meta.url);
  const script = join(folder, "hermes.js");
  const { code } = require("@babel/core").transformSync(outputFiles[0]?.text, {
    filename: script,
    babelrc: false,
    configFile: false,
    compact: true,
    presets: [[require.resolve("@react-native/babel-preset"), { enableBabelRuntime: false, dev: false }]],
  });
  writeFileSync(script, code);
  return JSON.parse(await hermes("-O", "-w", script));
}
