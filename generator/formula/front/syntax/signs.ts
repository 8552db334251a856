import { ts } from "ts-morph";
import { canonical, isReduced } from "../values/ranges.js";
import { is, type Residue } from "../values/value.js";
import { evaluate } from "./expressions.js";
import { bare } from "./parse.js";
import type { Scope } from "./scope.js";

/**
 * A sign is no function of a residue, but the usual ways to repair the sign of `r = x % P` are:
 * `r < 0n ? r + P : r`, `r >= 0n ? r : r + P` and `if (r < 0n) r += P`. Each gives r's own residue.
 * Module format 2 knows them by their spelling. The whole language needs no such rule.
 */

const { SyntaxKind } = ts;

function nameOf(expression: ts.Expression | undefined): string | undefined {
  const node = expression && bare(expression);
  return node && ts.isIdentifier(node) ? node.text : undefined;
}

function operands(expression: ts.Expression, operator: ts.SyntaxKind): readonly [ts.Expression, ts.Expression] | [] {
  const node = bare(expression);
  return ts.isBinaryExpression(node) && node.operatorToken.kind === operator ? [node.left, node.right] : [];
}

/** The r of `r < 0n` or `r >= 0n`. */
function signTested(expression: ts.Expression, operator: ts.SyntaxKind): string | undefined {
  const [left, right] = operands(expression, operator);
  return right && ts.isBigIntLiteral(right) && right.text === "0n" ? nameOf(left) : undefined;
}

/** The P of `r + P` or `P + r`. */
function addend(sum: ts.Expression, name: string): ts.Expression | undefined {
  const [left, right] = operands(sum, SyntaxKind.PlusToken);
  if (nameOf(left) === name) return right;
  return nameOf(right) === name ? left : undefined;
}

function repaired(scope: Scope, name: string, added: ts.Expression | undefined): Residue | undefined {
  const { modulus, isExtended } = scope.machine;
  if (isExtended) return undefined;
  const value = scope.read(name);
  if (!is(value, "residue") || !added || !(nameOf(added) || ts.isBigIntLiteral(added))) return undefined;
  if (evaluate(scope, added) !== modulus) return undefined;
  return { ...value, range: isReduced(value.range, modulus) ? canonical(modulus) : {} };
}

export function signRepair(
  scope: Scope,
  { condition, whenTrue, whenFalse }: ts.ConditionalExpression,
): Residue | undefined {
  const below = signTested(condition, SyntaxKind.LessThanToken);
  const name = below ?? signTested(condition, SyntaxKind.GreaterThanEqualsToken);
  const [sum, kept] = below === undefined ? [whenFalse, whenTrue] : [whenTrue, whenFalse];
  return name !== undefined && nameOf(kept) === name ? repaired(scope, name, addend(sum, name)) : undefined;
}

/** Runs the statement if it is such a repair, and tells whether it was. */
export function repairsSign(scope: Scope, { expression, thenStatement, elseStatement }: ts.IfStatement): boolean {
  const name = signTested(expression, SyntaxKind.LessThanToken);
  const [only, ...others] = ts.isBlock(thenStatement) ? thenStatement.statements : [thenStatement];
  if (name === undefined || elseStatement || others.length > 0 || !only || !ts.isExpressionStatement(only))
    return false;
  const [assigned, sum] = operands(only.expression, SyntaxKind.EqualsToken);
  const [increased, added] = operands(only.expression, SyntaxKind.PlusEqualsToken);
  const value = nameOf(assigned ?? increased) === name && repaired(scope, name, sum ? addend(sum, name) : added);
  if (value) scope.assign(name, value);
  return Boolean(value);
}
