/** The formulas across engines, each against the fastest package there: the table of the README, and the chart. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../test/engines/compile.js";
import { drawChart } from "../report/chart.js";
import { duration, table, times } from "../report/format.js";
import { rewrite } from "../report/publish.js";
import type { Result, Row } from "./measure.js";

/** The rows of one engine. */
export interface Column {
  readonly engine: string;
  /** False if the engine runs with a setting that its users do not have. */
  readonly stock: boolean;
  readonly rows: readonly Row[];
}

/** Native code is no package, and a browser has none to call synchronously. */
export function fastestOf({ results }: Row): Result {
  return results.find(({ peer }) => peer !== "openssl") as Result;
}

function byCase(columns: readonly Column[]): { name: string; wasm: boolean; rows: Row[] }[] {
  return (columns[0]?.rows ?? []).map(({ name, wasm }, index) => ({
    name,
    wasm,
    rows: columns.map(({ rows }) => rows[index] as Row),
  }));
}

export function summaryOf(columns: readonly Column[]): string {
  const cell = (row: Row): string =>
    `${duration(row.nanoseconds)} (${times(fastestOf(row).speedUp)} ${fastestOf(row).peer})`;
  return table(
    ["Case", ...columns.map(({ engine }) => engine)],
    byCase(columns).map(({ name, rows }) => [name, ...rows.map(cell)]),
  );
}

export function writeHeadline(all: readonly Column[]): void {
  const columns = all.filter(({ stock }) => stock);
  const engines = columns.map(({ engine }) => engine);
  const cases = byCase(columns)
    .filter(({ wasm }) => wasm)
    .map(({ name, rows }) => ({ label: name.replace(", `--wasm`", ""), results: rows.map(fastestOf) }));
  const lines = cases.map(({ label, results }) => [
    label,
    [...new Set(results.map(({ peer }) => peer))].join(" or "),
    ...results.map(({ speedUp }) => times(speedUp)),
  ]);
  rewrite("README.md", "headline", table(["Formula, with `--wasm`", "The fastest package", ...engines], lines));
  const groups = cases.map(({ label, results }) => ({ label, speedUps: results.map(({ speedUp }) => speedUp) }));
  writeFileSync(
    join(ROOT, "docs/engines.svg"),
    drawChart("Formulas with --wasm: times faster than the fastest package on each engine", engines, groups),
  );
}
