import type { Choice } from "../compile/best-plan.js";
import { compileForBigint } from "../compile/bigint.js";
import { compileFormulas } from "../compile/formulas.js";
import { gainsFromWasm } from "../formula/gain.js";
import type { Integer, Origin, ResidueNode, Statement, Unit } from "../formula/program.js";
import type { Schedule } from "../formula/schedule.js";
import { missingWrappers } from "../formula/shapes.js";
import { type Step, stepsIn } from "../formula/steps.js";
import { isSmall, type Sum, spellSum } from "../formula/sum.js";
import { statementsOf } from "../formula/units.js";
import type { Program } from "../ir/program.js";
import type { FixedSpec } from "../spec/spec.js";
import { type NativeLines, nativeLinesOf } from "./native-lines.js";
import { spellPlaces } from "./places.js";
import { table } from "./table.js";

/** With each loop's body counted once, and each routine once a call. Inversions, tests and selects are not counted. */
export interface FormulaCounts {
  /** Products of two residues, squares and large constants included. */
  readonly products: number;
  readonly reductions: number;
  /** Carries from one limb to the next, in the JavaScript kernels. */
  readonly carries: number;
}

export interface FormulaExplanation {
  readonly name: string;
  readonly compiled: FormulaCounts;
  /** With a call of `mul`, `sqr`, `add` or `sub` for each operation, and powers by squaring and multiplying. */
  readonly naive: FormulaCounts;
  /** The lines, as `file:line`, that branch or loop at run time, and those that index. */
  readonly branches: readonly string[];
  readonly indexes: readonly string[];
  /** The lines with a `throw` that can be reached. */
  readonly throws: readonly string[];
  /** The functions that it calls, directly or not, and that are compiled once. */
  readonly routines: readonly string[];
  /** With the option `wasm`: whether it runs there. One that is too short to pay for crossing does not. */
  readonly inWasm?: boolean;
  readonly nativeInLoops: readonly NativeLines[];
  /** Those of `fInto` and `fEach` that cannot serve it. */
  readonly lacks: readonly { readonly name: string; readonly reason: string }[];
  readonly warnings: readonly string[];
}

/** The carries of a back end's kernels. Native `bigint` has none to show. */
interface Carries {
  ofKernel(routine: string): number;
  ofSum(sum: Sum): number;
}

function carriesIn(program: Program, routine: string): number {
  return (program.routines.get(routine)?.body ?? []).reduce((count, instruction) => {
    if (instruction.op === "call") return count + carriesIn(program, instruction.routine);
    return count + Number(instruction.op === "round" || instruction.op === "floor");
  }, 0);
}

function total(parts: readonly (readonly [times: number, counts: FormulaCounts])[]): FormulaCounts {
  const sum = (field: keyof FormulaCounts): number =>
    parts.reduce((all, [times, counts]) => all + times * counts[field], 0);
  return { products: sum("products"), reductions: sum("reductions"), carries: sum("carries") };
}

/** How often a port by hand calls which kernel for a node. */
function naiveCalls(node: ResidueNode): [number, string][] {
  if (node.op === "add" || node.op === "sub") return [[1, node.op]];
  if (node.op === "mul") return [[1, node.left === node.right ? "sqr" : "mul"]];
  if (node.op !== "pow") return [];
  const bits = node.exponent.toString(2);
  return [
    [bits.length - 1, "sqr"],
    [bits.replaceAll("0", "").length - 1, "mul"],
  ];
}

/** Where an integer uses an index that is known only at run time. */
function indexesIn(value: Integer): Origin[] {
  if (value.op === "binary") return [...indexesIn(value.left), ...indexesIn(value.right)];
  if (!("index" in value) || value.index.op === "literal") return [];
  return [...(value.origin ? [value.origin] : []), ...indexesIn(value.index)];
}

function indexesOf(statement: Statement): Origin[] {
  if (statement.kind === "set") return indexesIn(statement.value);
  if (statement.kind === "if") return indexesIn(statement.condition);
  if (statement.kind === "block") return statement.nodes.flatMap((node) => (node.op === "pick" ? node.origin : []));
  const isAccess = statement.kind === "apply" && /^(?:load|store)/.test(statement.primitive);
  return isAccess && statement.operands[1]?.op !== "literal" ? [statement.origin] : [];
}

function compiledCost(step: Step, carries: Carries): [number, FormulaCounts][] {
  if (step.op !== "sum") return [];
  const products = step.sum.filter(({ coefficient, right }) => right !== undefined || !isSmall(coefficient)).length;
  const reductions = Number(step.sum.some(({ right }) => right !== undefined));
  return [[step.times, { products, reductions, carries: carries.ofSum(step.sum) }]];
}

function naiveCost(statement: Statement, carries: Carries): [number, FormulaCounts][] {
  return (statement.kind === "block" ? statement.nodes : []).flatMap(naiveCalls).map(([times, routine]) => {
    const products = Number(routine === "mul" || routine === "sqr");
    return [times, { products, reductions: products, carries: carries.ofKernel(routine) }];
  });
}

function explainFormula({ formula, body, routines }: Schedule, carries: Carries): FormulaExplanation {
  const costs = new Map<Unit, Pick<FormulaExplanation, "compiled" | "naive">>();
  const units = [...routines, { routine: formula, body }];
  for (const { routine, body } of units) {
    const own = statementsOf(routine);
    const called = own.flatMap((statement) => (statement.kind === "call" && costs.get(statement.routine)) || []);
    costs.set(routine, {
      compiled: total([
        ...stepsIn(body).flatMap((step) => compiledCost(step, carries)),
        ...called.map(({ compiled }) => [1, compiled] as const),
      ]),
      naive: total([
        ...own.flatMap((one) => naiveCost(one, carries)),
        ...called.map(({ naive }) => [1, naive] as const),
      ]),
    });
  }
  const statements = units.flatMap(({ routine }) => statementsOf(routine));
  const placesOf = (...kinds: Statement["kind"][]): string[] =>
    spellPlaces(statements.flatMap((one) => (kinds.includes(one.kind) && "origin" in one ? one.origin : [])));
  return {
    name: formula.name,
    ...(costs.get(formula) as Pick<FormulaExplanation, "compiled" | "naive">),
    branches: placesOf("if", "loop"),
    indexes: spellPlaces(statements.flatMap(indexesOf)),
    throws: placesOf("throw"),
    routines: routines.map(({ routine }) => routine.name),
    nativeInLoops: nativeLinesOf(formula),
    lacks: missingWrappers(formula),
    warnings: formula.warnings ?? [],
  };
}

/** What each formula costs as compiled for JavaScript, and where it depends on a run-time number. */
export function explainFormulas(spec: FixedSpec, choice: Choice): FormulaExplanation[] | undefined {
  const explain = (schedule: Schedule, carries: Carries): FormulaExplanation => ({
    ...explainFormula(schedule, carries),
    ...(spec.wasm && { inWasm: gainsFromWasm(schedule.formula, spec.target === "limbs") }),
  });
  const [request, quiet] = [{ ...spec, wasm: false }, (): void => {}];
  if (spec.target === "bigint") {
    const none = { ofKernel: () => 0, ofSum: () => 0 };
    return compileForBigint(request, quiet)?.schedules.map((schedule) => explain(schedule, none));
  }
  const compiled = compileFormulas(request, choice, quiet);
  if (!compiled) return undefined;
  const ofKernel = (routine: string): number => carriesIn(compiled.program, routine);
  const ofSum = (sum: Sum): number => ofKernel(compiled.kernels.get(spellSum(sum))?.routine ?? "");
  return compiled.schedules.map((schedule) => explain(schedule, { ofKernel, ofSum }));
}

function notesOn(explanation: FormulaExplanation): string[] {
  const { name, branches, indexes, throws, routines, inWasm, nativeInLoops, lacks } = explanation;
  const listing = (verb: string, items: readonly string[]): string[] =>
    items.length > 0 ? [`  ${name} ${verb} ${items.join(", ")}`] : [];
  return [
    ...(branches.length + indexes.length === 0 ? [`  ${name} neither branches nor indexes at run time`] : []),
    ...listing("branches at", branches),
    ...listing("indexes at", indexes),
    ...listing("can throw at", throws),
    ...listing("calls, and does not inline,", routines),
    ...nativeInLoops.flatMap(({ lines, advice }) => [
      ...listing("runs on native bigint in a loop at", lines),
      `    ${advice}`,
    ]),
    ...(inWasm === false
      ? [`  ${name} stays in JavaScript: it has too few products to pay for crossing into WebAssembly`]
      : []),
    ...lacks.map((wrapper) => `  ${name} has no ${wrapper.name}: ${wrapper.reason}`),
  ];
}

export function formatFormulas(formulas: readonly FormulaExplanation[]): string[] {
  const rows = formulas.map(({ name, compiled, naive }) => [
    name,
    ...(["products", "reductions", "carries"] as const).map((field) => `${compiled[field]} (${naive[field]})`),
  ]);
  return [
    "Formulas, with each loop's body counted once. In brackets, the count with one call for each operation:",
    ...table([["function", "products", "reductions", "limb carries"], ...rows]),
    ...formulas.flatMap(notesOn),
    ...[...new Set(formulas.flatMap(({ warnings }) => warnings))].map((warning) => `warning: ${warning}`),
    "",
  ];
}
