/** What a module costs besides its calls: the time to generate it, its size, and its import and first call. */
import { execFileSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { median } from "../measure/statistics.js";
import { figure, table, verdict } from "../report/format.js";
import type { Report, Run } from "../sections/section.js";
import { generate } from "./build.js";
import { KINDS, type Kind, type SubjectName } from "./subjects.js";

const COLD_STARTS = 9;

const COLUMNS = {
  generate: ["Generate and prove", "s"],
  file: ["File", "KB"],
  bundle: ["Minified and gzipped", "KB"],
  start: ["Import and first call", "ms"],
} as const;

type Cost = keyof typeof COLUMNS;
type Costs = Partial<Record<Cost, number>>;

/** Each has the most that will do. */
const ROWS: readonly (readonly [name: string, SubjectName, Kind, Costs])[] = [
  ["Textbook Poseidon", "textbookPoseidon2", "plain", { generate: 10, bundle: 40, start: 40 }],
  ["Textbook Poseidon", "textbookPoseidon2", "wasm", { generate: 10, bundle: 40, start: 40 }],
  ["Textbook Poseidon", "textbookPoseidon2", "small", { bundle: 27, start: 12 }],
  ["X25519", "ladder", "small", { bundle: 14 }],
  ["G2 multiplication", "g2", "wasm", { file: 308 }],
  ["Textbook pairing", "textbookPairing", "wasm", { generate: 6, file: 600 }],
  ["Textbook pairing", "textbookPairing", "small", { bundle: 75 }],
];

/** Milliseconds, in a new process. The import is timed too, so that no work can hide there. */
function coldStart(file: string): number {
  const script = `const start = performance.now();
const { poseidon2 } = await import(${JSON.stringify(pathToFileURL(file))});
poseidon2([1n, 2n]);
const time = performance.now() - start;
process.stdout.write(String(time));`;
  return Number(execFileSync(process.execPath, ["--input-type=module", "--eval", script], { encoding: "utf8" }));
}

/** The module is made with `--only` its one function. */
async function costsOf(subject: SubjectName, kind: Kind, timeStart: boolean, folder: string): Promise<Costs> {
  const start = performance.now();
  const module = await generate(subject, kind, folder);
  const seconds = (performance.now() - start) / 1e3;
  const outfile = module.replace(/ts$/, "min.js");
  buildSync({ entryPoints: [module], outfile, bundle: true, minify: true, format: "esm" });
  return {
    generate: seconds,
    file: statSync(module).size / 1e3,
    bundle: gzipSync(readFileSync(outfile)).length / 1e3,
    start: timeStart ? median(Array.from({ length: COLD_STARTS }, () => coldStart(outfile))) : undefined,
  };
}

export async function formulaCosts({ folder, wanted }: Run): Promise<Report> {
  const columns = Object.entries(COLUMNS) as [Cost, readonly [string, string]][];
  const lines: string[][] = [];
  const misses: string[] = [];
  for (const [label, subject, kind, limits] of ROWS) {
    const name = kind === "plain" ? label : `${label}, \`${KINDS[kind].join(" ")}\``;
    if (!wanted(name)) continue;
    const costs = await costsOf(subject, kind, "start" in limits, folder);
    const verdicts = columns.flatMap(([cost, [title, unit]]) => {
      const [value = 0, limit] = [costs[cost], limits[cost]];
      return limit === undefined ? [] : { text: `${title.toLowerCase()} ≤ ${limit} ${unit}`, met: value <= limit };
    });
    const cells = columns.map(([cost, [, unit]]) => (costs[cost] ? `${figure(costs[cost])} ${unit}` : ""));
    lines.push([name, ...cells, verdicts.map(({ text, met }) => `${text}: ${verdict(met)}`).join("; ")]);
    misses.push(...verdicts.flatMap(({ text, met }) => (met ? [] : `${name}: ${text}`)));
  }
  return { markdown: table(["Module", ...columns.map(([, [title]]) => title), "Target"], lines), misses };
}
