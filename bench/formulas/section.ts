/** Formulas against the packages that do the same job, and the kinds of module against each other. */
import { type Engine, selectEngines, THIS_NODE } from "../../test/engines/engines.js";
import { duration, table, times, verdict } from "../report/format.js";
import type { Report, Run } from "../sections/section.js";
import { type Case, EXAMPLES, OTHER_KINDS, SHORT, TEXTBOOK } from "./cases.js";
import { measure, type Result } from "./measure.js";
import { type Column, nameOf, summaryOf, writeHeadline } from "./summary.js";

const USUAL_ENGINES = ["node", "bun", "chromium", "firefox"];

const spell = ({ peer, nanoseconds, speedUp }: Result): string =>
  `${nameOf(peer)} ${duration(nanoseconds)} (${times(speedUp)})`;

function detailsOf({ engine, rows }: Column): string {
  const lines = rows.map(({ name, nanoseconds, results, verdicts }) => [
    name,
    duration(nanoseconds),
    results.map(spell).join(", "),
    verdicts.map(({ text, met }) => `${text}: ${verdict(met)}`).join("; "),
  ]);
  return `**${engine}**\n\n${table(["Case", "limbsmith", "Peers", "Target"], lines)}`;
}

async function measureOn(
  ids: readonly string[],
  casesOf: (engine: Engine) => readonly Case[],
  run: Run,
): Promise<Column[]> {
  const columns: Column[] = [];
  for (const engine of selectEngines(run.engines ?? ids)) {
    const cases = casesOf(engine).filter(({ name }) => run.wanted(name));
    if (cases.length === 0) continue;
    columns.push({ engine: await engine.describe(), rows: await measure(cases, engine, run.folder) });
  }
  return columns;
}

/** One table across the engines, and for the terminal each engine's own. */
function reportOf(columns: readonly Column[]): Report {
  const misses = columns.flatMap(({ engine, rows }) =>
    rows.flatMap(({ name, verdicts }) =>
      verdicts.flatMap(({ text, met }) => (met ? [] : `${engine}, ${name}: ${text}`)),
    ),
  );
  return { markdown: summaryOf(columns), details: columns.map(detailsOf).join("\n\n"), misses };
}

function judgedOn(engine: Engine, cases: readonly Case[]): Case[] {
  return cases.filter(
    ({ targets }) => engine === THIS_NODE || Object.values(targets).some(([, elsewhere]) => elsewhere),
  );
}

export async function formulas(run: Run): Promise<Report> {
  const casesOf = (engine: Engine): Case[] =>
    engine.backend === "wasm" ? [...EXAMPLES, ...judgedOn(engine, TEXTBOOK)] : [];
  const columns = await measureOn(USUAL_ENGINES, casesOf, run);
  if (run.write) writeHeadline(columns);
  return reportOf(columns);
}

export async function kinds(run: Run): Promise<Report> {
  const casesOf = (engine: Engine): Case[] => [
    ...(engine.backend === "wasm" ? judgedOn(engine, OTHER_KINDS) : []),
    ...SHORT,
  ];
  return reportOf(await measureOn([...USUAL_ENGINES, "jitless"], casesOf, run));
}
