import { ts } from "ts-morph";
import { doubt } from "../arrays/absence.js";
import { placed } from "../arrays/making.js";
import { cachingCode } from "../caches.js";
import { newRegExp } from "../library/pure.js";
import { quote } from "../refusal.js";
import { toPrimitive } from "../values/coercion.js";
import { folded, sized } from "../values/constants.js";
import { asIndex, isFraction, settled, truncated } from "../values/fractions.js";
import { newClosure } from "../values/functions.js";
import { NOTHING, present } from "../values/maybe.js";
import { readMember } from "../values/members.js";
import { binary, negation, toNumber, unary } from "../values/operators.js";
import { typeOf } from "../values/types.js";
import { type Closure, is, isBigInt, type Value } from "../values/value.js";
import { binaryExpression } from "./binary.js";
import { newExpression, plainCall } from "./calls.js";
import { chain, deletion, isLink } from "./chains.js";
import { defineClass } from "./classes.js";
import { condition, conditional } from "./conditions.js";
import { perform } from "./effects.js";
import { arrayLiteral, objectLiteral, templateLiteral } from "./literals.js";
import { bare } from "./parse.js";
import { assignable } from "./patterns.js";
import type { Scope } from "./scope.js";
import { signRepair } from "./signs.js";

const { SyntaxKind } = ts;
const LAZY = [
  SyntaxKind.BarBarToken,
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.QuestionQuestionToken,
  SyntaxKind.QuestionQuestionEqualsToken,
];

/** The object and the key of `a.b` or `a[b]`. */
export function memberOf(scope: Scope, node: ts.PropertyAccessExpression | ts.ElementAccessExpression): [Value, Value] {
  if (node.questionDotToken) scope.machine.needsExtended();
  const holder = evaluate(scope, node.expression);
  return [holder, ts.isPropertyAccessExpression(node) ? node.name.text : evaluateIndex(scope, node.argumentExpression)];
}

function unaryExpression(scope: Scope, node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): Value {
  const { machine } = scope;
  const { operator, operand } = node;
  if (operator === SyntaxKind.ExclamationToken) return negation(machine, condition(scope, operand));
  if (operator !== SyntaxKind.PlusPlusToken && operator !== SyntaxKind.MinusMinusToken) {
    const value =
      operator === SyntaxKind.TildeToken
        ? truncated(machine, evaluateFraction(scope, operand))
        : evaluate(scope, operand);
    const primitive = machine.isExtended ? toPrimitive(machine, value, "number") : value;
    return unary(machine, ts.tokenToString(operator) as "-" | "+" | "~", primitive);
  }
  const place = assignable(scope, operand);
  const old = present(machine, place.read());
  const before = isBigInt(old) ? old : toNumber(machine, old);
  const after = binary(machine, operator === SyntaxKind.PlusPlusToken ? "+" : "-", before, isBigInt(before) ? 1n : 1);
  place.write(after);
  return ts.isPrefixUnaryExpression(node) ? after : before;
}

function functionExpression(outer: Scope, syntax: ts.FunctionExpression | ts.ArrowFunction): Closure {
  const closure: Closure = newClosure(syntax.name ? outer.inner() : outer, syntax);
  if (syntax.name) closure.scope.declare(syntax.name.text, true, closure);
  return closure;
}

function evaluateBare(scope: Scope, node: ts.Expression): Value {
  const { machine } = scope;
  if (ts.isIdentifier(node)) {
    const { value } = scope.find(node.text).cell;
    return isFraction(value) ? value : machine.known(value);
  }
  if (ts.isBinaryExpression(node) && LAZY.includes(node.operatorToken.kind))
    return cachingCode(scope, node, () => binaryExpression(scope, node));
  if (ts.isBinaryExpression(node)) return binaryExpression(scope, node);
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isBigIntLiteral(node)) return folded(machine, () => BigInt(node.text.slice(0, -1)));
  if (machine.isExtended && isLink(node)) return chain(scope, node);
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node))
    return readMember(machine, ...memberOf(scope, node));
  if (ts.isCallExpression(node) || (ts.isNewExpression(node) && !machine.isExtended)) return plainCall(scope, node);
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return unaryExpression(scope, node);
  if (ts.isConditionalExpression(node)) return signRepair(scope, node) ?? conditional(scope, node);
  if (ts.isArrayLiteralExpression(node)) return arrayLiteral(scope, node);
  if (ts.isObjectLiteralExpression(node)) return objectLiteral(scope, node);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return functionExpression(scope, node);
  if (ts.isStringLiteralLike(node)) return sized(machine, node.text);
  if (ts.isTemplateExpression(node)) return templateLiteral(scope, node);
  if (node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword)
    return node.kind === SyntaxKind.TrueKeyword;
  if (!machine.isExtended) return unsupported(scope, node);
  if (node.kind === SyntaxKind.NullKeyword) return null;
  if (node.kind === SyntaxKind.ThisKeyword) return machine.known(scope.nearestFrame().self.value);
  if (ts.isNewExpression(node)) return newExpression(scope, node);
  if (ts.isTypeOfExpression(node)) return typeOfExpression(scope, node.expression);
  if (ts.isVoidExpression(node)) return perform(scope, node.expression);
  if (ts.isDeleteExpression(node)) return deletion(scope, node.expression);
  if (ts.isClassExpression(node)) return defineClass(scope, node);
  if (ts.isMetaProperty(node) && node.keywordToken === SyntaxKind.NewKeyword) return scope.nearestFrame().newTarget;
  if (ts.isExpressionWithTypeArguments(node)) return evaluate(scope, node.expression);
  if (!ts.isRegularExpressionLiteral(node)) return unsupported(scope, node);
  const end = node.text.lastIndexOf("/");
  return newRegExp(machine, node.text.slice(1, end), node.text.slice(end + 1));
}

function typeOfExpression(scope: Scope, operand: ts.Expression): Value {
  const node = bare(operand);
  if (ts.isIdentifier(node) && !scope.lookUp(node.text)) return "undefined";
  const [{ machine }, value] = [scope, evaluate(scope, node)];
  doubt(machine, value);
  const nameOf = (one: Value): string => typeOf(machine, one).replace("null", "object");
  if (!is(value, "maybe") || value.absent === "either") return nameOf(value);
  if (value.value === NOTHING) return nameOf(value.absent);
  return {
    kind: "text",
    known: "",
    choice: { flag: value.present, options: [nameOf(value.absent), nameOf(value.value)] },
  };
}

function unsupported({ machine }: Scope, node: ts.Expression): never {
  return machine.refuse(
    `${ts.isOmittedExpression(node) ? "a gap in an array" : quote(node)} is not part of the formula language.`,
    "Write it with bigints, numbers, booleans, arrays and objects, or do it outside the formula.",
  );
}

/** The value of an expression, which is never unknown. */
export function evaluate(scope: Scope, expression: ts.Expression): Value {
  const value = evaluateFraction(scope, expression);
  return isFraction(value) ? scope.machine.with("site", bare(expression), () => settled(scope.machine, value)) : value;
}

export function evaluateIndex(scope: Scope, expression: ts.Expression): Value {
  return asIndex(scope.machine, evaluateFraction(scope, expression));
}

/** The same, where a fraction is of use. */
export function evaluateFraction(scope: Scope, expression: ts.Expression): Value {
  const node = bare(expression);
  const [{ machine }, since] = [scope, scope.machine.clock];
  const value = machine.nested(node, () => placed(machine, evaluateBare(scope, node), since));
  const isAsConst = ts.isAsExpression(expression) && ts.isConstTypeReference(expression.type);
  if (isAsConst && is(value, "list") && ts.isArrayLiteralExpression(node)) value.isTuple = true;
  return ts.isNonNullExpression(expression) && is(value, "maybe") ? { ...value, isAsserted: true } : value;
}
