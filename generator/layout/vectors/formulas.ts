import { inlineCalls, inlinedSize } from "../../formula/inline.js";
import type { Formula, Statement } from "../../formula/program.js";
import type { Dialect } from "../../formula/steps.js";
import {
  asciiSpelling,
  bindOperands,
  type Factor,
  isSmall,
  operandCount,
  operandName,
  type Sum,
} from "../../formula/sum.js";
import { routinesIn, statementsOf } from "../../formula/units.js";
import { range } from "../../ir/at.js";
import type { LaneOperation, LaneTerm } from "./operations.js";

export function isPlainFactor(factor: Factor): boolean {
  return factor.length === 1 && factor[0] === 1n;
}

/** What the lane kernel of a formula's sum has to do. There is none for a sum with a scaled product or a compound factor. */
export function sumOperation(sum: Sum): LaneOperation | undefined {
  const names = range(operandCount(sum)).map(operandName);
  const result: LaneTerm[] = [];
  for (const { coefficient, left, right } of bindOperands(
    sum,
    names,
    (factor, [name]) => (isPlainFactor(factor) && name) || "",
  )) {
    if (left === "" || right === "" || !isSmall(coefficient) || (right && coefficient ** 2n !== 1n)) return undefined;
    result.push({ coefficient: Number(coefficient), factors: right ? [left, right] : [left] });
  }
  const operands = names.map((name) => ({ name, type: "Element", isRead: true }) as const);
  return {
    name: asciiSpelling(sum),
    parameters: [{ name: "out", type: "Element", isRead: false, result }, ...operands],
  };
}

/** How a formula's steps are spelt when they run on lanes. */
export const LANE_DIALECT: Dialect = { register: "Run", select: "selectRuns", inv: "invertRuns" };

/** With its calls inlined, a larger formula would take too long to compile for lanes. */
const MAX_INLINED_SIZE = 100_000;

/** Whether all entries take one way through a formula, with nothing of their own but residues in slots. */
export function fitsLanes(formula: Formula): boolean {
  const routines = routinesIn([formula]);
  const differs = (statement: Statement): boolean =>
    statement.kind === "apply" || (statement.kind === "block" && statement.tests.length > 0);
  const units = [formula, ...routines];
  if (units.some(({ exacts }) => exacts.length > 0) || units.flatMap(statementsOf).some(differs)) return false;
  return routines.length === 0 || inlinedSize(formula) <= MAX_INLINED_SIZE;
}

/** A formula that `fitsLanes` as it runs there: without calls, and under the name that its parts have. */
export function onLanes(formula: Formula): Formula {
  return { ...inlineCalls(formula), name: `${formula.name}Each` };
}
