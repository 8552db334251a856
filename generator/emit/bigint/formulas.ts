import { exportsOf } from "../../formula/shapes.js";
import { render } from "../../text/templates.js";
import { GLOBALS } from "../formula/names.js";
import { declaredNames, type FormulaSections, printDescriptor, refuseTakenNames } from "../formula/section.js";
import { printWrappers } from "../formula/wrappers.js";
import type { BigintFormulas } from "./module.js";
import { BigintScope, frameOf } from "./scope.js";
import { printBigintSteps } from "./steps.js";

/**
 * The section of a module that holds its formulas.
 * @param names what the rest of the module declares
 * @throws InputError if a formula's name is taken
 */
export function printBigintFormulas(compiled: BigintFormulas, modulus: bigint, names: readonly string[]): string {
  const taken = new Set([...GLOBALS, ...names]);
  refuseTakenNames(compiled, taken);
  for (const name of compiled.formulas.flatMap(exportsOf)) taken.add(name);
  const functions = compiled.schedules.flatMap((schedule, index) => {
    const frame = frameOf(schedule, modulus);
    return [
      printWrappers(schedule.formula, taken, false),
      printBigintSteps(schedule, new BigintScope(schedule, frame, taken, modulus), compiled.sources),
      printDescriptor(schedule, frame, index, undefined),
    ];
  });
  return ["// ── Formulas ──", ...functions, ""].join("\n\n");
}

/**
 * The sections of a module on `bigint` that hold its formulas.
 * @param names what the rest of the module declares
 * @throws InputError if a formula's name is taken
 */
export function bigintFormulaSections(
  compiled: BigintFormulas,
  modulus: bigint,
  names: readonly string[],
): FormulaSections {
  const integers = Math.max(0, ...compiled.schedules.map(({ formula }) => formula.variables.length));
  const runtime = render("formulas/runtime", { integers, bigint: true, wasm: undefined });
  return { code: printBigintFormulas(compiled, modulus, [...names, ...declaredNames(runtime)]), runtime };
}
