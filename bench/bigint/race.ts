/** Times two chains against each other. It needs no timers, `import()` or `async`, so that Hermes can run it. */
import type { Chain } from "../measure/contender.js";

/** For each of the two, the nanoseconds that a step took in each round. */
export type Pair = [ours: number[], theirs: number[]];

/** Hermes has only `Date.now`, so a turn has to be many of its milliseconds. */
const PRECISE = typeof performance !== "undefined";
const TURN_MS = PRECISE ? 3 : 40;
const WARM_UP_MS = 100;
const ROUNDS = PRECISE ? 41 : 5;

const now = (): number => (PRECISE ? performance.now() : Date.now());

function stepsForATurn(chain: Chain): number {
  let steps = 1;
  for (const end = now() + WARM_UP_MS; ; ) {
    const start = now();
    chain(steps);
    if (now() - start < TURN_MS) steps *= 2;
    else if (now() > end) return steps;
  }
}

export function racePair(name: string, ours: Chain, theirs: Chain): Pair {
  if (ours(3) !== theirs(3)) throw new Error(`the two disagree on ${name}`);
  const runners = [ours, theirs].map((chain) => ({ chain, steps: stepsForATurn(chain), times: [] as number[] }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { chain, steps, times } of round % 2 === 0 ? runners : [...runners].reverse()) {
      const start = now();
      chain(steps);
      times.push(((now() - start) * 1e6) / steps);
    }
  }
  return runners.map(({ times }) => times) as Pair;
}
