import { inspect, isDeepStrictEqual } from "node:util";
import { InputError } from "../../../generator/common/errors.js";
import { outcomeOf } from "../../../generator/compare/outcome.js";
import { printCoreProgram } from "../../../generator/emit/core/listing.js";
import { evaluateFormula } from "../../../generator/formula/evaluate.js";
import { readFormulas } from "../../../generator/formula/front/index.js";
import { range } from "../../../generator/ir/at.js";
import { readBack, runPrinted } from "./core-text.js";
import { type Flavour, libraryProgram } from "./library-program.js";
import { type Functions, reduced, runSource, sourcesOf } from "./run-source.js";
import { shrink } from "./shrink.js";

/** For each input a result, or the class and the message of an error. The engine's own messages may be worded otherwise. */
export function endingsOf(run: Functions[string], inputs: readonly unknown[][], modulus?: bigint): unknown[] {
  const ending = (args: unknown[]) => {
    try {
      return modulus ? reduced(run(...args), modulus) : run(...args);
    } catch ({ name, message }) {
      return `${name}: ${/^check|^internal/.test(message) ? message : ""}`;
    }
  };
  const outcome = outcomeOf(() => inputs.map(ending), 20_000);
  return "value" in outcome ? (outcome.value as unknown[]) : inputs.map(() => "no end");
}

/** The first input on which one of some functions does not do what the source does. */
export function firstDifference(
  source: Functions[string],
  ways: Functions,
  modulus: bigint,
  inputs: readonly unknown[][],
): string | undefined {
  const expected = endingsOf(source, inputs, modulus);
  const shown = (value: unknown) => inspect(value, { depth: 5, breakLength: 200 });
  for (const [name, run] of Object.entries(ways)) {
    const actual = endingsOf(run, inputs);
    const index = actual.findIndex((ending, index) => !isDeepStrictEqual(ending, expected[index]));
    if (index >= 0)
      return `${name}: f(...${shown(inputs[index])}) is ${shown(actual[index])}, not ${shown(expected[index])}`;
  }
  return undefined;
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
  return firstDifference(runSource(source).f, ways, modulus, inputs);
}

/** Moduli so small that every edge is met, and some of the usual kind. */
export const FUZZ_MODULI = [7n, 2n ** 61n - 1n, 2n, 13n, 2n ** 16n, 15n, 2n ** 255n - 19n];

/** Compares a program in the style of a library with its source. Gives false if it is refused. */
export function checkLibraryProgram(seed: number, flavour: Flavour): boolean {
  const modulus = FUZZ_MODULI[seed % FUZZ_MODULI.length];
  const { source, makeArguments } = libraryProgram(seed, modulus, flavour, 1 + (seed % 5));
  return checkProgram(seed, { source, modulus, inputs: range(20).map(makeArguments) });
}

/** Throws, with a short source that shows it, if a program means something else. Gives false if it is refused. */
export function checkProgram(
  seed: number,
  { source, modulus, inputs }: { source: string; modulus: bigint; inputs: unknown[][] },
): boolean {
  const difference = differenceIn(source, modulus, inputs);
  if (typeof difference !== "string") return difference === undefined;
  const differs = (text: string) => {
    try {
      return typeof differenceIn(text, modulus, inputs) === "string";
    } catch {
      return false;
    }
  };
  const shortest = shrink(source, differs, 400);
  throw new Error(`seed ${seed}: ${differenceIn(shortest, modulus, inputs)}\n${shortest}`);
}
