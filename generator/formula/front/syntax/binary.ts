import { ts } from "ts-morph";
import { chooseOrBranch } from "../flow/paths.js";
import { quote, refuse } from "../refusal.js";
import { isOperator } from "../values/constants.js";
import { relateFractions, settled } from "../values/fractions.js";
import { binary, truth } from "../values/operators.js";
import { getProperty } from "../values/properties.js";
import { isNullish, relate } from "../values/relations.js";
import { arrayTypeOf } from "../values/types.js";
import { isBigInt, isBoolean, isNumber, type Value } from "../values/value.js";
import { checkNotAnEndTest, coalesce, isLogical, logical } from "./conditions.js";
import { isComma, perform } from "./effects.js";
import { evaluate, evaluateFraction, memberOf } from "./expressions.js";
import { bare } from "./parse.js";
import { assignable, receiver } from "./patterns.js";
import { hasPrivate } from "./privates.js";
import type { Scope } from "./scope.js";

const { SyntaxKind } = ts;

function isAssignment({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;
}

function isStrict(node: ts.Expression): node is ts.BinaryExpression {
  if (!ts.isBinaryExpression(node) || ts.isPrivateIdentifier(node.left)) return false;
  return !isAssignment(node) && node.operatorToken.kind !== SyntaxKind.QuestionQuestionToken;
}

/** `sides` are the operands as they are written. */
function apply({ machine }: Scope, operator: string, left: Value, right: Value, sides: ts.BinaryExpression): Value {
  const missing =
    left === undefined ? isBigInt(right) && sides.left : right === undefined && isBigInt(left) && sides.right;
  if (missing && machine.isExtended && !/[=<>]=|^[<>!]=?$|in/.test(operator)) {
    const cause = ts.isElementAccessExpression(bare(missing))
      ? ": its index is out of range, or it was never assigned"
      : "";
    refuse(missing, `${quote(missing)} is undefined here${cause}.`, `Give it a value before \`${operator}\` takes it.`);
  }
  if (machine.isExtended) return relateFractions(machine, operator, left, right);
  const isLoose = operator === "==" || operator === "!=";
  if (isLoose && [isBigInt, isNumber, isBoolean].some((hasType) => hasType(left) && hasType(right))) {
    return binary(machine, `${operator}=`, left, right);
  }
  if (isOperator(operator)) return binary(machine, operator, left, right);
  return machine.refuse(
    `\`${operator}\` ${isLoose ? "between different types " : ""}is not part of the formula language.`,
    isLoose ? `Write ${operator}= between values of one type.` : "Write it with `if`, or do it outside the formula.",
  );
}

function assignment(scope: Scope, node: ts.BinaryExpression): Value {
  const { left, operatorToken, right } = node;
  if (operatorToken.kind === SyntaxKind.EqualsToken) {
    const write = receiver(scope, left, false);
    const value = evaluate(scope, right);
    write(value);
    return value;
  }
  const place = assignable(scope, left);
  const operator = ts.tokenToString(operatorToken.kind)?.slice(0, -1) ?? "";
  const assign = (value: Value): Value => {
    place.write(value);
    return value;
  };
  if (operator === "&&" || operator === "||")
    return logical(scope, operator === "&&", place.read(), () => assign(evaluate(scope, right)));
  if (operator === "??" && scope.machine.isExtended) {
    const old = place.read();
    return chooseOrBranch(
      scope.machine,
      isNullish(scope.machine, old),
      () => assign(evaluate(scope, right)),
      () => old,
    );
  }
  return assign(settled(scope.machine, apply(scope, operator, place.read(), evaluate(scope, right), node)));
}

function isNothing(node: ts.Expression): boolean {
  if (ts.isVoidExpression(node)) return ts.isNumericLiteral(node.expression);
  return node.kind === SyntaxKind.NullKeyword || (ts.isIdentifier(node) && node.text === "undefined");
}

/** `a[i] === undefined` and its like, in which an index out of range is no error. */
function endTest(scope: Scope, { left, operatorToken, right }: ts.BinaryExpression): Value {
  const { machine } = scope;
  const operator = ts.tokenToString(operatorToken.kind) ?? "";
  const sides = [bare(left), bare(right)];
  const [entry, nothing] = [sides.find(ts.isElementAccessExpression), sides.find(isNothing)];
  if (!/^[=!]==?$/.test(operator) || !entry || !nothing || ts.isOptionalChain(entry)) return undefined;
  const [holder, index] = memberOf(scope, entry);
  const compare = (value: Value): Value => relate(machine, operator, value, evaluate(scope, nothing));
  const inside = (): Value => compare(getProperty(machine, holder, index));
  if (!arrayTypeOf(holder) || !isNumber(index)) return inside();
  const isBelow = (): Value => binary(machine, "<", index, getProperty(machine, holder, "length"));
  const isInside = truth(machine, logical(scope, true, binary(machine, ">=", index, 0), isBelow));
  return chooseOrBranch(machine, isInside, inside, () => compare(undefined));
}

export function binaryExpression(scope: Scope, node: ts.BinaryExpression): Value {
  if (isAssignment(node)) return assignment(scope, node);
  if (node.operatorToken.kind === SyntaxKind.QuestionQuestionToken)
    return coalesce(scope, node.left, () => evaluate(scope, node.right));
  if (scope.machine.isExtended && isComma(node)) return perform(scope, node.left) ?? evaluate(scope, node.right);
  const ended = scope.machine.isExtended ? endTest(scope, node) : undefined;
  if (ended !== undefined) return ended;
  if (ts.isPrivateIdentifier(node.left)) return hasPrivate(scope.machine, evaluate(scope, node.right), node.left);
  // A long sum leans to the left, and is walked without recursion.
  const chain: ts.BinaryExpression[] = [];
  let first: ts.Expression = node;
  for (; isStrict(first); first = first.left) chain.push(first);
  return chain.reduceRight(
    (left, link) => {
      const { operatorToken, right } = link;
      const { kind } = operatorToken;
      if (kind === SyntaxKind.CommaToken) return evaluate(scope, right);
      const isEquality =
        kind === SyntaxKind.EqualsEqualsEqualsToken || kind === SyntaxKind.ExclamationEqualsEqualsToken;
      if (isEquality && !scope.machine.isExtended) checkNotAnEndTest(link);
      if (kind === SyntaxKind.AsteriskAsteriskToken && ts.isPrefixUnaryExpression(link.left)) {
        refuse(link, "syntax error: a sign before `**` is ambiguous.", "Write -(x ** e) or (-x) ** e.");
      }
      return scope.machine.nested(operatorToken, () =>
        isLogical(kind)
          ? logical(scope, kind === SyntaxKind.AmpersandAmpersandToken, settled(scope.machine, left), () =>
              evaluate(scope, right),
            )
          : apply(scope, ts.tokenToString(kind) ?? "", left, evaluateFraction(scope, right), link),
      );
    },
    evaluateFraction(scope, first),
  );
}
