import type { Sequence } from "./sequence.js";

/** Makes a run of `head + tail` ones: `tail` squarings of the shorter run `head`, and a product with the run `tail`. */
export interface RunStep {
  readonly head: number;
  readonly tail: number;
}

/** The powers that are computed before the exponent is read. */
export interface Dictionary {
  readonly small: Sequence;
  /** The recipe for `runSteps`: see `createDictionary`. */
  readonly growth: readonly number[];
  readonly runSteps: readonly RunStep[];
  /** The length of every run of ones that is available, from `small` or from `runSteps`. Ascending. */
  readonly runs: readonly number[];
}

/**
 * Grows one run of ones from nothing. Each entry of `growth` appends the longest run so far that is no longer than
 * the entry and keeps the total within `longestRun`. Any list of positive numbers is thus a valid recipe, and a
 * search may change one entry without mending the rest.
 */
export function createDictionary(small: Sequence, growth: readonly number[], longestRun: number): Dictionary {
  const runs: number[] = [];
  for (let length = 1; 1 << length <= small.limit; length++) {
    if (small.has((1 << length) - 1)) runs.push(length);
  }

  const runSteps: RunStep[] = [];
  let head = 0;
  let used = 0;
  for (; used < growth.length && head < longestRun; used++) {
    const tail = runs[countUpTo(runs, Math.min(growth[used] as number, longestRun - head)) - 1] as number;
    const place = countUpTo(runs, head + tail);
    if (runs[place - 1] !== head + tail) {
      if (place === runs.length) runs.push(head + tail);
      else runs.splice(place, 0, head + tail);
      runSteps.push({ head, tail });
    }
    head += tail;
  }
  return { small, growth: used === growth.length ? growth : growth.slice(0, used), runSteps, runs };
}

/** The squarings and multiplications that computing the whole dictionary takes. */
export function dictionaryCost({ small, runSteps }: Dictionary): number {
  let cost = small.values.length - 1;
  for (const { tail } of runSteps) cost += tail + 1;
  return cost;
}

function countUpTo(ascending: readonly number[], limit: number): number {
  let count = ascending.length;
  while ((ascending[count - 1] as number) > limit) count--;
  return count;
}
