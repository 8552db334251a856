import { ts } from "ts-morph";
import { refuse } from "../refusal.js";
import { isOperator } from "../values/constants.js";
import { binary } from "../values/operators.js";
import { isBigInt, isBoolean, isNumber, type Value } from "../values/value.js";
import { checkNotAnEndTest, coalesce, isLogical, logical } from "./conditions.js";
import { evaluate } from "./expressions.js";
import { assignable, receiver } from "./patterns.js";
import type { Scope } from "./scope.js";

const { SyntaxKind } = ts;

function isAssignment({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;
}

function isStrict(node: ts.Expression): node is ts.BinaryExpression {
  return (
    ts.isBinaryExpression(node) && !isAssignment(node) && node.operatorToken.kind !== SyntaxKind.QuestionQuestionToken
  );
}

function apply({ machine }: Scope, operator: string, left: Value, right: Value): Value {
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

function assignment(scope: Scope, { left, operatorToken, right }: ts.BinaryExpression): Value {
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
  return assign(apply(scope, operator, place.read(), evaluate(scope, right)));
}

export function binaryExpression(scope: Scope, node: ts.BinaryExpression): Value {
  if (isAssignment(node)) return assignment(scope, node);
  if (node.operatorToken.kind === SyntaxKind.QuestionQuestionToken)
    return coalesce(scope, node.left, () => evaluate(scope, node.right));
  // A long sum leans to the left, and is walked without recursion.
  const chain: ts.BinaryExpression[] = [];
  let first: ts.Expression = node;
  for (; isStrict(first); first = first.left) chain.push(first);
  return chain.reduceRight(
    (left, link) => {
      const { operatorToken, right } = link;
      const { kind } = operatorToken;
      if (kind === SyntaxKind.CommaToken) return evaluate(scope, right);
      if (kind === SyntaxKind.EqualsEqualsEqualsToken || kind === SyntaxKind.ExclamationEqualsEqualsToken)
        checkNotAnEndTest(link);
      if (kind === SyntaxKind.AsteriskAsteriskToken && ts.isPrefixUnaryExpression(link.left)) {
        refuse(link, "syntax error: a sign before `**` is ambiguous.", "Write -(x ** e) or (-x) ** e.");
      }
      return scope.machine.nested(operatorToken, () =>
        isLogical(kind)
          ? logical(scope, kind === SyntaxKind.AmpersandAmpersandToken, left, () => evaluate(scope, right))
          : apply(scope, ts.tokenToString(kind) ?? "", left, evaluate(scope, right)),
      );
    },
    evaluate(scope, first),
  );
}
