/** The examples' formulas against the packages that do the same job. */
import { type Engine, THIS_NODE } from "../../test/engines/engines.js";
import { duration, table, times, verdict } from "../report/format.js";
import type { Report, Run } from "../sections/section.js";
import { buildCases } from "./build.js";
import { chooseCases, type Targets } from "./cases.js";
import { judge, measure, platformOf, type Result, type Row } from "./measure.js";
import { type Column, fastestOf, summaryOf, writeHeadline } from "./summary.js";

const spell = ({ peer, nanoseconds, speedUp }: Result): string =>
  `${peer === "openssl" ? "node:crypto (native)" : peer} ${duration(nanoseconds)} (${times(speedUp)})`;

function missesOf(row: Row, targets: Targets | undefined): string[] {
  return judge(row, targets).flatMap(({ text, met }) => (met ? [] : `${row.name}: ${text}`));
}

function reportOf(rows: readonly Row[], targetsOf: (row: Row) => Targets | undefined): Report {
  const lines = rows.map((row) => {
    const fastest = fastestOf(row);
    const others = row.results.filter((result) => result !== fastest);
    const verdicts = judge(row, targetsOf(row)).map(({ text, met }) => `${text}: ${verdict(met)}`);
    return [row.name, duration(row.nanoseconds), spell(fastest), others.map(spell).join(", "), verdicts.join("; ")];
  });
  return {
    markdown: table(["Case", "limbsmith", "The fastest package", "Others", "Target"], lines),
    misses: rows.flatMap((row) => missesOf(row, targetsOf(row))),
  };
}

export async function formulas({ folder, wanted }: Run): Promise<Report> {
  const cases = chooseCases(wanted);
  await buildCases(cases, ["node"], folder);
  return reportOf(await measure(cases, THIS_NODE, folder), ({ targets }) => targets);
}

/** One table across the engines that have a JIT and WebAssembly, and for the terminal each engine's own. */
export async function formulasOn(all: readonly Engine[], { folder, wanted, write }: Run): Promise<Report> {
  const engines = all.filter(({ backend }) => backend === "wasm");
  const cases = chooseCases(wanted).map((one) => ({ ...one, peers: one.peers.filter((peer) => peer !== "openssl") }));
  if (engines.length === 0 || cases.length === 0) return { markdown: "", misses: [] };
  await buildCases(cases, [...new Set(engines.map(platformOf))], folder);
  const columns: Column[] = [];
  const tables: string[] = [];
  const misses: string[] = [];
  for (const engine of engines) {
    const [name, rows] = [await engine.describe(), await measure(cases, engine, folder)];
    const report = reportOf(rows, ({ elsewhere }) => (engine === THIS_NODE ? undefined : elsewhere));
    columns.push({ engine: name, stock: !engine.id.endsWith("-wide"), rows });
    tables.push(`**${name}**\n\n${report.markdown}`);
    misses.push(...report.misses.map((miss) => `${name}, ${miss}`));
  }
  if (write) writeHeadline(columns);
  return { markdown: summaryOf(columns), details: tables.join("\n\n"), misses };
}
