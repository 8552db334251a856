import { ts } from "ts-morph";
import { Violation } from "../violation.js";

export function lineOf(node: ts.Node): number {
  const file = node.getSourceFile();
  return file.getLineAndCharacterOfPosition(node.getStart(file)).line + 1;
}

/** Fails the proof on syntax outside the subset that it understands. */
export function notUnderstood(node: ts.Node, what = "this is not straight-line limb arithmetic"): never {
  const text = node.getText().replace(/\s+/g, " ");
  throw new Violation("syntax", `${what}: ${text.length > 60 ? `${text.slice(0, 57)}...` : text}`, lineOf(node));
}

/** An expression without the parentheses and type syntax around it, which do nothing at run time. */
export function bare(expression: ts.Expression): ts.Expression {
  let inner = expression;
  while (ts.isParenthesizedExpression(inner) || ts.isNonNullExpression(inner) || ts.isAsExpression(inner)) {
    inner = inner.expression;
  }
  return inner;
}

export function identifierName(expression: ts.Expression): string | undefined {
  const inner = bare(expression);
  return ts.isIdentifier(inner) ? inner.text : undefined;
}

/** The value of a numeric literal, with or without a minus sign. */
export function numberValue(expression: ts.Expression): number | undefined {
  const inner = bare(expression);
  if (ts.isNumericLiteral(inner)) {
    const written = inner.getText().replaceAll("_", "");
    return /^0\d/.test(written) ? undefined : Number(written);
  }
  const negative = ts.isPrefixUnaryExpression(inner) && inner.operator === ts.SyntaxKind.MinusToken;
  const magnitude = negative ? numberValue(inner.operand) : undefined;
  return magnitude === undefined ? undefined : 0 - magnitude;
}

/** The two sides of a binary expression with this operator. */
export function sidesOf(
  expression: ts.Expression,
  operator: ts.SyntaxKind,
): [ts.Expression, ts.Expression] | undefined {
  const inner = bare(expression);
  return ts.isBinaryExpression(inner) && inner.operatorToken.kind === operator ? [inner.left, inner.right] : undefined;
}

export function hasModifier(node: ts.HasModifiers, kind: ts.SyntaxKind): boolean {
  return ts.getModifiers(node)?.some((modifier) => modifier.kind === kind) ?? false;
}

export function isConst(statement: ts.VariableStatement): boolean {
  return (statement.declarationList.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.Const;
}

/** The names of plain parameters: no defaults, patterns or rest, and no `async` or generator around them. */
export function parameterNames(node: ts.FunctionDeclaration | ts.ArrowFunction): string[] {
  if (node.asteriskToken || hasModifier(node, ts.SyntaxKind.AsyncKeyword)) notUnderstood(node);
  const names = node.parameters.map((parameter) => {
    const plain = !parameter.initializer && !parameter.dotDotDotToken;
    return plain && ts.isIdentifier(parameter.name) && parameter.name.text !== "this"
      ? parameter.name.text
      : notUnderstood(parameter);
  });
  return new Set(names).size === names.length ? names : notUnderstood(node);
}
