import { ts } from "ts-morph";
import { newTarget, region } from "../flow/paths.js";
import { Gone } from "../flow/throws.js";
import { callMethod } from "../library/arrays.js";
import { MATH_ROUNDING, roundedQuotient } from "../library/globals.js";
import { callOnConstant } from "../library/strings.js";
import type { Machine } from "../machine.js";
import { quote } from "../refusal.js";
import { newList } from "../values/heap.js";
import { readMember } from "../values/members.js";
import { type Closure, describe, is, isList, type Native, type Value } from "../values/value.js";
import { evaluate, memberOf } from "./expressions.js";
import { evaluateAll } from "./literals.js";
import { bare } from "./parse.js";
import { receiver } from "./patterns.js";
import { boundNames, type Scope, UNSET } from "./scope.js";
import { executeBlock } from "./statements.js";

function bindParameters({ syntax, scope: outer }: Closure, args: readonly Value[]): Scope {
  const scope = outer.inner();
  for (const name of syntax.parameters.flatMap(({ name }) => boundNames(name))) {
    if (name === "this")
      scope.machine.refuse("`this` is not part of the formula language.", "Pass the object as an argument.");
    scope.declare(name, false, UNSET);
  }
  for (const [index, { name, dotDotDotToken, initializer }] of syntax.parameters.entries()) {
    const given = dotDotDotToken ? newList(scope.machine, args.slice(index)) : args[index];
    receiver(scope, name, true)(given === undefined && initializer ? evaluate(scope, initializer) : given);
  }
  return scope;
}

function inline(machine: Machine, closure: Closure, args: readonly Value[]): Value {
  const { body } = closure.syntax;
  if (!body) return machine.refuse("this function has no body.", "Give it one.");
  const scope = bindParameters(closure, args);
  if (!ts.isBlock(body)) return evaluate(scope, body);
  const exit = newTarget(machine);
  const outcome = region(machine, exit, () =>
    executeBlock(scope.inner(), body.statements, { return: exit, labels: new Map() }),
  );
  if (outcome === "gone" && machine.isExtended) throw new Gone();
  if (outcome === "gone") machine.refuse("this function never returns.", "Give its loop a way to end.");
  return machine.known(outcome?.value);
}

/** A method checks its callback even when the array is empty. */
export function callable(machine: Machine, callee: Value): Closure | NonNullable<Native["call"]> {
  if (is(callee, "closure")) return callee;
  if (is(callee, "native") && callee.call) return callee.call;
  return machine.refuse(`${describe(callee)} cannot be called.`, "Call a function of the formula's own.");
}

export function call(machine: Machine, value: Value, args: readonly Value[]): Value {
  const callee = callable(machine, value);
  if (typeof callee === "function") return callee(machine, args);
  const { calls, site } = machine.now;
  if (!machine.atTopLevel && calls.includes(callee)) {
    machine.refuse(`${quote(site)} is recursive, and calls are inlined.`, "Write it as a loop.");
  }
  return machine.with("calls", [...calls, callee], () => machine.nested(site, () => inline(machine, callee, args)));
}

function callValue(scope: Scope, callee: Value, args: readonly ts.Expression[]): Value {
  const [only] = args.length === 1 ? args.map(bare) : [];
  const rounding = is(callee, "native") ? MATH_ROUNDING.get(callee.name) : undefined;
  if (rounding && only && ts.isBinaryExpression(only) && only.operatorToken.kind === ts.SyntaxKind.SlashToken) {
    return roundedQuotient(scope.machine, rounding, evaluate(scope, only.left), evaluate(scope, only.right));
  }
  return call(scope.machine, callee, evaluateAll(scope, args));
}

export function callExpression(scope: Scope, node: ts.CallExpression | ts.NewExpression): Value {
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
