import type { ScheduledFormulas, WithBinaries } from "../../compile/compiled-formulas.js";
import { type FormulaSections, printFunctions, type ScriptBackEnd } from "../formula/section.js";
import { BigintScope, frameOf } from "./scope.js";
import { printBigintSteps } from "./steps.js";

/**
 * The sections of a module on `bigint` that hold its formulas.
 * @param rest the text of the rest of the module
 * @throws InputError if a formula's name is taken
 */
export function bigintFormulaSections(
  compiled: WithBinaries<ScheduledFormulas>,
  modulus: bigint,
  rest: string,
): FormulaSections {
  const onBigint: ScriptBackEnd = {
    bigint: true,
    frameOf: (schedule) => frameOf(schedule, modulus),
    printSteps: (schedule, frame, taken) =>
      printBigintSteps(schedule.body, new BigintScope(schedule, frame, taken, modulus), compiled.sources),
  };
  const { functions, runtime } = printFunctions(compiled, onBigint, rest);
  return { code: ["// ── Formulas ──", ...functions, ""].join("\n\n"), runtime };
}
