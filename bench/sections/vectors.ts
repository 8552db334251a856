import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generate } from "../../generator/index.js";
import { compile } from "../../test/engines/compile.js";
import { callOn, type Engine, selectEngines, THIS_NODE } from "../../test/engines/engines.js";
import { median, speedUp } from "../measure/statistics.js";
import { presetValue } from "../modules.js";
import { duration, figure, table, times, verdict } from "../report/format.js";
import type { Side, VectorRace } from "../vectors/race.js";
import type { Task } from "../vectors/workloads.js";
import type { Section } from "./section.js";

interface Row {
  readonly name: string;
  readonly task: Task;
  readonly peer: Side["library"];
  /** The least speed-up on each engine that the row is measured on. */
  readonly targets: Readonly<Record<string, number>>;
  readonly preset?: string;
  readonly wasm?: boolean;
  readonly length?: number;
}

const ROWS: readonly Row[] = [
  { name: "`vectorMul`", task: "mul", peer: "bigint", targets: { node: 6, chromium: 2.5, bun: 1.8 } },
  { name: "`ntt`", task: "ntt", peer: "noble", targets: { node: 8, chromium: 4, bun: 3 } },
  { name: "`ntt`, against WebAssembly", task: "ntt", peer: "ffjavascript", targets: { node: 3 } },
  { name: "`ntt`, from and to `bigint[]`", task: "nttOfBigInts", peer: "noble", targets: { node: 5 } },
  { name: "`ntt`, no Wasm", task: "ntt", peer: "noble", targets: { node: 4 }, wasm: false },
  { name: "`ntt`, BabyBear", task: "ntt", peer: "noble", targets: { node: 30 }, preset: "babybear" },
  { name: "`ntt`, Goldilocks", task: "ntt", peer: "noble", targets: { node: 12 }, preset: "goldilocks" },
  {
    name: "Poseidon Merkle tree, 4,096 leaves",
    task: "merkle",
    peer: "poseidon-lite",
    targets: { node: 7, chromium: 5, bun: 4 },
    length: 4096,
  },
];

/** The path of a module with vectors, which is generated if the build lacks it. */
async function moduleFor(folder: string, preset: string, wasm: boolean): Promise<string> {
  const path = `fresh/${preset}-vectors${wasm ? "-wasm" : ""}.js`;
  if (existsSync(join(folder, path))) return path;
  const { code } = await generate({ modulus: preset, wasm, vectors: true, language: "js" });
  mkdirSync(join(folder, "fresh"), { recursive: true });
  writeFileSync(join(folder, path), code);
  return path;
}

async function measure(row: Row, engine: Engine, folder: string): Promise<{ cells: string[]; met: boolean }> {
  const { task, peer, preset = "bn254-fr", wasm = true, length = 65_536 } = row;
  const module = task === "merkle" ? "examples/merkle/index.js" : await moduleFor(folder, preset, wasm);
  const sides: Side[] = [
    { library: "limbsmith", task, module },
    { library: peer, task },
  ];
  const race: VectorRace = { modulus: String(presetValue(preset)), length, sides };
  const [ours = [], theirs = []] = await callOn<number[][]>(engine, folder, "bench/vectors/race.js", race);
  const [ratio, target] = [speedUp(ours, theirs), row.targets[engine.id] ?? 0];
  const against = `${peer}: ${duration(median(theirs))} (${times(ratio)})`;
  const met = ratio >= target;
  return {
    cells: [row.name, await engine.describe(), duration(median(ours)), against, `≥ ${target}×: ${verdict(met)}`],
    met,
  };
}

/** 2^16 entries of BN254's scalar field, with `--wasm`, unless a row says otherwise. */
export const vectors: Section = async ({ folder, wanted }) => {
  // A page cannot resolve a package's name.
  await compile(["bench/vectors/race.ts"], folder, { bundle: true });
  const lines: string[][] = [];
  const misses: string[] = [];
  for (const row of ROWS.filter(({ name }) => wanted(name))) {
    for (const engine of selectEngines(Object.keys(row.targets))) {
      const { cells, met } = await measure(row, engine, folder);
      lines.push(cells);
      if (!met) misses.push(cells.join(", "));
    }
  }
  return { markdown: table(["Case", "Engine", "limbsmith", "Against", "Target"], lines), misses };
};

const GROWTH_BITS = [12, 14, 16, 18, 20, 22];
/** The time for one butterfly may be this many times what it is at 2^16 entries. */
const MOST_GROWTH = 1.5;

/** The time of a transform, and that time over its (n / 2)·log₂ n butterflies, which should hardly change. */
export const transforms: Section = async ({ folder, wanted }) => {
  const lengths = GROWTH_BITS.map((bits) => 2 ** bits);
  const lines: string[][] = [];
  const misses: string[] = [];
  for (const preset of ["bn254-fr", "goldilocks", "babybear"].filter(wanted)) {
    const input = { module: await moduleFor(folder, preset, true), lengths };
    const totals = await callOn<number[]>(THIS_NODE, folder, "bench/vectors/growth.js", input);
    const each = GROWTH_BITS.map((bits, i) => (totals[i] ?? Number.NaN) / (bits * 2 ** (bits - 1)));
    const growth = Math.max(...each.slice(GROWTH_BITS.indexOf(16))) / (each[GROWTH_BITS.indexOf(16)] ?? Number.NaN);
    const met = growth <= MOST_GROWTH;
    const cells = totals.map((total, i) => `${duration(total)} (${figure(each[i] ?? Number.NaN)} ns)`);
    lines.push([preset, ...cells, times(growth), `at most ${MOST_GROWTH}×: ${verdict(met)}`]);
    if (!met) misses.push(`${preset}: a butterfly takes ${times(growth)} as long as at 2^16 entries`);
  }
  const head = ["`ntt` (and one butterfly)", ...GROWTH_BITS.map((bits) => `2^${bits}`), "Growth past 2^16", "Target"];
  return { markdown: table(head, lines), misses };
};
