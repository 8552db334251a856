/** Times whole-array operations against each other. It runs in a process or a page of its own, on any engine. */
import { median } from "../measure/statistics.js";
import { randomBelow, randomWords } from "../random.js";
import { LIBRARIES, type Task, type Workload } from "./workloads.js";

export interface Side {
  readonly library: keyof typeof LIBRARIES;
  readonly task: Task;
  /** The compiled module, by its path from the root of the build. */
  readonly module?: string | undefined;
}

export interface VectorRace {
  /** In decimal. */
  readonly modulus: string;
  readonly length: number;
  /** All have to give the same residues. */
  readonly sides: readonly Side[];
}

const WARM_UP_MS = 300;
const TURN_MS = 30;
/** Rounds go on until each side has had this long on average. */
const MEASURE_MS = 400;
const FEWEST_ROUNDS = 3;

/** The median nanoseconds of the runs that fit in some time, and of one at least. */
async function timeRuns(workload: Workload, milliseconds: number): Promise<number> {
  const times: number[] = [];
  for (const end = performance.now() + milliseconds; times.length === 0 || performance.now() < end; ) {
    const start = performance.now();
    await workload.run();
    times.push(1e6 * (performance.now() - start));
  }
  // Some engines install compiled WebAssembly from the event loop.
  await new Promise((resolve) => setTimeout(resolve));
  return median(times);
}

/** For each side, the nanoseconds that a run took in each round. */
export default async function race({ modulus, length, sides }: VectorRace): Promise<number[][]> {
  const [m, next] = [BigInt(modulus), randomWords(1)];
  const xs = Array.from({ length }, () => randomBelow(m, next));
  const turns: { workload: Workload; times: number[] }[] = [];
  for (const [index, { library, task, module }] of sides.entries()) {
    const loaded = module && (await import(new URL(`../../${module}?instance=${index}`, import.meta.url).href));
    const workload = await LIBRARIES[library](xs, m, loaded)[task]?.();
    if (!workload) throw new Error(`${library} has no ${task}`);
    await timeRuns(workload, WARM_UP_MS);
    turns.push({ workload, times: [] });
  }
  const end = performance.now() + MEASURE_MS * sides.length;
  for (let round = 0; round < FEWEST_ROUNDS || performance.now() < end; round++) {
    for (const { workload, times } of round % 2 === 0 ? turns : turns.toReversed())
      times.push(await timeRuns(workload, TURN_MS));
  }
  const [first = [], ...others] = turns.map(({ workload }) => workload.result());
  if (others.some((result) => result.length !== first.length || result.some((x, i) => x !== first[i]))) {
    throw new Error(`${JSON.stringify(sides)} disagree`);
  }
  return turns.map(({ times }) => times);
}
