import type { Integer, IntegerOperator } from "../../formula/program.js";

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

function operand(value: Integer, names: IntegerNames): string {
  const text = printInteger(value, names);
  return value.op === "binary" && NEVER_OVERFLOW.includes(value.operator) ? `(${text})` : text;
}

export function printInteger(value: Integer, names: IntegerNames): string {
  switch (value.op) {
    case "literal":
      return String(value.value);
    case "variable":
      return names.variable(value.variable);
    case "within":
      return `within(${printInteger(value.index, names)}, ${value.length})`;
    case "length":
      return `${names.array(value.array)}.length`;
    case "byte":
      return `byteAt(${names.array(value.array)}, ${printInteger(value.index, names)})`;
    case "entry":
      return `${names.table(value.table)}[${printInteger(value.index, names)}]!`;
    case "binary": {
      const { operator, left, right } = value;
      const [comparison, division] = [COMPARISONS[operator], DIVISIONS[operator]];
      if (comparison) return `${comparison}(${printInteger(left, names)}, ${printInteger(right, names)})`;
      const text = `${operand(left, names)} ${division ? "/" : operator} ${operand(right, names)}`;
      return NEVER_OVERFLOW.includes(operator) ? text : `int32(${division ? `${division}(${text})` : text})`;
    }
  }
}

/** The test of an `if`, which branches anyway. */
export function printCondition(value: Integer, names: IntegerNames): string {
  if (value.op !== "binary" || (value.operator !== "<" && value.operator !== "<=")) return printInteger(value, names);
  return `${operand(value.left, names)} ${value.operator} ${operand(value.right, names)}`;
}
