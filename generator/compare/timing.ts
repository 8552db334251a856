import { at } from "../ir/at.js";
import type { Callable } from "./outcome.js";

/** In milliseconds. Limb kernels are large, so the engine takes a while to optimise them. */
const [WARM_UP, SLICE] = [400, 25];
const ROUNDS = 12;

/** Calls a function on all the inputs, again and again for about this long, and gives the nanoseconds of a call. */
function measure(run: Callable, inputs: readonly unknown[][], milliseconds: number): number {
  const results: unknown[] = [];
  const start = performance.now();
  let [passes, elapsed] = [0, 0];
  for (let batch = 1; elapsed < milliseconds; batch = Math.ceil(passes / 4)) {
    for (let pass = 0; pass < batch; pass++)
      for (let index = 0; index < inputs.length; index++) results[index] = run(...(inputs[index] as unknown[]));
    [passes, elapsed] = [passes + batch, performance.now() - start];
  }
  return (1e6 * elapsed) / (passes * inputs.length);
}

/**
 * The nanoseconds that a call of each function takes. They take turns, and each is given its best round, so that
 * other work on the machine counts against none. A slow first function gets fewer inputs and rounds.
 */
export function timeCalls(functions: readonly Callable[], candidates: readonly unknown[][]): number[] {
  const once = measure(at(functions, 0), candidates.slice(0, 1), 1) / 1e6;
  const inputs = candidates.slice(0, Math.max(1, Math.min(16, Math.floor(SLICE / once))));
  for (const run of functions) measure(run, inputs, WARM_UP);
  const best = functions.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < Math.max(2, Math.min(ROUNDS, 3000 / once)); round++)
    for (const [index, run] of functions.entries())
      best[index] = Math.min(at(best, index), measure(run, inputs, SLICE));
  return best;
}
