import { InputError } from "../../common/errors.js";
import type { Formula } from "../../formula/program.js";
import type { Schedule } from "../../formula/schedule.js";
import { byteArraysOf, exportsOf, inputsOf, outputsOf } from "../../formula/shapes.js";
import { constantsIn, stepsIn, temporariesIn } from "../../formula/steps.js";
import { spellSum } from "../../formula/sum.js";
import { countOperations } from "../../ir/count.js";
import type { Program, Routine } from "../../ir/program.js";
import type { SumKernel } from "../../proof/formula/sum-proof.js";
import { showMagnitude } from "../../proof/violation.js";
import type { FormulaSources } from "../../spec/formula-sources.js";
import { arrayLiteral, hexLiteral, indent, jsdoc } from "../../text/format.js";
import { render } from "../../text/templates.js";
import { printRoutine } from "../print-routine.js";
import type { FormulaTarget, FormulaWasm } from "./binary.js";
import { GLOBALS } from "./names.js";
import { type Frame, Scope } from "./scope.js";
import { printSteps } from "./steps.js";
import { printWrappers } from "./wrappers.js";

export interface CompiledFormulas {
  readonly sources: FormulaSources;
  /** All that the file exports. Those that the module has are in `schedules`. */
  readonly formulas: readonly Formula[];
  readonly schedules: readonly Schedule[];
  readonly kernels: ReadonlyMap<string, SumKernel>;
  /** The module's kernels, and those of the formulas. */
  readonly program: Program;
  /** The formulas for each instruction set of WebAssembly. */
  readonly targets: readonly FormulaTarget[];
}

export interface AssembledFormulas extends CompiledFormulas {
  readonly wasm: FormulaWasm | undefined;
}

/** The formulas with their kernels, and the code that they share. */
export interface FormulaSections {
  readonly code: string;
  readonly runtime: string;
}

/** The names that a module's text declares at its top level. */
export function declaredNames(text: string): string[] {
  return [...text.matchAll(/^(?:export |declare )?(?:function|const|let|interface|type) ([\w$]+)/gm)].map(
    ([, name]) => name ?? "",
  );
}

export function refuseTakenNames(
  { formulas, sources }: Pick<CompiledFormulas, "formulas" | "sources">,
  taken: ReadonlySet<string>,
): void {
  const own = new Set<string>();
  for (const formula of formulas) {
    const { file, line } = formula.origin;
    const text = sources.find(({ path }) => path === file)?.text.split("\n")[line - 1] ?? "";
    const place = `${file}:${line}:${Math.max(text.indexOf(` ${formula.name}`) + 1, 0) + 1}`;
    if (formula.name.includes("$"))
      throw new InputError(`${place}: The name of an exported formula cannot hold a $.`, "Rename the function.");
    for (const name of [...exportsOf(formula), `${formula.name}Each`]) {
      if (taken.has(name) || own.has(name)) {
        throw new InputError(
          `${place}: \`${formula.name}\` cannot be exported, since the generated module already has the name \`${name}\`.`,
          "Rename the function, or do not export it.",
        );
      }
      own.add(name);
    }
  }
}

function printKernel(program: Program, { sum, routine, peak = 0 }: SumKernel): string {
  const cost = `Largest intermediate: ${showMagnitude(peak)}. Cost: ${countOperations(program, routine).multiplications} multiplications.`;
  return `${jsdoc(`out ≡ ${spellSum(sum)} (mod m), on values.\n${cost}`)}\n${printRoutine(program, program.routines.get(routine) as Routine)}`;
}

export function printDescriptor(
  { formula }: Schedule,
  frame: Frame,
  index: number,
  wasm: FormulaWasm | undefined,
): string {
  const [inputs, outputs] = [inputsOf(formula), outputsOf(formula)];
  const fields = {
    registers: frame.registers,
    steps: `${formula.name}$steps`,
    ...(wasm && {
      index,
      firstConstant: wasm.constants.slice(0, index).flat().length,
      registersIn: arrayLiteral(inputs.slots),
      integersIn: arrayLiteral(inputs.variables),
      registersOut: arrayLiteral(outputs.slots),
      integersOut: arrayLiteral(outputs.variables),
      arrays: byteArraysOf(formula).length,
    }),
    constants: arrayLiteral(frame.constants.map(hexLiteral)),
  };
  const lines = Object.entries(fields).map(([name, value]) => `${name}: ${value},`);
  return `const ${formula.name}$formula: Formula = {\n${indent(lines.join("\n"))}\n};`;
}

/**
 * The sections of a module that hold its formulas.
 * @param names what the rest of the module declares, or could
 * @throws InputError if a formula's name is taken
 */
export function printFormulas(compiled: AssembledFormulas, names: readonly string[]): FormulaSections {
  const { sources, schedules, kernels, program, wasm } = compiled;
  const steps = schedules.flatMap(({ body }) => stepsIn(body));
  const data = {
    wasm,
    integers: Math.max(0, ...schedules.map(({ formula }) => formula.variables.length)),
    tests: steps.some(({ op }) => op === "test"),
    inverts: steps.some(({ op }) => op === "inv"),
  };
  const runtime = render("formulas/runtime", data);
  const taken = new Set([...GLOBALS, ...names, ...declaredNames(runtime)]);
  refuseTakenNames(compiled, taken);
  for (const name of compiled.formulas.flatMap(exportsOf)) taken.add(name);
  const functions = schedules.flatMap((schedule, index) => {
    const own = stepsIn(schedule.body);
    const frame = {
      registers: schedule.formula.slots.length + temporariesIn(own),
      constants: wasm?.constants[index] ?? constantsIn(own),
    };
    return [
      printWrappers(schedule.formula, taken),
      printSteps(schedule, new Scope(schedule.formula, frame, taken), kernels, sources),
      printDescriptor(schedule, frame, index, wasm),
    ];
  });
  const printed = [...kernels.values()]
    .filter(({ peak }) => peak !== undefined)
    .map((kernel) => printKernel(program, kernel));
  return { code: render("formulas/section", { functions, kernels: printed }), runtime };
}
