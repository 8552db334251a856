/** Times contenders against each other. It runs in a process or a page of its own, on any engine. */
import { Bench } from "tinybench";
import { type Chain, type Contender, loadChain, type Operands, operandsFor } from "./contender.js";

export interface Race {
  /** In decimal. */
  readonly modulus: string;
  readonly contenders: readonly Contender[];
}

/** For each contender, the nanoseconds that a step took in each round. */
export type Rounds = number[][];

const WARM_UP_MS = 350;
const WARM_UP_CALLS = 3;
const CALL_MS = 1;
const TURN_MS = 4;
/** Rounds go on until each contender has had this long on average. */
const MEASURE_MS = 250;
const FEWEST_ROUNDS = 7;

export interface Runner {
  readonly name: string;
  readonly chain: Chain;
  steps: number;
  /** What the last timed call gave. */
  result: bigint;
}

/** Runs a chain until the optimising tiers have it, and finds the number of steps that makes a call long enough. */
async function warmUp(runner: Runner): Promise<void> {
  const end = performance.now() + WARM_UP_MS;
  for (let calls = 0; calls < WARM_UP_CALLS || performance.now() < end; calls++) {
    const start = performance.now();
    runner.chain(runner.steps);
    if (performance.now() - start < CALL_MS) runner.steps *= 2;
    // Some engines install compiled WebAssembly from the event loop.
    if (calls % 32 === 0) await new Promise((resolve) => setTimeout(resolve));
  }
}

function takeTurn(runner: Runner): number {
  const bench = new Bench({ time: TURN_MS, iterations: 1, warmup: false, throws: true });
  const call = (): void => {
    runner.result = runner.chain(runner.steps);
  };
  const [task] = bench.add(runner.name, call, { async: false }).runSync();
  if (task?.result.state !== "completed") throw new Error(`${runner.name} did not finish its turn`);
  return (task.result.latency.p50 * 1e6) / runner.steps;
}

/** The value from the last timed call must be what noble gets in as many steps. */
async function check(contender: Contender, { steps, result }: Runner, operands: Operands): Promise<void> {
  if (contender.library === "noble") return;
  const reference = await loadChain(
    { library: "noble", operation: contender.operation, count: contender.count },
    operands,
  );
  if (result !== reference(steps)) throw new Error(`${JSON.stringify(contender)} disagrees with noble`);
}

/** Warms the runners up, and then times them in turns. */
export async function takeTurns(runners: readonly Runner[]): Promise<Rounds> {
  for (const runner of runners) await warmUp(runner);

  const turns = runners.map((runner) => ({ runner, times: [] as number[] }));
  const end = performance.now() + MEASURE_MS * runners.length;
  for (let round = 0; round < FEWEST_ROUNDS || performance.now() < end; round++) {
    for (const { runner, times } of round % 2 === 0 ? turns : turns.toReversed()) times.push(takeTurn(runner));
  }
  return turns.map(({ times }) => times);
}

export default async function race({ modulus, contenders }: Race): Promise<Rounds> {
  const operands = operandsFor(BigInt(modulus));
  const runners: (Runner & { contender: Contender })[] = [];
  for (const contender of contenders) {
    const chain = await loadChain(contender, operands);
    runners.push({ contender, name: contender.library, chain, steps: 1, result: -1n });
  }
  const rounds = await takeTurns(runners);
  for (const runner of runners) await check(runner.contender, runner, operands);
  return rounds;
}
