import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../test/engines/compile.js";
import { drawChart, type Series } from "../report/chart.js";
import { duration, table, times, verdict } from "../report/format.js";
import { atLeast, type Case, judge, missesOf, ours, peers, type Row, runCases } from "./comparison.js";
import type { Report, Run } from "./section.js";
import { random } from "./subjects.js";

/** Dense where tiles take over from single functions. */
const SIZES = [
  128, 192, 256, 384, 512, 544, 576, 608, 640, 704, 768, 832, 896, 960, 1024, 1088, 1536, 2048, 3072, 4096,
];
const TARGET = 1.1;

interface Result {
  readonly bits: number;
  readonly plain: Row;
  readonly wasm: Row;
}

const nameOf = (bits: number): string => `${bits} bits`;
const speedUpOf = (row: Row): number => row.peers.get("noble")?.speedUp ?? Number.NaN;

function caseOf(bits: number): Case {
  const { modulus, plain, wasm } = random(bits);
  return {
    modulus,
    ours: [ours(nameOf(bits), "powVartime", plain, atLeast(TARGET, "noble")), ours(nameOf(bits), "powVartime", wasm)],
    peers: peers("powVartime", "noble"),
  };
}

function chartOf(results: readonly Result[]): string {
  const series = (label: string, colour: string, kind: "plain" | "wasm"): Series => ({
    label,
    colour,
    points: results.map((result) => [result.bits, speedUpOf(result[kind])]),
  });
  const title = "powVartime: times faster than noble's pow, on random odd moduli";
  return drawChart(title, [series("--wasm", "#c2570c", "wasm"), series("plain", "#1d5fbf", "plain")], TARGET);
}

export async function sweep(run: Run): Promise<Report> {
  const sizes = SIZES.filter((bits) => run.wanted(nameOf(bits)));
  const rows = await runCases(sizes.map(caseOf), run);
  const results = sizes.map((bits, i): Result => ({ bits, plain: rows[2 * i] as Row, wasm: rows[2 * i + 1] as Row }));
  if (run.write) writeFileSync(join(ROOT, "docs/sweep.svg"), chartOf(results));
  const lines = results.map(({ bits, plain, wasm }) => [
    String(bits),
    duration(plain.peers.get("noble")?.nanoseconds ?? Number.NaN),
    ...[plain, wasm].map((row) => `${duration(row.nanoseconds)} (${times(speedUpOf(row))})`),
    verdict(judge(plain).every(({ met }) => met)),
  ]);
  return {
    markdown: table(["Bits", "noble", "Plain", "`--wasm`", `Plain ≥ ${TARGET}×`], lines),
    misses: missesOf(rows),
  };
}
