import { ts } from "ts-morph";
import { quote } from "../refusal.js";
import { folded, sized } from "../values/constants.js";
import { newList } from "../values/heap.js";
import { readMember } from "../values/members.js";
import { binary, negation, toNumber, unary } from "../values/operators.js";
import { type Closure, isBigInt, type Value } from "../values/value.js";
import { binaryExpression } from "./binary.js";
import { callExpression } from "./calls.js";
import { condition, conditional } from "./conditions.js";
import { evaluateAll, objectLiteral, templateLiteral } from "./literals.js";
import { bare } from "./parse.js";
import { assignable } from "./patterns.js";
import type { Scope } from "./scope.js";
import { signRepair } from "./signs.js";

const { SyntaxKind } = ts;

/** The object and the key of `a.b` or `a[b]`. */
export function memberOf(scope: Scope, node: ts.PropertyAccessExpression | ts.ElementAccessExpression): [Value, Value] {
  if (node.questionDotToken) scope.machine.refuse("`?.` is not part of the formula language.", "Write `.` or `!.`.");
  const holder = evaluate(scope, node.expression);
  return [holder, ts.isPropertyAccessExpression(node) ? node.name.text : evaluate(scope, node.argumentExpression)];
}

function unaryExpression(scope: Scope, node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): Value {
  const { machine } = scope;
  const { operator, operand } = node;
  if (operator === SyntaxKind.ExclamationToken) return negation(machine, condition(scope, operand));
  if (operator !== SyntaxKind.PlusPlusToken && operator !== SyntaxKind.MinusMinusToken) {
    return unary(machine, ts.tokenToString(operator) as "-" | "+" | "~", evaluate(scope, operand));
  }
  const place = assignable(scope, operand);
  const old = place.read();
  const before = isBigInt(old) ? old : toNumber(machine, old);
  const after = binary(machine, operator === SyntaxKind.PlusPlusToken ? "+" : "-", before, isBigInt(before) ? 1n : 1);
  place.write(after);
  return ts.isPrefixUnaryExpression(node) ? after : before;
}

function functionExpression(outer: Scope, syntax: ts.FunctionExpression | ts.ArrowFunction): Closure {
  const closure: Closure = { kind: "closure", syntax, scope: syntax.name ? outer.inner() : outer };
  if (syntax.name) closure.scope.declare(syntax.name.text, true, closure);
  return closure;
}

function evaluateBare(scope: Scope, node: ts.Expression): Value {
  const { machine } = scope;
  if (ts.isIdentifier(node)) return scope.read(node.text);
  if (ts.isBinaryExpression(node)) return binaryExpression(scope, node);
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isBigIntLiteral(node)) return folded(machine, () => BigInt(node.text.slice(0, -1)));
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node))
    return readMember(machine, ...memberOf(scope, node));
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return callExpression(scope, node);
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return unaryExpression(scope, node);
  if (ts.isConditionalExpression(node)) return signRepair(scope, node) ?? conditional(scope, node);
  if (ts.isArrayLiteralExpression(node)) return newList(machine, evaluateAll(scope, node.elements));
  if (ts.isObjectLiteralExpression(node)) return objectLiteral(scope, node);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return functionExpression(scope, node);
  if (ts.isStringLiteralLike(node)) return sized(machine, node.text);
  if (ts.isTemplateExpression(node)) return templateLiteral(scope, node);
  if (node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword)
    return node.kind === SyntaxKind.TrueKeyword;
  return machine.refuse(
    `${ts.isOmittedExpression(node) ? "a gap in an array" : quote(node)} is not part of the formula language.`,
    "Write it with bigints, numbers, booleans, arrays and plain objects, or do it outside the formula.",
  );
}

/** The value of an expression, which is never unknown. */
export function evaluate(scope: Scope, expression: ts.Expression): Value {
  const node = bare(expression);
  const value = scope.machine.nested(node, () => evaluateBare(scope, node));
  const isAsConst = ts.isAsExpression(expression) && ts.isConstTypeReference(expression.type);
  if (isAsConst && typeof value === "object" && value.kind === "list" && ts.isArrayLiteralExpression(node))
    value.isTuple = true;
  return value;
}
