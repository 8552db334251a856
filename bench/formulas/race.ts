/** Times libraries against each other on the workloads. It runs in a process or a page of its own, on any engine. */
import { importFresh } from "../measure/contender.js";
import { type Rounds, type Runner, takeTurns } from "../measure/race.js";
import { JOBS, type Job } from "./jobs.js";
import { WORKLOADS } from "./workloads.js";

export type Workload = keyof typeof WORKLOADS | keyof typeof JOBS;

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

const JOB_WARM_UP_MS = 400;
const JOB_MEASURE_MS = 1500;
const FEWEST_JOB_ROUNDS = 3;

async function runChains(workload: keyof typeof WORKLOADS, entries: readonly Entry[]): Promise<Rounds> {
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

async function runJobs(workload: keyof typeof JOBS, entries: readonly Entry[]): Promise<Rounds> {
  const turns: { job: Job; times: number[] }[] = [];
  for (const { path, name } of entries) {
    const module = (await import(new URL(`../../${path}`, import.meta.url).href)) as Record<string, never>;
    turns.push({ job: await JOBS[workload](module[name] as never), times: [] });
  }
  const results = new Set<string>();
  async function time(job: Job): Promise<number> {
    // Some engines install compiled WebAssembly from the event loop.
    await new Promise((resolve) => setTimeout(resolve));
    const start = performance.now();
    results.add(await job());
    return (performance.now() - start) * 1e6;
  }

  if (workload === "loadKzg") {
    for (const { job, times } of turns) times.push(await time(job));
  } else {
    for (const { job } of turns) {
      for (const end = performance.now() + JOB_WARM_UP_MS; performance.now() < end; ) await time(job);
    }
    const end = performance.now() + JOB_MEASURE_MS;
    for (let round = 0; round < FEWEST_JOB_ROUNDS || performance.now() < end; round++) {
      for (const { job, times } of round % 2 === 0 ? turns : turns.toReversed()) times.push(await time(job));
    }
  }
  if (results.size > 1) throw new Error(`the contenders disagree on ${workload}: ${[...results].join(", ")}`);
  return turns.map(({ times }) => times);
}

const isJob = (workload: Workload): workload is keyof typeof JOBS => workload in JOBS;

export default async function race(heats: readonly Heat[]): Promise<Rounds[]> {
  const all: Rounds[] = [];
  for (const { workload, entries } of heats) {
    all.push(await (isJob(workload) ? runJobs(workload, entries) : runChains(workload, entries)));
  }
  return all;
}
