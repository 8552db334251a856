import { bindOperands, operandCount, operandName, type Sum, spellSum } from "../../formula/sum.js";
import { at, range } from "../../ir/at.js";
import { boundsOf, type Plan } from "../../layout/plan.js";
import { takeCarry } from "../carry.js";
import { Kernel } from "../kernel.js";
import { mapLimbs } from "../limbwise.js";
import { montgomeryReduce } from "../montgomery.js";
import { emptyColumns } from "../product.js";
import type { ProgramBuilder } from "../program-builder.js";
import type { Row } from "../row.js";
import { reductionRows, rowsOf } from "./lanes.js";
import { accumulate, bindTerms, isHeavy, reduceSum, type Shrinking, storedCoefficient } from "./reduce.js";
import { addStagedProduct, addStagedRows, addWeighted, type HeldFactor, named, verbFor } from "./staged-terms.js";
import { type Held, Stages } from "./stages.js";
import { roomOf } from "./terms.js";

/** How a sum's kernel is built. */
export interface Method {
  readonly shrinking: Shrinking;
  /** What is multiplied in SIMD lanes: the products, or Montgomery's reduction too. */
  readonly lanes?: "products" | "all" | undefined;
  /** Whether all but a few calls is code that sums of other shapes share. */
  readonly lean?: boolean | undefined;
}

/** Up to this many limbs, a sum with one product is one function. Larger ones would crowd the instruction cache. */
export const MAX_FUSED_LIMBS = 12;

/** WebAssembly engines keep loads where they stand, so limbs that are loaded before they are needed go to the stack. */
function loadLate(kernel: Kernel, operands: number): void {
  kernel.storesEarly = kernel.plan.target.name === "int64";
  kernel.aliases = ["out", ...range(operands).map(operandName)];
}

function buildWhole(program: ProgramBuilder, plan: Plan, name: string, sum: Sum, shrinking: Shrinking): void {
  const kernel = new Kernel(plan, program, name);
  const out = kernel.array("out", "Element");
  const operands = range(operandCount(sum)).map((index) => kernel.array(operandName(index), "Element"));
  const multiplies = sum.some(({ right }) => right !== undefined);
  mapLimbs(kernel, "copy", out, reduceSum(kernel, undefined, bindTerms(sum, operands), multiplies, shrinking));
  loadLate(kernel, operands.length);
  program.routines.set(name, kernel.finish(undefined));
}

/** Adds each heavy term to the columns in t, by a stage or a few. */
function addHeavyTerms(stages: Stages, t: Held, sum: Sum, operands: readonly Held[], { lanes, lean }: Method): void {
  const { plan } = stages;
  const columns = { t, room: roomOf(plan, lanes === "all" ? reductionRows(plan) : undefined) };
  const terms = bindOperands(sum, operands, (weights, rows): HeldFactor => ({ weights, rows }));
  for (const [index, { coefficient, left, right }] of terms.entries()) {
    if (right && (lanes || lean)) addStagedProduct(stages, columns, { coefficient, left, right }, lanes !== undefined);
    else if (lanes)
      addStagedRows(stages, columns, left, rowsOf(plan, storedCoefficient(plan, coefficient), plan.limbs));
    else {
      const term = [at(sum, index)];
      const own = named(right && right !== left ? [...left.rows, ...right.rows] : left.rows);
      const summary = `t ${verbFor(t)} the columns of ${spellSum(term)}.`;
      stages.run("product", summary, { t, ...own }, (kernel, { t, ...rows }) => {
        kernel.storesEarly = true;
        accumulate(kernel, t, at(bindTerms(term, Object.values(rows)), 0));
      });
    }
  }
}

/** All but the last of Montgomery's steps at once. Gives what the low columns of t are worth from column n − 1 on. */
function moveLowColumns(stages: Stages, t: Held): Held {
  const { plan } = stages;
  const digits = stages.columns("LOW_DIGITS", plan.limbs - 1);
  stages.run("digits", "Carries t's low columns into digits.", { d: digits, t }, (kernel, { d, t }) => {
    const columns = copyOf(kernel, t.slice(0, plan.limbs));
    for (const i of d.indices()) {
      columns.add(i + 1, takeCarry(kernel, columns, i));
      d.set(i, columns.get(i));
    }
    t.set(d.length, columns.get(d.length));
    kernel.storesEarly = true;
  });
  const u = stages.columns("MOVED_COLUMNS", plan.limbs);
  const columns = { t: u, room: Number.POSITIVE_INFINITY };
  addStagedRows(stages, columns, { weights: [1n], rows: [digits] }, reductionRows(plan), "REDUCTION_ROWS");
  return u;
}

/** Montgomery's reduction up to its last carries, which then leave a sum that has no products. */
function divideColumns(stages: Stages, t: Held): Held {
  const u = stages.columns("MOVED_COLUMNS", stages.plan.limbs + 1);
  stages.run("divide", "u = the columns in t, divided by R.", { u, t }, (kernel, { u, t }) => {
    montgomeryReduce(kernel, copyOf(kernel, t), (_, rest) => mapLimbs(kernel, "copy", u.slice(0, rest.length), rest));
    loadLate(kernel, 0);
  });
  return u;
}

/** The same columns in variables, with room for carries. */
function copyOf(kernel: Kernel, t: Row): Row {
  const columns = emptyColumns(kernel, t.length);
  mapLimbs(kernel, "copy", columns.slice(0, t.trimmed().length), t);
  return columns;
}

/**
 * Adds `name(out, ...operands)` to a program: out ≡ the sum, with one reduction.
 *
 * In one function, engines work on all the products at once, from operands on the stack, at far greater cost. So each
 * product is a stage of its own that adds to columns in memory, and the reduction is the last. Sums share their stages.
 */
export function buildSum(program: ProgramBuilder, plan: Plan, name: string, sum: Sum, method: Method): void {
  const { limbs } = plan;
  const { shrinking, lanes, lean } = method;
  const heavy = sum.filter((_, index) => sum.slice(0, index + 1).every(isHeavy));
  const staged = lean || heavy.length > (lanes || limbs > MAX_FUSED_LIMBS ? 0 : 1);
  if (plan.tile !== undefined || !staged) {
    buildWhole(program, plan, name, sum, shrinking);
    return;
  }

  const stages = new Stages(plan, program);
  const montgomery = plan.reductions.includes("montgomery");
  const operands = range(operandCount(sum)).map(
    (i): Held => ({ array: operandName(i), bounds: boundsOf(plan, "Element") }),
  );
  let [rest, restOperands] = [sum.slice(heavy.length), operands.slice(operandCount(heavy))];
  let multiplies = sum.some(({ right }) => right !== undefined);
  let divides = montgomery && heavy.length > 0 && (multiplies || shrinking === "fold");
  let t = stages.columns("PARTIAL_PRODUCTS", multiplies ? 2 * limbs : limbs + 1);
  addHeavyTerms(stages, t, heavy, operands, method);
  const moved = lanes === "all" && multiplies ? moveLowColumns(stages, t) : undefined;
  if (lean && montgomery && multiplies && !lanes && !rest.some(isHeavy))
    [t, multiplies, divides] = [divideColumns(stages, t), false, false];
  if (lean && rest.length > 0 && !rest.some(isHeavy)) {
    const weights = rest.flatMap(({ coefficient, left }) => left.map((weight) => coefficient * weight));
    addWeighted(stages, t, { weights, rows: restOperands }, !divides ? 0 : multiplies ? limbs : 1);
    [rest, restOperands] = [[], []];
  }
  const out: Held = { array: "out", bounds: boundsOf(plan, "Element") };
  const what = moved
    ? "u and the high columns in t"
    : `the ${multiplies ? "columns" : divides ? "multiples" : "limbs"} in t`;
  const how = `${rest.length > 0 ? `, with ${spellSum(rest)} added` : ""}${shrinking === "fold" ? "" : ", by Barrett's method"}`;
  const args: Record<string, Held> = { out, t, ...(moved && { u: moved }), ...named(restOperands) };
  stages.run("reduce", `Reduces ${what}${how}.`, args, (kernel, all) => {
    const { out, t, u, ...rows } = all as Record<"out" | "t", Row> & Record<string, Row>;
    const columns = copyOf(kernel, u ? t.slice(limbs - 1) : t);
    for (const i of u?.indices() ?? []) columns.add(i, (u as Row).get(i));
    const terms = bindTerms(rest, Object.values(rows));
    const result = reduceSum(kernel, columns, terms, multiplies && !u, shrinking, divides);
    mapLimbs(kernel, "copy", out, result);
    loadLate(kernel, restOperands.length);
  });
  program.routines.set(name, {
    name,
    parameters: [out, ...operands].map(({ array }) => ({ name: array, kind: "array" })),
    body: stages.calls,
  });
}
