import { ts } from "ts-morph";
import { Violation } from "../../proof/violation.js";
import type { ModuleText } from "../module-text.js";
import { bare, identifierName, notUnderstood, numberValue } from "../syntax.js";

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

export function bigIntOf(expression: ts.Expression): bigint {
  const node = bare(expression);
  return ts.isBigIntLiteral(node)
    ? BigInt(node.text.slice(0, -1))
    : notUnderstood(node, "this is not a bigint literal");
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
  const fields = literal.properties.map((property) =>
    ts.isPropertyAssignment(property) && ts.isIdentifier(property.name)
      ? ([property.name.text, property.initializer] as const)
      : notUnderstood(property, "this is not a plain field"),
  );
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
