/** The modules that the benchmarks run: checked-in ones, and others that the built command generates. */
import { execFile } from "node:child_process";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { PRESETS } from "../generator/input/presets.js";
import { compile, ROOT, scratchFolder, sourcesIn } from "../test/engines/compile.js";

export const COMMAND: string = join(ROOT, "dist/generator/cli/main.js");

export interface Module {
  /** Where its JavaScript is, from the root of the build. */
  readonly path: string;
  /** The arguments of `limbsmith generate`, if it is not checked in. */
  readonly args?: readonly string[];
}

export function checkedIn(name: string): Module {
  return { path: `generated/${name}.js` };
}

export function fresh(name: string, modulus: bigint, ...flags: string[]): Module {
  return { path: `fresh/${[name, ...flags].join("")}.js`, args: [`0x${modulus.toString(16)}`, ...flags] };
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

/** Generates those that are not checked in, on every core. Nothing is being timed meanwhile. */
export async function generateModules(modules: readonly Module[], folder: string): Promise<void> {
  const queue = [...new Map(modules.map(({ path, args }) => [path, args]))];
  const work = async (): Promise<void> => {
    for (let job = queue.pop(); job; job = queue.pop()) {
      const [path, args] = job;
      if (args)
        await promisify(execFile)(process.execPath, [COMMAND, "generate", ...args, "--out", join(folder, path)]);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}
