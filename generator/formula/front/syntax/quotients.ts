import { ts } from "ts-morph";
import { bare } from "./parse.js";

const { SyntaxKind } = ts;

function isQuotient(node: ts.Expression): boolean {
  const inner = bare(node);
  return ts.isBinaryExpression(inner) && inner.operatorToken.kind === SyntaxKind.SlashToken;
}

/** How a quotient of numbers may be rounded, given what is done with it next: `n / 2 | 0`, or `i < n / 2`. */
export function harmlessRounding(node: ts.Node): "floor" | "ceil" | "trunc" | undefined {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return harmlessRounding(parent);
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === SyntaxKind.TildeToken ? "trunc" : undefined;
  if (!ts.isBinaryExpression(parent)) return undefined;
  const operator = ts.tokenToString(parent.operatorToken.kind) ?? "";
  if (["&", "|", "^", "<<", ">>", ">>>"].includes(operator)) return "trunc";
  // The other side is whole, or is refused.
  if (!["<", "<=", ">", ">="].includes(operator) || [parent.left, parent.right].every(isQuotient)) return undefined;
  return (operator === "<" || operator === ">=") === (parent.right === node) ? "ceil" : "floor";
}
