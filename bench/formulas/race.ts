/** Times libraries against each other on the workloads. It runs in a process or a page of its own, on any engine. */
import { importFresh } from "../measure/contender.js";
import { type Rounds, type Runner, takeTurns } from "../measure/race.js";
import { WORKLOADS, type Workload } from "./workloads.js";

/** A function, by the path of its bundle from the root of the build, and the name that it is exported under. */
export interface Entry {
  readonly path: string;
  readonly name: string;
}

export interface Heat {
  readonly workload: Workload;
  /** The last is the reference: every other must give what it does. */
  readonly entries: readonly Entry[];
}

async function runHeat({ workload, entries }: Heat): Promise<Rounds> {
  const runners: Runner[] = [];
  for (const { path, name } of entries) {
    const module = (await importFresh(path)) as Record<string, never>;
    runners.push({ name: path, chain: WORKLOADS[workload](module[name] as never), steps: 1, result: -1n });
  }
  const rounds = await takeTurns(runners);
  const reference = runners.pop() as Runner;
  for (const { name, steps, result } of runners) {
    if (result !== reference.chain(steps)) throw new Error(`${name} disagrees with ${reference.name} on ${workload}`);
  }
  return rounds;
}

export default async function race(heats: readonly Heat[]): Promise<Rounds[]> {
  const all: Rounds[] = [];
  for (const heat of heats) all.push(await runHeat(heat));
  return all;
}
