import type { Formula } from "../../formula/program.js";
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

/** A formula under the name that its parts have on lanes. */
export function onLanes(formula: Formula): Formula {
  return { ...formula, name: `${formula.name}Each` };
}
