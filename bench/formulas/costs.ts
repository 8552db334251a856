/** What two-input Poseidon costs besides its hashes: the time to build it, its size in a bundle, and its first call. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { ROOT } from "../../test/engines/compile.js";
import { median } from "../measure/statistics.js";
import { COMMAND } from "../modules.js";
import { figure, table, verdict } from "../report/format.js";
import type { Report, Run } from "../sections/section.js";

const COLD_STARTS = 9;

/** Milliseconds, in a new process. The import is timed too, so that no work can hide there. */
function coldStart(file: string): { load: number; call: number } {
  const script = `const start = performance.now();
const { poseidon2 } = await import(${JSON.stringify(pathToFileURL(file))});
const loaded = performance.now();
poseidon2([1n, 2n]);
const times = { load: loaded - start, call: performance.now() - loaded };
process.stdout.write(JSON.stringify(times));`;
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "--eval", script], { encoding: "utf8" }));
}

interface Reading {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  readonly limit: number;
}

/** The module has all its usual exports, and the bundler drops them. */
function readings(name: string, flags: readonly string[], folder: string): Reading[] {
  const [out, outfile] = [join(folder, `costs${flags}.ts`), join(folder, `costs${flags}.js`)];
  const formula = join(ROOT, "examples/poseidon/formula.ts");
  const start = performance.now();
  execFileSync(process.execPath, [COMMAND, "generate", "bn254-fr", "--formulas", formula, "--out", out, ...flags], {
    stdio: "pipe",
  });
  const seconds = (performance.now() - start) / 1e3;
  const stdin = { contents: `export { poseidon2 } from ${JSON.stringify(out)};`, resolveDir: folder };
  buildSync({ stdin, outfile, bundle: true, minify: true, format: "esm" });
  const starts = Array.from({ length: COLD_STARTS }, () => coldStart(outfile));
  return [
    { name: `${name}: generate and prove`, value: seconds, unit: "s", limit: 10 },
    {
      name: `${name}: bundled and gzipped`,
      value: gzipSync(readFileSync(outfile)).length / 1e3,
      unit: "KB",
      limit: 40,
    },
    { name: `${name}: import`, value: median(starts.map(({ load }) => load)), unit: "ms", limit: 20 },
    { name: `${name}: first call`, value: median(starts.map(({ call }) => call)), unit: "ms", limit: 20 },
  ];
}

export async function formulaCosts({ folder, wanted }: Run): Promise<Report> {
  const all = Object.entries({ "Poseidon, 2 inputs": [], "Poseidon, 2 inputs, `--wasm`": ["--wasm"] })
    .filter(([name]) => wanted(name))
    .flatMap(([name, flags]) => readings(name, flags, folder))
    .map(({ name, value, unit, limit }) => ({
      name,
      measured: `${figure(value)} ${unit}`,
      target: `< ${limit} ${unit}`,
      met: value < limit,
    }));
  const lines = all.map(({ name, measured, target, met }) => [name, measured, `${target}: ${verdict(met)}`]);
  return {
    markdown: table(["Case", "Measured", "Target"], lines),
    misses: all.filter(({ met }) => !met).map(({ name, target }) => `${name}: ${target}`),
  };
}
