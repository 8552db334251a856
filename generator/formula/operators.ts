import type { IntegerOperator } from "./program.js";

/** JavaScript's own operators. They are typed for numbers, and do as well for two bigints or two strings. */
export const OPERATORS: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "===": (a, b) => a === b,
  "!==": (a, b) => a !== b,
};

/** What an operator of the core program gives in JavaScript, before the check that it is a 32-bit integer. */
export function onNumbers(operator: IntegerOperator, a: number, b: number): number {
  if (operator === "floorDiv") return Math.floor(a / b);
  return operator === "truncDiv" ? Math.trunc(a / b) : Number(OPERATORS[operator]?.(a, b));
}
