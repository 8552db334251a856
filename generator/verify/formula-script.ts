import type { Descriptor } from "../decompile/formula/descriptor.js";
import { checkFormulaIsolation } from "../decompile/formula/isolation.js";
import { bigIntOf, fieldsOf, integerOf, itemsOf } from "../decompile/formula/literals.js";
import { checkWrappers } from "../decompile/formula/wrappers.js";
import type { Header } from "../decompile/header.js";
import type { ModuleText } from "../decompile/module-text.js";
import { notUnderstood } from "../decompile/syntax.js";
import type { Formula, Routine } from "../formula/program.js";
import { exportsOf } from "../formula/shapes.js";
import { routinesIn } from "../formula/units.js";
import { type Callable, isRoutine, partNames } from "../layout/formula-spelling.js";
import { proveFormula, type ReadFormula } from "../proof/formula/control.js";
import { Violation } from "../proof/violation.js";
import type { Findings, VerifyOptions } from "./findings.js";
import { checkFormulaHelpers } from "./formula-helpers.js";

/** How one of the two kinds of JavaScript is read. */
export interface ScriptReader {
  readonly bigint: boolean;
  readonly wasm: boolean;
  descriptorOf(formula: Formula): Descriptor;
  read(unit: Callable, descriptor: Descriptor): ReadFormula;
}

export function hasFormulas(text: ModuleText, header: Header): boolean {
  const asked = / --formulas /.test(header.lines.read("Command", "(.+)")[0] ?? "");
  return asked || !!header.lineOf("Formulas") || [...text.functions.keys()].some((name) => name.endsWith("$steps"));
}

/** A routine that has only its arguments needs no registers. */
function frameOf(text: ModuleText, routine: Routine): Descriptor {
  const { descriptor } = partNames(routine);
  if (!text.declarationOf(descriptor)) return { registers: routine.slots.length, constants: [] };
  const fields = fieldsOf(text, descriptor, ["registers", "constants"]);
  const registers = integerOf(fields.registers);
  if (registers < routine.slots.length) notUnderstood(fields.registers, "these are too few registers");
  return { registers, constants: itemsOf(fields.constants).map(bigIntOf) };
}

/** Proves the JavaScript of each formula and, once, of each routine. Gives the descriptors that could be read. */
export function proveScript(
  text: ModuleText,
  header: Header,
  formulas: readonly Formula[],
  reader: ScriptReader,
  findings: Findings,
  options: VerifyOptions,
): Map<Callable, Descriptor> {
  const descriptors = new Map<Callable, Descriptor>();
  const failed = new Set<Callable>();
  for (const unit of [...routinesIn(formulas), ...formulas]) {
    options.onProgress?.(`proving the text: ${unit.name}`);
    const { steps } = partNames(unit);
    const names = isRoutine(unit) ? [] : exportsOf(unit).filter((name) => header.only?.includes(name) ?? true);
    const prove = (): number => {
      const missing = names.find((name) => !text.exportedAs(name));
      if (missing) throw new Violation("syntax", `${missing} is not exported, though the quoted source has it`);
      const descriptor = isRoutine(unit) ? frameOf(text, unit) : reader.descriptorOf(unit);
      descriptors.set(unit, descriptor);
      if (!isRoutine(unit)) checkWrappers(text, unit, header.format);
      return proveFormula(unit, header.layout.modulus as bigint, reader.read(unit, descriptor));
    };
    const line = text.lineOf(unit.name) ?? text.lineOf(steps);
    if (findings.attempt(isRoutine(unit) ? steps : unit.name, prove, line) === undefined) failed.add(unit);
    const isSound = names.length === 0 || ![unit, ...routinesIn([unit])].some((one) => failed.has(one));
    findings.functions.push(...names.map((name) => ({ name, status: isSound ? "proved" : "failed" }) as const));
  }
  checkFormulaIsolation(
    text,
    formulas.map(({ name }) => name),
  );
  findings.attempt("formulas", () => checkFormulaHelpers(text, formulas, { ...reader, format: header.format }));
  return descriptors;
}

/** What a report says of all this. `arithmetic` is its line on blocks, and `tested` names what is left. */
export function describeScript(arithmetic: string, tested: string): string[] {
  return [
    `${arithmetic}; the control flow, integers, arrays, calls and errors are the program's, one for one`,
    "each function puts its arguments where the formula reads them, and fetches its results from where they are left",
    "the code that all formulas share (runFormula, the checks of integers and indexes, arrays) is limbsmith's own, with the right sizes",
    `tested only: ${tested}`,
  ];
}
