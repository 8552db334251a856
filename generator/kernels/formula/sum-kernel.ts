import { operandCount, operandName, type Sum, spellSum } from "../../formula/sum.js";
import { at, range } from "../../ir/at.js";
import type { Operation, Routine } from "../../ir/program.js";
import type { Plan } from "../../layout/plan.js";
import { Kernel } from "../kernel.js";
import { mapLimbs } from "../limbwise.js";
import { emptyColumns } from "../product.js";
import type { ProgramBuilder } from "../program-builder.js";
import { accumulate, declareTerms, isHeavy, reduceSum, type Shrinking } from "./reduce.js";

/** The scratch in which the stages of a sum hand its columns on. */
const PARTIAL = "PARTIAL_PRODUCTS";

/** Up to this many limbs, a sum with one product is one function. Larger ones would crowd the instruction cache. */
const MAX_FUSED_LIMBS = 12;

/** Adds one term to the columns in memory, or starts them with it. Returns the bounds of the columns. */
function buildStage(kernel: Kernel, term: Sum, before: readonly number[] | undefined): number[] {
  const t = kernel.array("t", before ?? new Array(2 * kernel.plan.limbs + 2).fill(0));
  const bound = at(declareTerms(kernel, term), 0);
  kernel.storesEarly = true;
  const columns = accumulate(kernel, before && t, bound);
  if (!before) mapLimbs(kernel, "copy", t.slice(0, columns.trimmed().length), columns);
  return columns.indices().map((index) => columns.bound(index));
}

/** Adds the last terms to the columns in memory, if there are any, and reduces. */
function buildEnd(
  kernel: Kernel,
  terms: Sum,
  before: readonly number[] | undefined,
  multiplies: boolean,
  shrinking: Shrinking,
): void {
  const out = kernel.array("out", "Element");
  const columns = before && emptyColumns(kernel, before.length - 2);
  if (before && columns) {
    const t = kernel.array("t", before).trimmed();
    mapLimbs(kernel, "copy", columns.slice(0, t.length), t);
  }
  mapLimbs(kernel, "copy", out, reduceSum(kernel, columns, declareTerms(kernel, terms), multiplies, shrinking));
}

/**
 * Adds `name(out, ...operands)` to a program: out ≡ the sum, with one reduction.
 *
 * In one function, engines work on all the products at once, from operands on the stack, at far greater cost. So each
 * product is a stage of its own that adds to columns in memory, and the reduction is the last. Sums share their stages.
 */
export function buildSum(program: ProgramBuilder, plan: Plan, name: string, sum: Sum, shrinking: Shrinking): void {
  const multiplies = sum.some(({ right }) => right !== undefined);
  const heavy = sum.filter((_, index) => sum.slice(0, index + 1).every(isHeavy));
  const whole = plan.tile !== undefined || (heavy.length === 1 && plan.limbs <= MAX_FUSED_LIMBS);
  const staged = whole ? [] : heavy;
  const routineOf = (routine: string, build: (kernel: Kernel) => void): Routine => {
    const kernel = new Kernel(plan, program, routine);
    build(kernel);
    return kernel.finish(undefined);
  };
  if (staged.length === 0) {
    program.routines.set(
      name,
      routineOf(name, (kernel) => buildEnd(kernel, sum, undefined, multiplies, shrinking)),
    );
    return;
  }

  const operands = range(operandCount(sum)).map(operandName);
  const operandsOf = (index: number): string[] =>
    operands.slice(operandCount(sum.slice(0, index)), operandCount(sum.slice(0, index + 1)));
  const call = (routine: Routine, summary: string, args: readonly string[]): Operation => ({
    op: "call",
    routine: program.share({ ...routine, summary }),
    args: args.map((array) => ({ array, index: 0 })),
  });
  let bounds: number[] | undefined;
  const body = staged.map((term, index) => {
    const summary = `t ${bounds ? "+=" : "="} the columns of ${spellSum([term])}.`;
    const stage = routineOf("product$", (kernel) => {
      bounds = buildStage(kernel, [term], bounds);
    });
    return call(stage, summary, [PARTIAL, ...operandsOf(index)]);
  });
  program.reserve(PARTIAL, 2 * plan.limbs + 2);
  const rest = sum.slice(staged.length);
  const end = routineOf("reduce$", (kernel) => buildEnd(kernel, rest, bounds, multiplies, shrinking));
  const summary = `Reduces the columns in t${rest.length > 0 ? `, with ${spellSum(rest)} added` : ""}.`;
  body.push(call(end, summary, ["out", PARTIAL, ...operands.slice(operandCount(staged))]));
  program.routines.set(name, {
    name,
    parameters: ["out", ...operands].map((array) => ({ name: array, kind: "array" })),
    body,
  });
}
