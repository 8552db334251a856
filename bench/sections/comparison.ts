/** Describes comparisons with peers, runs them, and lays them out as a table. */
import { callOn, type Engine, THIS_NODE } from "../../test/engines/engines.js";
import type { Contender, Operation } from "../measure/contender.js";
import type { Race, Rounds } from "../measure/race.js";
import { median, speedUp } from "../measure/statistics.js";
import { generateModules, type Module } from "../modules.js";
import { duration, table, times, verdict } from "../report/format.js";
import type { Report, Run, Section } from "./section.js";

/** A column or a row of a table. */
export interface Entrant extends Omit<Contender, "module"> {
  readonly name: string;
  readonly module?: Module;
  readonly targets?: readonly Target[];
}

/** `speedUp` is the least that will do. `timeShare` is the most of the peer's time that we may take. */
export type Target = { readonly peer: string } & ({ readonly speedUp: number } | { readonly timeShare: number });

/** What runs in one process. Each of `ours` is a row, and each of `peers` a column. */
export interface Case {
  readonly modulus: bigint;
  readonly ours: readonly Entrant[];
  readonly peers: readonly Entrant[];
}

export interface Row {
  readonly entrant: Entrant;
  readonly nanoseconds: number;
  readonly peers: ReadonlyMap<string, { readonly nanoseconds: number; readonly speedUp: number }>;
}

const LIBRARIES = {
  bigint: "bigint",
  noble: "noble",
  "bn.js": "bn",
  ffjavascript: "ffjavascript",
  "mcl-wasm": "mcl",
  OpenSSL: "openssl",
} as const;

export type Peer = keyof typeof LIBRARIES;

export function peers(operation: Operation, ...names: Peer[]): Entrant[] {
  return names.map((name) => ({ name, library: LIBRARIES[name], operation }));
}

export function ours(name: string, operation: Operation, module: Module, ...targets: Target[]): Entrant {
  return { name, library: "limbsmith", operation, module, targets };
}

export function atLeast(speedUp: number, peer: Peer): Target {
  return { peer, speedUp };
}

export async function runCase(
  { modulus, ours, peers }: Case,
  folder: string,
  engine: Engine = THIS_NODE,
): Promise<Row[]> {
  const contenders = [...ours, ...peers].map(
    ({ library, operation, module, context, count }): Contender => ({
      library,
      operation,
      module: module?.path,
      context,
      count,
    }),
  );
  const race: Race = { modulus: String(modulus), contenders };
  const rounds = await callOn<Rounds>(engine, folder, "bench/measure/race.js", race);
  return ours.map((entrant, row): Row => {
    const own = rounds[row] ?? [];
    const others = peers.map(({ name }, column) => {
      const theirs = rounds[ours.length + column] ?? [];
      return [name, { nanoseconds: median(theirs), speedUp: speedUp(own, theirs) }] as const;
    });
    return { entrant, nanoseconds: median(own), peers: new Map(others) };
  });
}

/** Runs the cases that have a row to show, one at a time. */
export async function runCases(cases: readonly Case[], { folder, wanted }: Run): Promise<Row[]> {
  const chosen = cases
    .map((all) => ({ ...all, ours: all.ours.filter(({ name }) => wanted(name)) }))
    .filter(({ ours }) => ours.length > 0);
  await generateModules(
    chosen.flatMap(({ ours, peers }) => [...ours, ...peers].flatMap(({ module }) => module ?? [])),
    folder,
  );
  const rows: Row[] = [];
  for (const one of chosen) rows.push(...(await runCase(one, folder)));
  return rows;
}

export function judge({ entrant, peers }: Row): { text: string; met: boolean }[] {
  return (entrant.targets ?? []).map((target) => {
    const measured = peers.get(target.peer)?.speedUp ?? Number.NaN;
    return "speedUp" in target
      ? { text: `≥ ${target.speedUp}× ${target.peer}`, met: measured >= target.speedUp }
      : {
          text: `takes ${times(1 / measured)} as long, at most ${target.timeShare}×`,
          met: 1 / measured <= target.timeShare,
        };
  });
}

export function missesOf(rows: readonly Row[]): string[] {
  return rows.flatMap((row) => judge(row).flatMap(({ text, met }) => (met ? [] : `${row.entrant.name}: ${text}`)));
}

function reportOf(rows: readonly Row[]): Report {
  const columns = [...new Set(rows.flatMap((row) => [...row.peers.keys()]))];
  const hasTargets = rows.some((row) => judge(row).length > 0);
  const lines = rows.map((row) => [
    row.entrant.name,
    duration(row.nanoseconds),
    ...columns
      .map((name) => row.peers.get(name))
      .map((peer) => (peer ? `${duration(peer.nanoseconds)} (${times(peer.speedUp)})` : "")),
    judge(row)
      .map(({ text, met }) => `${text}: ${verdict(met)}`)
      .join("; "),
  ]);
  const head = ["Case", "limbsmith", ...columns, ...(hasTargets ? ["Target"] : [])];
  return { markdown: table(head, lines), misses: missesOf(rows) };
}

export function comparison(cases: readonly Case[]): Section {
  return async (run: Run): Promise<Report> => reportOf(await runCases(cases, run));
}
