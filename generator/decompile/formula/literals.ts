import { ts } from "ts-morph";
import { Violation } from "../../proof/violation.js";
import type { ModuleText } from "../module-text.js";
import { bare, identifierName, isPlainCall, notUnderstood, numberValue } from "../syntax.js";

export function int32Value(expression: ts.Expression): number | undefined {
  const value = numberValue(expression);
  return value !== undefined && (value | 0) === value ? value | 0 : undefined;
}

export function itemsOf(expression: ts.Expression): readonly ts.Expression[] {
  const node = bare(expression);
  return ts.isArrayLiteralExpression(node) ? node.elements : notUnderstood(node, "this is not an array literal");
}

export function integerOf(expression: ts.Expression): number {
  return int32Value(expression) ?? notUnderstood(expression, "this is not a 32-bit integer");
}

/** The value of a `bigint` literal, with or without a minus sign. */
export function bigIntValue(expression: ts.Expression): bigint | undefined {
  const node = bare(expression);
  const negative = ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken;
  const digits = negative ? bare(node.operand) : node;
  return ts.isBigIntLiteral(digits) ? BigInt(digits.text.slice(0, -1)) * (negative ? -1n : 1n) : undefined;
}

export function bigIntOf(expression: ts.Expression): bigint {
  const node = bare(expression);
  return ts.isBigIntLiteral(node)
    ? BigInt(node.text.slice(0, -1))
    : notUnderstood(node, "this is not a bigint literal");
}

/** The value of a literal made of strings, integers, arrays and objects. */
export function plainOf(expression: ts.Expression): unknown {
  const node = bare(expression);
  if (ts.isStringLiteral(node)) return node.text;
  if (ts.isArrayLiteralExpression(node)) return node.elements.map(plainOf);
  return ts.isObjectLiteralExpression(node)
    ? Object.fromEntries(plainFields(node).map(([name, value]) => [name, plainOf(value)]))
    : integerOf(node);
}

function plainFields({ properties }: ts.ObjectLiteralExpression): [string, ts.Expression][] {
  return properties.map((property) =>
    ts.isPropertyAssignment(property) && ts.isIdentifier(property.name)
      ? [property.name.text, property.initializer]
      : notUnderstood(property, "this is not a plain field"),
  );
}

/** The arguments of a call of this function, if the expression is one with that many. */
export function argumentsOf(
  expression: ts.Expression | undefined,
  callee: string,
  count: number,
): readonly ts.Expression[] | undefined {
  const node = expression && bare(expression);
  const matches =
    node && isPlainCall(node) && identifierName(node.expression) === callee && node.arguments.length === count;
  return matches ? node.arguments : undefined;
}

/** The index of `array[index]`, if the expression is that. */
export function indexInto(expression: ts.Expression, array: string): ts.Expression | undefined {
  const node = bare(expression);
  return ts.isElementAccessExpression(node) && identifierName(node.expression) === array
    ? node.argumentExpression
    : undefined;
}

/** The fields of a top-level constant that is an object literal with exactly these. */
export function fieldsOf<Name extends string>(
  text: ModuleText,
  constant: string,
  names: readonly Name[],
): Record<Name, ts.Expression> {
  const literal = text.initializerOf(constant);
  if (!literal) throw new Violation("syntax", `${constant} is missing`);
  if (!ts.isObjectLiteralExpression(literal)) notUnderstood(literal, "this is not an object literal");
  const fields = plainFields(literal);
  if (
    fields
      .map(([name]) => name)
      .sort()
      .join() !== names.toSorted().join()
  ) {
    notUnderstood(literal, `this does not have just the fields ${names.join(", ")}`);
  }
  return Object.fromEntries(fields) as Record<Name, ts.Expression>;
}
