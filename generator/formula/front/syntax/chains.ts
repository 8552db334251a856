/** Fields, entries and calls in the whole language, with `this`, `super`, private names and `?.`. */

import { ts } from "ts-morph";
import { entryAsUsed } from "../arrays/absence.js";
import { chooseOrBranch } from "../flow/paths.js";
import { quote, refuse } from "../refusal.js";
import { toKey } from "../values/coercion.js";
import { checkChangeable } from "../values/heap.js";
import { present } from "../values/maybe.js";
import { changeable, findProperty, getProperty, propertyValue, setProperty } from "../values/properties.js";
import { isNullish } from "../values/relations.js";
import { removeField } from "../values/structure.js";
import { prototypeOf } from "../values/types.js";
import type { Value } from "../values/value.js";
import { callValue } from "./calls.js";
import { evaluate, evaluateIndex } from "./expressions.js";
import { evaluateAll } from "./literals.js";
import { bare } from "./parse.js";
import type { Place } from "./patterns.js";
import { privatePlace } from "./privates.js";
import type { Scope } from "./scope.js";

type Member = ts.PropertyAccessExpression | ts.ElementAccessExpression;
type Link = Member | ts.CallExpression;

/** The rest of a chain. `self` is the object that the value is a field of. */
type Rest = (value: Value, self: Value) => Value;

function isMember(node: ts.Node): node is Member {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

export function isLink(node: ts.Node): node is Link {
  return isMember(node) || ts.isCallExpression(node);
}

function isSuper({ expression }: Link): boolean {
  return expression.kind === ts.SyntaxKind.SuperKeyword;
}

function keyOf(scope: Scope, node: Member): Value {
  return ts.isPropertyAccessExpression(node) ? node.name.text : evaluateIndex(scope, node.argumentExpression);
}

function checkPresent(value: Value, node: ts.Expression): void {
  if (value !== undefined && value !== null) return;
  const cause = ts.isElementAccessExpression(bare(node)) ? ": its index is out of range, or it was never assigned" : "";
  refuse(node, `${quote(node)} is ${value} here${cause}.`, "Give it a value before it is used.");
}

function placeIn(scope: Scope, given: Value, node: Member): Place {
  const { machine } = scope;
  const holder = present(machine, given);
  checkPresent(holder, node.expression);
  if (ts.isPropertyAccessExpression(node) && ts.isPrivateIdentifier(node.name))
    return privatePlace(machine, holder, node.name);
  const key = keyOf(scope, node);
  if (!isSuper(node))
    return {
      read: () => entryAsUsed(machine, holder, key, () => getProperty(machine, holder, key)),
      write: (value) => setProperty(machine, holder, key, value),
    };
  const { home } = scope.nearestFrame();
  if (!home) machine.refuse("this `super` belongs to no method that is running.", "Name the parent class.");
  const start = prototypeOf(machine, home);
  return {
    read: () => propertyValue(machine, findProperty(machine, start, toKey(machine, key)), holder),
    write: (value) => setProperty(machine, holder, key, value, start),
  };
}

function holderOf(scope: Scope, node: Member): Value {
  return isSuper(node) ? scope.machine.known(scope.nearestFrame().self.value) : evaluate(scope, node.expression);
}

export function memberPlace(scope: Scope, node: Member): Place {
  return placeIn(scope, holderOf(scope, node), node);
}

function superCall(scope: Scope, node: ts.CallExpression): Value {
  const { initialise } = scope.nearestFrame();
  if (!initialise) return scope.machine.refuse("`super(…)` is for the constructor of a subclass.", "Leave it out.");
  return initialise(scope, evaluateAll(scope, node.arguments));
}

/** Evaluates one link and then the rest of its chain, which a `?.` may skip. */
function follow(scope: Scope, node: Link, rest: Rest): Value {
  const { machine } = scope;
  if (isSuper(node) && ts.isCallExpression(node)) return rest(superCall(scope, node), undefined);
  const step: Rest = (value, self) => {
    const onward = (): Value => {
      if (isMember(node))
        return rest(
          machine.nested(node, () => placeIn(scope, value, node).read()),
          value,
        );
      checkPresent(value, node.expression);
      return rest(
        machine.nested(node, () => callValue(scope, value, node.arguments, machine.known(self))),
        undefined,
      );
    };
    return node.questionDotToken
      ? chooseOrBranch(machine, isNullish(machine, value), () => undefined, onward)
      : onward();
  };
  const inner = bare(node.expression);
  if (isLink(inner) && ts.isOptionalChain(node.expression))
    return machine.nested(inner, () => follow(scope, inner, step));
  if (isMember(node)) return step(holderOf(scope, node), undefined);
  if (!isMember(inner)) return step(evaluate(scope, inner), undefined);
  if (ts.isOptionalChain(inner)) return machine.nested(inner, () => follow(scope, inner, step));
  const self = holderOf(scope, inner);
  return step(
    machine.nested(inner, () => placeIn(scope, self, inner).read()),
    self,
  );
}

export function chain(scope: Scope, node: Link): Value {
  return follow(scope, node, (value) => value);
}

export function deletion(scope: Scope, operand: ts.Expression): Value {
  const { machine } = scope;
  const node = bare(operand);
  if (!isMember(node) || ts.isOptionalChain(node))
    return machine.refuse(`${quote(node)} cannot be deleted.`, "Write delete object.field.");
  const object = changeable(machine, evaluate(scope, node.expression));
  checkChangeable(machine, object);
  removeField(machine, object, toKey(machine, keyOf(scope, node)));
  return true;
}
