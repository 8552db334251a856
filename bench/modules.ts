/** The modules that the benchmarks run: checked-in ones, and others that the built command generates. */
import { execFile } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { PRESETS } from "../generator/spec/presets.js";
import { compile, ROOT, scratchFolder, sourcesIn } from "../test/engines/compile.js";

export const COMMAND: string = join(ROOT, "dist/generator/cli/main.js");

export interface Module {
  /** Where its JavaScript is, from the root of the build. */
  readonly path: string;
  /** Its entry in a config file, if it is not checked in. */
  readonly entry?: { readonly out: string; readonly modulus: string; readonly wasm: boolean };
}

export function checkedIn(name: string): Module {
  return { path: `generated/${name}.js` };
}

export function fresh(name: string, modulus: bigint, wasm = false): Module {
  const stem = `fresh/${name}${wasm ? "-wasm" : ""}`;
  return { path: `${stem}.js`, entry: { out: `${stem}.ts`, modulus: `0x${modulus.toString(16)}`, wasm } };
}

export function presetValue(name: string): bigint {
  const preset = PRESETS.find((candidate) => candidate.name === name);
  if (!preset) throw new Error(`there is no preset ${name}`);
  return preset.value;
}

/** Compiles the benchmarks and generated/ into a new folder, and gives its path. */
export async function buildBenchmarks(): Promise<string> {
  const folder = scratchFolder("bench");
  await compile(sourcesIn("bench", "examples", "generated", "generator/noble"), folder);
  return folder;
}

/** Generates those that the build lacks, with one process a core. Nothing is being timed meanwhile. */
export async function generateModules(modules: readonly Module[], folder: string): Promise<void> {
  const missing = new Map(
    modules.filter(({ path }) => !existsSync(join(folder, path))).map((module) => [module.path, module.entry]),
  );
  const entries = [...missing.values()]
    .filter((entry) => entry !== undefined)
    .sort((a, b) => Number(a.wasm) - Number(b.wasm));
  const processes = Math.min(availableParallelism(), entries.length);
  const generateShare = async (share: number): Promise<void> => {
    const config = join(folder, `share-${share}.json`);
    writeFileSync(config, JSON.stringify({ version: 1, modules: entries.filter((_, i) => i % processes === share) }));
    await promisify(execFile)(process.execPath, [COMMAND, "generate", "--config", config]);
  };
  await Promise.all(Array.from({ length: processes }, (_, share) => generateShare(share)));
  await compile(
    entries.map(({ out }) => join(folder, out)),
    folder,
    { root: folder },
  );
}
