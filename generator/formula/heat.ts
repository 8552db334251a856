import type { Unit } from "./program.js";
import { routinesOf, type Schedule, unitOf } from "./schedule.js";
import { type Steps, walk } from "./steps.js";
import { type Sum, spellSum } from "./sum.js";

/** A loop is guessed to go round 2^this times. */
const TRIP_BITS = 4;

/** The different sums of some formulas, from the one that is likely to run most often to the one that runs least. */
export function sumsByHeat(schedules: readonly Schedule[]): Sum[] {
  const runs = new Map<Unit, number>();
  const heat = new Map<string, { sum: Sum; runs: number }>();
  for (const schedule of [...schedules, ...routinesOf(schedules).reverse()]) {
    for (const { statement, depth } of walk<Steps>(schedule.body)) {
      const times = (runs.get(unitOf(schedule)) ?? 1) * (1 << (TRIP_BITS * Math.min(depth, 4)));
      if (statement.kind === "call") runs.set(statement.routine, (runs.get(statement.routine) ?? 0) + times);
      for (const step of statement.kind === "steps" ? statement.steps : []) {
        if (step.op !== "sum") continue;
        const before = heat.get(spellSum(step.sum))?.runs ?? 0;
        heat.set(spellSum(step.sum), { sum: step.sum, runs: before + times * step.times });
      }
    }
  }
  return [...heat.values()].sort((x, y) => y.runs - x.runs).map(({ sum }) => sum);
}

/** The sums, and after them those of `extra` that are not among them. */
export function withSums(sums: readonly Sum[], extra: readonly Sum[]): Sum[] {
  return [...new Map([...sums, ...extra].map((sum) => [spellSum(sum), sum])).values()];
}
