/** Published packages against the modules that are compiled from them, untouched. */
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import { entryPath, LIBRARIES, type Library } from "../../test/corpus/libraries.js";
import { ROOT } from "../../test/engines/compile.js";
import { callOn, THIS_NODE } from "../../test/engines/engines.js";
import type { Rounds } from "../measure/race.js";
import { median, speedUp } from "../measure/statistics.js";
import { COMMAND } from "../modules.js";
import { randomBelow, randomWords } from "../random.js";
import { duration, table, times, verdict } from "../report/format.js";
import type { Report, Run } from "../sections/section.js";
import type { Pairing } from "./race.js";

const RACE = "bench/libraries/race.js";

const pathsOf = ({ entry }: Library): [string, string] => [`libraries/${entry}.mjs`, `libraries/${entry}-source.mjs`];

async function bundle(source: string, outfile: string): Promise<void> {
  await build({ entryPoints: [source], outfile, bundle: true, format: "esm", platform: "node" });
}

async function buildBoth(library: Library, folder: string): Promise<void> {
  const { entry, published = entry, modulus, name } = library;
  const [ours, theirs] = pathsOf(library);
  await bundle(entryPath(published), join(folder, theirs));
  const flags = ["--formulas", entryPath(entry), "--wasm", "--only", name, "--out", join(folder, ours)];
  await promisify(execFile)(process.execPath, [COMMAND, "generate", String(modulus), ...flags]);
}

function pairingOf(library: Library): Pairing {
  const { name, modulus, argumentsOf } = library;
  const words = randomWords(1);
  const element = (): bigint => randomBelow(modulus, words);
  const lists = Array.from({ length: 8 }, () => argumentsOf(element, element, 0));
  const inputs = JSON.stringify(lists, (_, value) => (typeof value === "bigint" ? String(value) : value));
  return { paths: pathsOf(library), name, modulus: String(modulus), inputs };
}

export async function libraries({ folder, wanted }: Run): Promise<Report> {
  const chosen = LIBRARIES.filter(({ title }) => wanted(title));
  if (chosen.length > 0 && !existsSync(join(ROOT, "test/corpus/node_modules")))
    throw new Error("The libraries are not installed. Run `npm run install:corpus`.");
  const waiting = [...chosen];
  const buildAll = async (): Promise<void> => {
    for (let next = waiting.pop(); next; next = waiting.pop()) await buildBoth(next, folder);
  };
  await Promise.all([bundle(join(ROOT, "bench/libraries/race.ts"), join(folder, RACE)), buildAll(), buildAll()]);
  const [rows, misses]: [string[][], string[]] = [[], []];
  for (const library of chosen) {
    const { title, target } = library;
    const [ours = [], theirs = []] = await callOn<Rounds>(THIS_NODE, folder, RACE, pairingOf(library));
    const ratio = speedUp(ours, theirs);
    const figures = [duration(median(theirs)), duration(median(ours)), times(ratio)];
    rows.push([title, ...figures, `≥ ${target}×: ${verdict(ratio >= target)}`]);
    if (ratio < target) misses.push(`${title}: ≥ ${target}×`);
  }
  return { markdown: table(["Package", "As published", "Compiled, `--wasm`", "Speed-up", "Target"], rows), misses };
}
