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

export async function sweep(run: Run): Promise<Report> {
  const sizes = SIZES.filter((bits) => run.wanted(nameOf(bits)));
  const rows = await runCases(sizes.map(caseOf), run);
  const results = sizes.map((bits, i): Result => ({ bits, plain: rows[2 * i] as Row, wasm: rows[2 * i + 1] as Row }));
  const lines = results.map(({ bits, plain, wasm }) => [
    String(bits),
    duration(plain.peers.get("noble")?.nanoseconds ?? Number.NaN),
    ...[plain, wasm].map((row) => `${duration(row.nanoseconds)} (${times(speedUpOf(row))})`),
    `plain ≥ ${TARGET}×: ${verdict(judge(plain).every(({ met }) => met))}`,
  ]);
  return {
    markdown: table(["Bits", "noble", "Plain", "`--wasm`", "Target"], lines),
    misses: missesOf(rows),
  };
}
