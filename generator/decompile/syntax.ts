import { ts } from "ts-morph";
import { hasModifier } from "../common/modifiers.js";
import { Violation } from "../proof/violation.js";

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
    // `a + b as number * c` is (a + b) * c to a compiler, and a + b * c to a tool that only blanks out types.
    if (ts.isAsExpression(inner) && ts.isBinaryExpression(inner.expression)) {
      notUnderstood(inner, "this cast needs parentheses");
    }
    inner = inner.expression;
  }
  return inner;
}

/** A call without type arguments: in a JavaScript file, `f<a>(b)` is two comparisons. */
export function isPlainCall(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && !node.typeArguments;
}

/**
 * A short expression in one spelling, whatever its layout, comments, quotes and casts. The names in `parameters` are
 * spelled `$0`, `$1` and so on, and anything but names, strings, calls and operators is `?`.
 */
export function spell(expression: ts.Expression, parameters: readonly string[] = []): string {
  const node = bare(expression);
  const inner = (part: ts.Expression): string => spell(part, parameters);
  if (ts.isIdentifier(node)) {
    return parameters.includes(node.text) ? `$${parameters.indexOf(node.text)}` : node.text.replaceAll("$", "?");
  }
  if (ts.isStringLiteral(node)) return JSON.stringify(node.text);
  if (ts.isPropertyAccessExpression(node)) return `${inner(node.expression)}.${node.name.text}`;
  if (ts.isBinaryExpression(node)) return `(${inner(node.left)} ${node.operatorToken.getText()} ${inner(node.right)})`;
  return isPlainCall(node) ? `${inner(node.expression)}(${node.arguments.map(inner).join(", ")})` : "?";
}

/** Whether a function can return anywhere but in its last statement. */
function returnsEarly({ body }: ts.FunctionDeclaration): boolean {
  const returns = (node: ts.Node): boolean =>
    ts.isReturnStatement(node) || (!ts.isFunctionLike(node) && (ts.forEachChild(node, returns) ?? false));
  return body?.statements.slice(0, -1).some(returns) ?? false;
}

/** What the last statement of a function returns, if that is its only `return`. */
export function returnedBy(declaration: ts.FunctionDeclaration): ts.Expression | undefined {
  const last = declaration.body?.statements.at(-1);
  return last && ts.isReturnStatement(last) && last.expression && !returnsEarly(declaration)
    ? bare(last.expression)
    : undefined;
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
