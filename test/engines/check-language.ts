/** The checks of formulas that run on each engine. They use nothing that Hermes lacks. */
import { spell, type Tally } from "./check-bigint.js";

type Formulas = Record<string, (...args: unknown[]) => unknown>;

/** The arguments are made anew for each call. */
export type Call = readonly [title: string, formula: string, args: () => unknown[], expected: string];

/** What a call gives or throws. An engine's own errors are `RangeError`s and `TypeError`s with messages of its own. */
export function outcomeOf(call: () => unknown): string {
  try {
    return spell([call()]);
  } catch (error) {
    const { name, message } = error as Error;
    return name === "Error" ? `${name}: ${message}` : name;
  }
}

export function checkLanguage(modules: Record<string, Formulas>, calls: readonly Call[], rounds: number): Tally {
  const tally: Tally = { checks: 0, failures: [] };
  for (const [kind, module] of Object.entries(modules)) {
    for (let round = 0; round < rounds; round++) {
      for (const [title, formula, args, expected] of calls) {
        const actual = outcomeOf(() => module[formula](...args()));
        tally.checks++;
        if (actual !== expected) tally.failures.push(`${kind}: ${title} gave ${actual}, not ${expected}`);
      }
    }
  }
  return tally;
}
