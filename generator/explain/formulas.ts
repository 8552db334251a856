import type { Choice } from "../compile/best-plan.js";
import { compileFormulas } from "../compile/formulas.js";
import type { Block, Formula, Integer, Origin, ResidueNode } from "../formula/program.js";
import { type Step, stepsIn, walk } from "../formula/steps.js";
import { isSmall, spellSum } from "../formula/sum.js";
import type { Program } from "../ir/program.js";
import type { FixedSpec } from "../spec/spec.js";
import { table } from "./table.js";

/** With each loop's body counted once. Inversions, tests and selects are not counted. */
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

function places(origins: readonly Origin[]): string[] {
  const sorted = origins.toSorted((x, y) => Number(x.file > y.file) - Number(x.file < y.file) || x.line - y.line);
  return [...new Set(sorted.map(({ file, line }) => `${file}:${line}`))];
}

function explainFormula(formula: Formula, program: Program, compiled: FormulaCounts): FormulaExplanation {
  const statements = [...walk<Block>(formula.body)].map(({ statement }) => statement);
  const nodes = statements.flatMap((statement) => (statement.kind === "block" ? statement.nodes : []));
  const naive = nodes.flatMap(naiveCalls).map(([times, routine]) => {
    const products = Number(routine === "mul" || routine === "sqr");
    return [times, { products, reductions: products, carries: carriesIn(program, routine) }] as const;
  });
  const indexing = statements.flatMap((statement) => {
    if (statement.kind === "set") return indexesIn(statement.value);
    return statement.kind === "if" ? indexesIn(statement.condition) : [];
  });
  return {
    name: formula.name,
    compiled,
    naive: total(naive),
    branches: places(
      statements.flatMap((statement) => (statement.kind === "if" || statement.kind === "loop" ? statement.origin : [])),
    ),
    indexes: places([...indexing, ...nodes.flatMap((node) => (node.op === "pick" ? node.origin : []))]),
  };
}

/** What each formula costs as compiled for JavaScript, and where it depends on a run-time number. */
export function explainFormulas(spec: FixedSpec, choice: Choice): FormulaExplanation[] | undefined {
  const compiled = compileFormulas({ ...spec, wasm: false }, choice, () => {});
  if (!compiled) return undefined;
  const { program, kernels } = compiled;
  const costOf = (step: Step): [number, FormulaCounts][] => {
    if (step.op !== "sum") return [];
    const products = step.sum.filter(({ coefficient, right }) => right !== undefined || !isSmall(coefficient)).length;
    const reductions = Number(step.sum.some(({ right }) => right !== undefined));
    return [
      [
        step.times,
        { products, reductions, carries: carriesIn(program, kernels.get(spellSum(step.sum))?.routine ?? "") },
      ],
    ];
  };
  return compiled.schedules.map(({ formula, body }) =>
    explainFormula(formula, program, total(stepsIn(body).flatMap(costOf))),
  );
}

export function formatFormulas(formulas: readonly FormulaExplanation[]): string[] {
  const rows = formulas.map(({ name, compiled, naive }) => [
    name,
    ...(["products", "reductions", "carries"] as const).map((field) => `${compiled[field]} (${naive[field]})`),
  ]);
  const notes = formulas.flatMap(({ name, branches, indexes }) =>
    branches.length + indexes.length === 0
      ? `  ${name} neither branches nor indexes at run time`
      : [
          ...(branches.length > 0 ? [`  ${name} branches at ${branches.join(", ")}`] : []),
          ...(indexes.length > 0 ? [`  ${name} indexes at ${indexes.join(", ")}`] : []),
        ],
  );
  return [
    "Formulas, with each loop's body counted once. In brackets, the count with one call for each operation:",
    ...table([["function", "products", "reductions", "limb carries"], ...rows]),
    ...notes,
    "",
  ];
}
