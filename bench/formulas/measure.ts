import { callOn, type Engine, THIS_NODE } from "../../test/engines/engines.js";
import type { Rounds } from "../measure/race.js";
import { median, speedUp } from "../measure/statistics.js";
import { buildCases, ourPath, type Platform, peerPath, RACE } from "./build.js";
import { ALSO_RAN, type Case, isPackage, type Peer } from "./cases.js";
import type { Entry, Heat } from "./race.js";

export interface Result {
  readonly peer: Peer;
  readonly nanoseconds: number;
  readonly speedUp: number;
}

export interface Row {
  readonly name: string;
  readonly nanoseconds: number;
  /** The fastest first. */
  readonly results: readonly Result[];
  readonly verdicts: readonly { readonly text: string; readonly met: boolean }[];
}

function judge({ targets, seconds }: Case, here: boolean, nanoseconds: number, results: Result[]): Row["verdicts"] {
  const ratios = results.flatMap(({ peer, speedUp }) => {
    const least = targets[peer]?.[here ? 0 : 1];
    return least === undefined ? [] : { text: `≥ ${least}× ${peer}`, met: speedUp >= least };
  });
  return here && seconds ? [...ratios, { text: `< ${seconds} s`, met: nanoseconds < seconds * 1e9 }] : ratios;
}

/** Races the cases, one after another, in one new process or page. */
export async function measure(all: readonly Case[], engine: Engine, folder: string): Promise<Row[]> {
  const here = engine === THIS_NODE;
  const platform: Platform = engine.forbidsEval ? "browser" : "node";
  const cases = all.map((one) => ({
    ...one,
    peers: one.peers.filter((peer) => here || peer in one.targets || !ALSO_RAN.includes(peer)),
  }));
  await buildCases(cases, platform, folder);
  const heats = cases.map(({ subject, kind, call, workload, peers }): Heat => {
    const entryOf = (one: Peer): Entry =>
      isPackage(one) ? { path: peerPath(one, platform), name: workload } : { path: ourPath(subject, one), name: call };
    return { workload, entries: [kind, ...peers].map(entryOf) };
  });
  const rounds = await callOn<Rounds[]>(engine, folder, RACE, heats);
  return cases.map((one, heat): Row => {
    const [own = [], ...others] = rounds[heat] ?? [];
    const results = one.peers.map((peer, column): Result => {
      const theirs = others[column] ?? [];
      return { peer, nanoseconds: median(theirs), speedUp: speedUp(own, theirs) };
    });
    results.sort((a, b) => a.speedUp - b.speedUp);
    const nanoseconds = median(own);
    return { name: one.name, nanoseconds, results, verdicts: judge(one, here, nanoseconds, results) };
  });
}
