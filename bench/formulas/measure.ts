import { callOn, type Engine } from "../../test/engines/engines.js";
import type { Rounds } from "../measure/race.js";
import { median, speedUp } from "../measure/statistics.js";
import { ourPath, type Platform, peerPath, RACE } from "./build.js";
import { type Case, type Peer, rowName, type Targets, type Variant } from "./cases.js";
import type { Heat } from "./race.js";

export interface Result {
  readonly peer: Peer;
  readonly nanoseconds: number;
  readonly speedUp: number;
}

export interface Row extends Variant {
  readonly name: string;
  readonly nanoseconds: number;
  /** The fastest first. */
  readonly results: readonly Result[];
}

export const platformOf = (engine: Engine): Platform => (engine.forbidsEval ? "browser" : "node");

/** Races the cases, one after another, in one new process or page. */
export async function measure(cases: readonly Case[], engine: Engine, folder: string): Promise<Row[]> {
  const peersOf = ({ peers }: Case): Peer[] => [...peers, "noble"];
  const heats = cases.map(
    (one): Heat => ({
      workload: one.workload,
      entries: [
        ...one.variants.map((variant) => ({ path: ourPath(one, variant), name: one.call[1] })),
        ...peersOf(one).map((peer) => ({ path: peerPath(peer, platformOf(engine)), name: one.workload })),
      ],
    }),
  );
  const all = await callOn<Rounds[]>(engine, folder, RACE, heats);
  return cases.flatMap((one, heat) =>
    one.variants.map((variant, row): Row => {
      const own = all[heat]?.[row] ?? [];
      const results = peersOf(one).map((peer, column): Result => {
        const theirs = all[heat]?.[one.variants.length + column] ?? [];
        return { peer, nanoseconds: median(theirs), speedUp: speedUp(own, theirs) };
      });
      results.sort((a, b) => a.speedUp - b.speedUp);
      return { ...variant, name: rowName(one, variant), nanoseconds: median(own), results };
    }),
  );
}

export function judge({ results }: Row, targets: Targets = {}): (Result & { text: string; met: boolean })[] {
  return results.flatMap((result) => {
    const least = targets[result.peer];
    return least === undefined ? [] : { ...result, text: `≥ ${least}× ${result.peer}`, met: result.speedUp >= least };
  });
}
