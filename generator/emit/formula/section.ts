import type { CompiledFormulas, ScheduledFormulas, WithBinaries } from "../../compile/compiled-formulas.js";
import type { Unit } from "../../formula/program.js";
import { type RoutineSchedule, routinesOf, type Schedule, unitOf } from "../../formula/schedule.js";
import { constantsIn, readersIn, stepsIn, temporariesIn } from "../../formula/steps.js";
import { spellSum } from "../../formula/sum.js";
import { countOperations } from "../../ir/count.js";
import type { Program, Routine } from "../../ir/program.js";
import { runtimeData } from "../../layout/formula-runtime.js";
import { type Callable, isRoutine, partNames } from "../../layout/formula-spelling.js";
import type { SumKernel } from "../../proof/formula/sum-proof.js";
import { showMagnitude } from "../../proof/violation.js";
import { arrayLiteral, hexLiteral, indent, jsdoc } from "../../text/format.js";
import { render } from "../../text/templates.js";
import { printRoutine } from "../print-routine.js";
import { ModuleNames } from "./module-names.js";
import { type Frame, Scope } from "./scope.js";
import { printSteps } from "./steps.js";
import { printWrappers } from "./wrappers.js";

export type AssembledFormulas = WithBinaries<CompiledFormulas>;

/** The formulas with their kernels, and the code that they share. */
export interface FormulaSections {
  readonly code: string;
  readonly runtime: string;
}

function printKernel(program: Program, { sum, routine, peak = 0 }: SumKernel): string {
  const cost = `Largest intermediate: ${showMagnitude(peak)}. Cost: ${countOperations(program, routine).multiplications} multiplications.`;
  return `${jsdoc(`out ≡ ${spellSum(sum)} (mod m), on values.\n${cost}`)}\n${printRoutine(program, program.routines.get(routine) as Routine)}`;
}

/** How one of the two kinds of JavaScript lays out and prints a function's steps. */
export interface ScriptBackEnd {
  readonly bigint: boolean;
  frameOf(schedule: Schedule | RoutineSchedule): Frame;
  printSteps(schedule: Schedule | RoutineSchedule, frame: Frame, taken: ReadonlySet<string>): string;
}

function printDescriptor(unit: Callable, frame: Frame, more: Readonly<Record<string, unknown>>): string {
  const fields = {
    registers: frame.registers,
    ...(!isRoutine(unit) && { steps: partNames(unit).steps }),
    ...more,
    constants: arrayLiteral(frame.constants.map(hexLiteral)),
  };
  const lines = Object.entries(fields).map(([name, value]) => `${name}: ${value},`);
  return `const ${partNames(unit).descriptor}: ${isRoutine(unit) ? "Frame" : "Formula"} = {\n${indent(lines.join("\n"))}\n};`;
}

/**
 * Each formula's wrappers, steps and descriptor, then each routine's, and the code that they share.
 * @param rest the text of the rest of the module
 * @throws InputError if a formula's name is taken
 */
export function printFunctions(
  compiled: WithBinaries<ScheduledFormulas>,
  backEnd: ScriptBackEnd,
  rest: string,
): { functions: string[]; runtime: string } {
  const { schedules, wasm } = compiled;
  const wanted = schedules.map(({ formula }) => formula);
  const runtime = render("formulas/runtime", { ...runtimeData(wanted, backEnd.bigint), wasm });
  const constantsOf = (unit: Unit): string => `${partNames(unit as Callable).descriptor}.constants`;
  const all = new ModuleNames(compiled, `${rest}\n${runtime}`);
  const functions = [...schedules, ...routinesOf(schedules)].flatMap((schedule) => {
    const unit = unitOf(schedule);
    const own = backEnd.frameOf(schedule);
    const frame = { ...own, constants: wasm?.constants.get(unit) ?? own.constants };
    return [
      ...(isRoutine(unit) ? [] : [printWrappers(unit, all, !backEnd.bigint)]),
      backEnd.printSteps(schedule, frame, all.taken),
      printDescriptor(unit, frame, wasm && !isRoutine(unit) ? { wasm: wasm.describe(unit, constantsOf) } : {}),
    ];
  });
  return { functions, runtime };
}

/** The sections of a module on limbs that hold its formulas. */
export function printFormulas(compiled: AssembledFormulas, rest: string): FormulaSections {
  const { sources, kernels, program } = compiled;
  const onLimbs: ScriptBackEnd = {
    bigint: false,
    frameOf: (schedule) => ({
      registers: unitOf(schedule).slots.length + temporariesIn(stepsIn(schedule.body)),
      constants: constantsIn(readersIn(schedule.body)),
    }),
    printSteps: (schedule, frame, taken) =>
      printSteps(schedule, new Scope(unitOf(schedule), frame, taken), kernels, sources),
  };
  const { functions, runtime } = printFunctions(compiled, onLimbs, rest);
  const printed = [...kernels.values()]
    .filter(({ peak }) => peak !== undefined)
    .map((kernel) => printKernel(program, kernel));
  return { code: render("formulas/section", { functions, kernels: printed }), runtime };
}
