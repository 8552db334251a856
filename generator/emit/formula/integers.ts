import type { Integer, IntegerOperator, Origin } from "../../formula/program.js";
import { placeLiteral } from "./literals.js";

/** Comparisons that give a value are calls, since an engine would make `a < b` with a branch. */
const COMPARISONS: Partial<Record<IntegerOperator, string>> = {
  "<": "isBelow",
  "<=": "isAtMost",
  "===": "isEqual",
  "!==": "isUnequal",
};
const DIVISIONS: Partial<Record<IntegerOperator, string>> = { floorDiv: "Math.floor", truncDiv: "Math.trunc" };
const NEVER_OVERFLOW: readonly IntegerOperator[] = ["&", "|", "^", "<<", ">>"];

/** What the things that an integer reads are called. */
export interface IntegerNames {
  variable(variable: number): string;
  array(array: number): string;
  table(table: number): string;
}

function operand(value: Integer, names: IntegerNames, origin: Origin): string {
  const text = printInteger(value, names, origin);
  return value.op === "binary" && NEVER_OVERFLOW.includes(value.operator) ? `(${text})` : text;
}

/** @param origin the line that an error names */
export function printInteger(value: Integer, names: IntegerNames, origin: Origin): string {
  switch (value.op) {
    case "literal":
      return String(value.value);
    case "variable":
      return names.variable(value.variable);
    case "within":
      return `within(${printInteger(value.index, names, origin)}, ${value.length}, ${placeLiteral(value.origin ?? origin)})`;
    case "length":
      return `${names.array(value.array)}.length`;
    case "byte":
      return `byteAt(${names.array(value.array)}, ${printInteger(value.index, names, origin)}, ${placeLiteral(value.origin ?? origin)})`;
    case "entry":
      return `${names.table(value.table)}[${printInteger(value.index, names, origin)}]!`;
    case "binary": {
      const { operator, left, right } = value;
      const [comparison, division] = [COMPARISONS[operator], DIVISIONS[operator]];
      if (comparison)
        return `${comparison}(${printInteger(left, names, origin)}, ${printInteger(right, names, origin)})`;
      const text = `${operand(left, names, origin)} ${division ? "/" : operator} ${operand(right, names, origin)}`;
      return NEVER_OVERFLOW.includes(operator)
        ? text
        : `int32(${division ? `${division}(${text})` : text}, ${placeLiteral(origin)})`;
    }
  }
}

/** The test of an `if`, which branches anyway. */
export function printCondition(value: Integer, names: IntegerNames, origin: Origin): string {
  if (value.op !== "binary" || (value.operator !== "<" && value.operator !== "<="))
    return printInteger(value, names, origin);
  return `${operand(value.left, names, origin)} ${value.operator} ${operand(value.right, names, origin)}`;
}
