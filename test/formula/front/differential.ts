import { inspect, isDeepStrictEqual } from "node:util";
import { InputError } from "../../../generator/common/errors.js";
import { type Outcome, outcomeOf } from "../../../generator/compare/outcome.js";
import { printCoreProgram } from "../../../generator/emit/core/listing.js";
import { evaluateFormula } from "../../../generator/formula/evaluate.js";
import { readFormulas } from "../../../generator/formula/front/index.js";
import { readBack, runPrinted } from "./core-text.js";
import { type Functions, reduced, runSource, sourcesOf } from "./run-source.js";

/** A result, or the class and the message of an error. The engine's own messages may be worded otherwise. */
export function endingOf(call: () => unknown, modulus?: bigint): unknown {
  const outcome: Outcome = outcomeOf(call, 3000);
  if ("value" in outcome) return modulus ? reduced(outcome.value, modulus) : outcome.value;
  if ("timedOut" in outcome) return "no end";
  const { name, message } = outcome.error as Error;
  return `${name}: ${/^check|^internal/.test(message) ? message : ""}`;
}

/**
 * Runs `f` of a source beside its core program: evaluated, run as it is printed, and evaluated as it is read back.
 * Gives the refusal, or the first difference, or nothing if all agree.
 */
export function differenceIn(
  source: string,
  modulus: bigint,
  inputs: readonly unknown[][],
): InputError | string | undefined {
  let ways: Functions;
  try {
    const program = readFormulas(sourcesOf(source), modulus);
    const [[formula], [read]] = [program.formulas, readBack(printCoreProgram(program)).formulas];
    ways = {
      evaluated: (...args) => evaluateFormula(formula, modulus, args),
      printed: runPrinted(program).f,
      "read back": (...args) => evaluateFormula(read, modulus, args),
    };
  } catch (error) {
    return error instanceof InputError ? error : `crash: ${error.stack.split("\n").slice(0, 4).join("\n")}`;
  }
  const { f } = runSource(source);
  for (const args of inputs) {
    const expected = endingOf(() => f(...structuredClone(args)), modulus);
    for (const [name, run] of Object.entries(ways)) {
      const actual = endingOf(() => run(...args));
      const shown = (value: unknown) => inspect(value, { depth: 5, breakLength: 200 });
      if (!isDeepStrictEqual(actual, expected))
        return `${name}: f(...${shown(args)}) is ${shown(actual)}, not ${shown(expected)}`;
    }
  }
  return undefined;
}
