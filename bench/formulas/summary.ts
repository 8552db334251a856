/** The formulas across engines, each against the fastest peer there: the tables of the docs and the README. */
import { duration, table, times } from "../report/format.js";
import { rewrite } from "../report/publish.js";
import { EXAMPLES, type Peer } from "./cases.js";
import type { Result, Row } from "./measure.js";

/** The rows of one engine. */
export interface Column {
  readonly engine: string;
  readonly rows: readonly Row[];
}

const NAMES: Partial<Record<Peer, string>> = {
  openssl: "node:crypto (native)",
  ox: "ox/wasm",
  source: "its source",
  wasm: "`--wasm`",
};

export const nameOf = (peer: Peer): string => NAMES[peer] ?? peer;

/** Native code is no package, and a browser has none to call synchronously. */
const fastestOf = ({ results }: Row): Result => results.find(({ peer }) => peer !== "openssl") as Result;

function linesOf(columns: readonly Column[], cell: (row: Row) => string): string[][] {
  return [...new Set(columns.flatMap(({ rows }) => rows.map(({ name }) => name)))].map((name) => {
    const across = columns.map(({ rows }) => rows.find((row) => row.name === name));
    const peers = new Set(across.flatMap((row) => (row ? nameOf(fastestOf(row).peer) : [])));
    return [name, [...peers].join(" or "), ...across.map((row) => (row ? cell(row) : ""))];
  });
}

export function summaryOf(columns: readonly Column[]): string {
  const lines = linesOf(columns, (row) => `${duration(row.nanoseconds)} (${times(fastestOf(row).speedUp)})`);
  return table(["Case", "Against", ...columns.map(({ engine }) => engine)], lines);
}

/** Loading a setup is left out, since the peers prepare for more than the example does. */
export function writeHeadline(columns: readonly Column[]): void {
  const shown = EXAMPLES.filter(({ workload }) => workload !== "loadKzg").map(({ name }) => name);
  const lines = linesOf(columns, (row) => times(fastestOf(row).speedUp)).filter(([name = ""]) => shown.includes(name));
  const head = ["Formula, with `--wasm`", "The fastest package", ...columns.map(({ engine }) => engine)];
  rewrite("README.md", "headline", table(head, lines));
}
