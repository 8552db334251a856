import { ts } from "ts-morph";
import { type Descriptor, readDescriptor } from "../decompile/formula/descriptor.js";
import { checkFormulaIsolation } from "../decompile/formula/isolation.js";
import { bigIntOf, fieldsOf, integerOf, itemsOf } from "../decompile/formula/literals.js";
import { checkWrappers } from "../decompile/formula/wrappers.js";
import type { Header } from "../decompile/header.js";
import type { ModuleText } from "../decompile/module-text.js";
import { bare, identifierName, notUnderstood } from "../decompile/syntax.js";
import type { Formula } from "../formula/program.js";
import { exportsOf } from "../formula/shapes.js";
import { routinesIn } from "../formula/units.js";
import { type Callable, isRoutine, partNames } from "../layout/formula-spelling.js";
import { proveFormula, type ReadFormula } from "../proof/formula/control.js";
import { Violation } from "../proof/violation.js";
import type { Findings, VerifyOptions } from "./findings.js";
import { checkFormulaHelpers } from "./formula-helpers.js";
import { formulaTargetsIn, verifyFormulaBinaries, verifyFormulaWasm } from "./formula-wasm.js";
import { describeQuotation, quotedFormulas } from "./quoted-program.js";

/** How one of the two kinds of JavaScript is read, and what a report says of it. */
export interface ScriptReader {
  readonly bigint: boolean;
  read(unit: Callable, descriptor: Descriptor): ReadFormula;
  readonly proved: string;
  readonly tested: string;
}

interface Described extends Descriptor {
  /** In format 2, the number of its first constant in the binaries. In format 3, what describes it to them. */
  readonly firstConstant: number;
  readonly wasm?: ts.Expression | undefined;
}

function readFields(text: ModuleText, unit: Callable, hasWasm: boolean): Omit<Described, "firstConstant"> {
  const { descriptor, steps } = partNames(unit);
  // A routine that has only its arguments needs no registers.
  if (isRoutine(unit) && !text.declarationOf(descriptor)) return { registers: unit.slots.length, constants: [] };
  const more = isRoutine(unit) ? [] : hasWasm ? (["steps", "wasm"] as const) : (["steps"] as const);
  const fields = fieldsOf(text, descriptor, ["registers", "constants", ...more]);
  if (!isRoutine(unit) && identifierName(fields.steps) !== steps)
    notUnderstood(fields.steps, "these are not the formula's steps");
  const registers = integerOf(fields.registers);
  if (registers < unit.slots.length) notUnderstood(fields.registers, "these are too few registers");
  return { registers, constants: itemsOf(fields.constants).map(bigIntOf), wasm: fields.wasm };
}

/** Proves the JavaScript of each formula and, once, of each routine. Gives the descriptors that could be read. */
function proveScript(
  { text, header, findings, options }: Subject,
  formulas: readonly Formula[],
  reader: ScriptReader,
  hasWasm: boolean,
): Map<Callable, Described> {
  const descriptors = new Map<Callable, Described>();
  const failed = new Set<Callable>();
  let firstConstant = 0;
  for (const [index, unit] of [...routinesIn(formulas), ...formulas].entries()) {
    options.onProgress?.(`proving the text: ${unit.name}`);
    const { steps } = partNames(unit);
    const names = isRoutine(unit) ? [] : exportsOf(unit).filter((name) => header.only?.includes(name) ?? true);
    const prove = (): number => {
      const missing = names.find((name) => !text.exportedAs(name));
      if (missing) throw new Violation("syntax", `${missing} is not exported, though the quoted source has it`);
      const descriptor =
        header.format < 3 && !isRoutine(unit)
          ? readDescriptor(text, unit, hasWasm ? { index, firstConstant } : undefined)
          : readFields(text, unit, hasWasm);
      descriptors.set(unit, { ...descriptor, firstConstant });
      firstConstant += descriptor.constants.length;
      if (!isRoutine(unit)) checkWrappers(text, unit, header.format);
      return proveFormula(unit, header.layout.modulus as bigint, reader.read(unit, descriptor));
    };
    const line = text.lineOf(unit.name) ?? text.lineOf(steps);
    if (findings.attempt(isRoutine(unit) ? steps : unit.name, prove, line) === undefined) failed.add(unit);
    const isSound = names.length === 0 || ![unit, ...routinesIn([unit])].some((one) => failed.has(one));
    findings.functions.push(...names.map((name) => ({ name, status: isSound ? "proved" : "failed" }) as const));
  }
  return descriptors;
}

async function proveBinaries(
  { text, header, findings, options }: Subject,
  descriptors: ReadonlyMap<Callable, Described>,
  onLimbs: boolean,
): Promise<void> {
  const formulas = [...descriptors].flatMap(([formula, descriptor]) =>
    isRoutine(formula) ? [] : { formula, descriptor, ...descriptor, wasm: descriptor.wasm },
  );
  const constants = new Map([...descriptors].map(([unit, own]) => [partNames(unit).descriptor, own.constants]));
  const constantsOf = (expression: ts.Expression): readonly bigint[] => {
    const node = bare(expression);
    const isField = ts.isPropertyAccessExpression(node) && node.name.text === "constants";
    const found = isField ? constants.get(identifierName(node.expression) ?? "") : undefined;
    return found ?? notUnderstood(node, "these are no constants of a formula");
  };
  if (header.format >= 3) {
    await verifyFormulaBinaries({ text, header, onLimbs, formulas, constantsOf }, findings, options);
    return;
  }
  for (const target of formulaTargetsIn(text, header)) {
    options.onProgress?.(`proving the text: the formulas on ${target}`);
    await verifyFormulaWasm(text, header, target, formulas, findings).catch((error: unknown) =>
      findings.fail(`formulas on ${target}`, error, header.lineOf(`Formulas on ${target}`)),
    );
  }
}

interface Subject {
  readonly text: ModuleText;
  readonly header: Header;
  readonly findings: Findings;
  readonly options: VerifyOptions;
}

/** Proves a module's formulas, if it has any, against the program that it quotes. */
export async function proveFormulas(subject: Subject, reader: ScriptReader): Promise<void> {
  const { text, header, findings } = subject;
  const asked = / --formulas /.test(header.lines.read("Command", "(.+)")[0] ?? "");
  if (!asked && !header.lineOf("Formulas") && ![...text.functions.keys()].some((name) => name.endsWith("$steps")))
    return;
  const formulas = quotedFormulas(text, header);
  const wasm = formulaTargetsIn(text, header).length > 0;
  const descriptors = proveScript(subject, formulas, reader, wasm);
  checkFormulaIsolation(
    text,
    formulas.map(({ name }) => name),
  );
  const { bigint } = reader;
  findings.attempt("formulas", () => checkFormulaHelpers(text, formulas, { bigint, wasm, format: header.format }));
  if (formulas.length === 0 || descriptors.size < formulas.length + routinesIn(formulas).length) return;
  if (wasm) await proveBinaries(subject, descriptors, !bigint);
  findings.formulas.push(
    describeQuotation(header),
    `${reader.proved}; the control flow, integers, arrays, calls and errors are the program's, one for one`,
    "each function puts its arguments where the formula reads them, and fetches its results from where they are left",
    "the code that all formulas share, with its sizes, is compared with limbsmith's own",
    `tested only: ${reader.tested}, and that shared code (runFormula, arrays, the checks of arguments, integers and indexes)`,
    ...(wasm
      ? [
          "in WebAssembly the same holds, read from the embedded bytes, and the kernels and factors that take values across are proved",
        ]
      : []),
  );
}
