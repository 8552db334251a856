import { ts } from "ts-morph";
import { cachingCall } from "../caches.js";
import { callMethod } from "../library/arrays.js";
import { MATH_ROUNDING, roundedQuotient } from "../library/globals.js";
import { mirrored } from "../library/intrinsics.js";
import { callOnConstant } from "../library/strings.js";
import type { Machine } from "../machine.js";
import { quote } from "../refusal.js";
import { readMember } from "../values/members.js";
import { type Closure, describe, is, isList, type Native, type Value } from "../values/value.js";
import { evaluate, memberOf } from "./expressions.js";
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

export function callValue(scope: Scope, callee: Value, args: readonly ts.Expression[], self?: Value): Value {
  const [only] = args.length === 1 ? args.map(bare) : [];
  const rounding = is(callee, "native") ? MATH_ROUNDING.get(callee.name) : undefined;
  if (rounding && only && ts.isBinaryExpression(only) && only.operatorToken.kind === ts.SyntaxKind.SlashToken) {
    return roundedQuotient(scope.machine, rounding, evaluate(scope, only.left), evaluate(scope, only.right));
  }
  return call(scope.machine, callee, evaluateAll(scope, args), self);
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
