import { ts } from "ts-morph";
import { cachingCode } from "../caches.js";
import { chooseOrBranch } from "../flow/paths.js";
import { condition, isLogical } from "./conditions.js";
import { evaluate } from "./expressions.js";
import { bare } from "./parse.js";
import type { Scope } from "./scope.js";

const { SyntaxKind } = ts;

export function isComma(
  node: ts.Node,
): node is ts.BinaryExpression & { operatorToken: ts.Token<ts.SyntaxKind.CommaToken> } {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.CommaToken;
}

function performOne(scope: Scope, node: ts.Expression): void {
  const { machine } = scope;
  const side = (expression: ts.Expression | undefined) => () => expression && perform(scope, expression);
  if (ts.isConditionalExpression(node)) {
    chooseOrBranch(machine, condition(scope, node.condition), side(node.whenTrue), side(node.whenFalse));
  } else if (ts.isBinaryExpression(node) && isLogical(node.operatorToken.kind)) {
    const [ifTrue, ifFalse] =
      node.operatorToken.kind === SyntaxKind.BarBarToken ? [undefined, node.right] : [node.right];
    cachingCode(scope, node, () => chooseOrBranch(machine, condition(scope, node.left), side(ifTrue), side(ifFalse)));
  } else {
    evaluate(scope, node);
  }
}

/** Evaluates an expression whose value is not used. Minifiers write `if` as `&&`, `||` and `?:`, with sides of any type. */
export function perform(scope: Scope, expression: ts.Expression): undefined {
  const { machine } = scope;
  if (!machine.isExtended) return void evaluate(scope, expression);
  const pending = [expression];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = bare(next);
    if (isComma(node)) pending.push(node.right, node.left);
    else machine.nested(node, () => performOne(scope, node));
  }
  return undefined;
}
