import { ts } from "ts-morph";
import { doubt } from "../arrays/absence.js";
import { entryOrNothing } from "../arrays/access.js";
import { choose, chooseOrBranch } from "../flow/paths.js";
import { refuse } from "../refusal.js";
import { toInt } from "../values/integers.js";
import { present } from "../values/maybe.js";
import { readMember } from "../values/members.js";
import { binary, negation, type Truth, truth } from "../values/operators.js";
import { getProperty } from "../values/properties.js";
import { isNullish } from "../values/relations.js";
import { is, isList, isNumber, type Value } from "../values/value.js";
import { evaluate, memberOf } from "./expressions.js";
import { bare } from "./parse.js";
import type { Scope } from "./scope.js";

const { SyntaxKind } = ts;

export function isLogical(kind: ts.SyntaxKind): boolean {
  return kind === SyntaxKind.AmpersandAmpersandToken || kind === SyntaxKind.BarBarToken;
}

/** `left && right` or `left || right`. */
export function logical({ machine }: Scope, isAnd: boolean, left: Value, right: () => Value): Value {
  const test = truth(machine, left);
  // A boolean is known on the side that keeps it.
  const kept = (): Value => (is(left, "boolean") ? !isAnd : left);
  return isAnd ? chooseOrBranch(machine, test, right, kept) : chooseOrBranch(machine, test, kept, right);
}

/** An expression of which only the truth matters, so that the operands of `&&` and `||` may differ in type. */
export function condition(scope: Scope, expression: ts.Expression): Truth {
  const { machine } = scope;
  const node = bare(expression);
  return machine.nested(node, () => {
    if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken) {
      return negation(machine, condition(scope, node.operand));
    }
    if (!ts.isBinaryExpression(node) || !isLogical(node.operatorToken.kind))
      return truth(machine, evaluate(scope, node));
    const isAnd = node.operatorToken.kind === SyntaxKind.AmpersandAmpersandToken;
    return logical(scope, isAnd, condition(scope, node.left), () => condition(scope, node.right)) as Truth;
  });
}

export function conditional(scope: Scope, node: ts.ConditionalExpression): Value {
  const test = condition(scope, node.condition);
  const [ifTrue, ifFalse] = [() => evaluate(scope, node.whenTrue), () => evaluate(scope, node.whenFalse)];
  if (typeof test === "boolean") return test ? ifTrue() : ifFalse();
  return choose(scope.machine, test.node, ifTrue, ifFalse);
}

/** `left ?? fallback()`. Here an index out of range is no error. */
export function coalesce(scope: Scope, left: ts.Expression, fallback: () => Value): Value {
  const { machine } = scope;
  const node = bare(left);
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.QuestionQuestionToken) {
    return machine.nested(node, () =>
      coalesce(scope, node.left, () => machine.nested(node, () => coalesce(scope, node.right, fallback))),
    );
  }
  const otherwise = (value: Value): Value => {
    doubt(machine, value);
    return is(value, "maybe")
      ? chooseOrBranch(machine, isNullish(machine, value), fallback, () => value)
      : (value ?? fallback());
  };
  if (!ts.isElementAccessExpression(node) || (machine.isExtended && ts.isOptionalChain(node)))
    return otherwise(evaluate(scope, node));
  const [given, index] = memberOf(scope, node);
  const holder = present(machine, given);
  if (is(holder, "array") && isNumber(index)) return otherwise(entryOrNothing(machine, holder, index));
  const entry = (): Value => otherwise(getProperty(machine, holder, index));
  if (!isNumber(index) || !(isList(holder) || is(holder, "bytes"))) return entry();
  if (typeof index === "number") toInt(machine, index);
  const isBelow = (): Value => binary(machine, "<", index, readMember(machine, holder, "length"));
  const isInside = logical(scope, true, binary(machine, ">=", index, 0), isBelow) as Truth;
  if (typeof isInside === "boolean") return isInside ? entry() : fallback();
  return choose(machine, isInside.node, entry, fallback);
}

/** `a[i] === undefined` asks whether an index is out of range, and compiled code would throw before it could say. */
export function checkNotAnEndTest({ left, right }: ts.BinaryExpression): void {
  const sides = [bare(left), bare(right)];
  if (
    sides.some(ts.isElementAccessExpression) &&
    sides.some((side) => ts.isIdentifier(side) && side.text === "undefined")
  ) {
    refuse(
      left,
      "an index out of range is an error in a formula, and never gives `undefined`.",
      "Compare the index with the length.",
    );
  }
}
