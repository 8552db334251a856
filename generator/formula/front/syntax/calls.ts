import { ts } from "ts-morph";
import { cachingCall } from "../caches.js";
import { callMethod } from "../library/arrays.js";
import { callOnFractions, wholeArgument } from "../library/fractions.js";
import { MATH_ROUNDING, roundedQuotient } from "../library/globals.js";
import { mirrored } from "../library/intrinsics.js";
import { callOnConstant } from "../library/strings.js";
import type { Machine } from "../machine.js";
import { quote } from "../refusal.js";
import { isFraction, settled, storable, truncated } from "../values/fractions.js";
import { parametersOf } from "../values/functions.js";
import { newAggregate } from "../values/heap.js";
import { readMember } from "../values/members.js";
import { type Closure, describe, is, isList, type Native, type Value } from "../values/value.js";
import { construct } from "./construct.js";
import { evaluate, evaluateFraction, memberOf } from "./expressions.js";
import { invoke } from "./invoke.js";
import { evaluateAll } from "./literals.js";
import { bare } from "./parse.js";
import type { Scope } from "./scope.js";

/** A method checks its callback even when the array is empty. */
export function callable(machine: Machine, callee: Value): Closure | NonNullable<Native["call"]> {
  if (is(callee, "closure")) return callee;
  const native = !is(callee, "native") ? undefined : machine.isExtended ? mirrored(callee) : callee;
  if (native?.call) return native.call;
  if (is(callee, "class")) machine.refuse("a class cannot be called without `new`.", "Put `new` before it.");
  return machine.refuse(`${describe(callee)} cannot be called.`, "Call a function of the formula's own.");
}

/** `self` is the function's `this`. */
export function call(machine: Machine, value: Value, args: readonly Value[], self?: Value): Value {
  const callee = callable(machine, value);
  if (typeof callee === "function") return callee(machine, args, self);
  return cachingCall(machine, [callee, self, ...args], () => invoke(machine, callee, args, self));
}

/** `{ length: n / 2 }`, of which `Array.from` drops the fraction. */
function lengthOnly(scope: Scope, node: ts.Expression): Value {
  const { machine } = scope;
  const [only, ...others] = ts.isObjectLiteralExpression(node) ? node.properties : [];
  if (!only || others.length > 0 || !ts.isPropertyAssignment(only) || only.name.getText() !== "length")
    return evaluate(scope, node);
  return newAggregate(machine, "object", [["length", truncated(machine, evaluateFraction(scope, only.initializer))]]);
}

/** Some may be fractions. */
function evaluateArguments(scope: Scope, callee: Value, args: readonly ts.Expression[]): Value[] {
  if (!scope.machine.isExtended || args.some(ts.isSpreadElement)) return evaluateAll(scope, args);
  const countsOut = is(callee, "native") && callee.name === "Array.from";
  return args.map((arg, index) => (countsOut && index === 0 ? lengthOnly(scope, arg) : evaluateFraction(scope, arg)));
}

/** Only a plain parameter of the source's own can hold a fraction. */
function asTaken(machine: Machine, callee: Value, args: readonly Value[]): readonly Value[] {
  if (!args.some(isFraction)) return args;
  return args.map((arg, index) => {
    if (is(callee, "native")) return wholeArgument(machine, callee.name, args, index);
    const own = is(callee, "closure") ? parametersOf(callee.syntax)[index] : undefined;
    const isPlain = own && ts.isIdentifier(own.name) && !own.initializer && !own.dotDotDotToken;
    return isPlain ? storable(machine, arg) : settled(machine, arg);
  });
}

/** The result may be a fraction. */
export function callValue(scope: Scope, callee: Value, nodes: readonly ts.Expression[], self?: Value): Value {
  const { machine } = scope;
  const [only] = nodes.length === 1 ? nodes.map(bare) : [];
  const rounding = is(callee, "native") && !machine.isExtended ? MATH_ROUNDING.get(callee.name) : undefined;
  if (rounding && only && ts.isBinaryExpression(only) && only.operatorToken.kind === ts.SyntaxKind.SlashToken)
    return roundedQuotient(machine, rounding, evaluate(scope, only.left), evaluate(scope, only.right));
  const args = evaluateArguments(scope, callee, nodes);
  const result = is(callee, "native") && machine.isExtended ? callOnFractions(machine, callee.name, args) : undefined;
  return result ?? call(machine, callee, asTaken(machine, callee, args), self);
}

export function newExpression(scope: Scope, node: ts.NewExpression): Value {
  const type = evaluate(scope, node.expression);
  const args = evaluateArguments(scope, type, node.arguments ?? []);
  return construct(scope.machine, type, asTaken(scope.machine, type, args));
}

/** A call by the rules of module format 2, in which nothing has a `this` or a prototype. */
export function plainCall(scope: Scope, node: ts.CallExpression | ts.NewExpression): Value {
  const { machine } = scope;
  const [callee, args] = [bare(node.expression), node.arguments ?? []];
  if (ts.isNewExpression(node)) {
    const type = evaluate(scope, callee);
    if (is(type, "native") && type.construct) return type.construct(machine, evaluateAll(scope, args));
    return machine.refuse(`${quote(node)} is not part of the formula language.`, "Use an array or a plain object.");
  }
  if (!ts.isPropertyAccessExpression(callee) && !ts.isElementAccessExpression(callee)) {
    return callValue(scope, evaluate(scope, callee), args);
  }
  const [holder, key] = memberOf(scope, callee);
  if ((isList(holder) || is(holder, "bytes")) && typeof key === "string")
    return callMethod(machine, holder, key, evaluateAll(scope, args));
  if (
    (typeof holder === "bigint" || typeof holder === "number" || typeof holder === "string") &&
    typeof key === "string"
  ) {
    return callOnConstant(machine, holder, key, evaluateAll(scope, args));
  }
  return callValue(scope, readMember(machine, holder, key), args);
}
