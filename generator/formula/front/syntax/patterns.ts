import { ts } from "ts-morph";
import { entryAsUsed } from "../arrays/absence.js";
import { chooseOrBranch } from "../flow/paths.js";
import { iterable } from "../library/iterators.js";
import { keyValue } from "../library/objects.js";
import { arrayMethod, withoutGaps } from "../library/searches.js";
import type { Machine } from "../machine.js";
import { quote, refuse } from "../refusal.js";
import { knownLength, newAggregate, newList } from "../values/heap.js";
import { asList, hasKey, itemsOf, readMember, writeMember } from "../values/members.js";
import { binary, type Truth } from "../values/operators.js";
import { getProperty } from "../values/properties.js";
import { strictlyEqual } from "../values/relations.js";
import { arrayTypeOf } from "../values/types.js";
import { isList, isReference, type Key, optionsOf, type Value } from "../values/value.js";
import { memberPlace } from "./chains.js";
import { evaluate, memberOf } from "./expressions.js";
import { fieldsOf, propertyKey } from "./literals.js";
import { bare } from "./parse.js";
import type { Scope } from "./scope.js";

/** A name, an entry or a field, with its object and its index already evaluated. */
export interface Place {
  read(): Value;
  write(value: Value): void;
}

/** One element of a pattern, in a declaration or in an assignment. A gap has no target. */
interface Part {
  readonly target: ts.BindingName | ts.Expression | undefined;
  readonly key?: ts.PropertyName | undefined;
  readonly fallback?: ts.Expression | undefined;
  readonly isRest?: boolean;
}

export function assignable(scope: Scope, expression: ts.Expression): Place {
  const { machine } = scope;
  const node = bare(expression);
  if (ts.isIdentifier(node))
    return { read: () => evaluate(scope, node), write: (value) => scope.assign(node.text, value) };
  if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) {
    return refuse(node, `${quote(node)} cannot be assigned.`, "Assign to a variable, an entry or a field.");
  }
  if (machine.isExtended) return memberPlace(scope, node);
  const [holder, key] = memberOf(scope, node);
  return { read: () => readMember(machine, holder, key), write: (value) => writeMember(machine, holder, key, value) };
}

/** The value of a parameter or of a pattern's element that has a default. */
export function withDefault(machine: Machine, value: Value, fallback: () => Value): Value {
  const isMissing = machine.isExtended ? strictlyEqual(machine, value, undefined) : value === undefined;
  return chooseOrBranch(machine, isMissing, fallback, () => value);
}

function withFallback(node: ts.Expression): Part {
  const hasOne = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return hasOne ? { target: node.left, fallback: node.right } : { target: node };
}

function partOf(node: ts.ArrayBindingElement | ts.Expression | ts.ObjectLiteralElementLike): Part {
  if (ts.isOmittedExpression(node)) return { target: undefined };
  if (ts.isBindingElement(node)) {
    const key = node.propertyName ?? (ts.isIdentifier(node.name) ? node.name : undefined);
    return { target: node.name, key, fallback: node.initializer, isRest: node.dotDotDotToken !== undefined };
  }
  if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node)) return { target: node.expression, isRest: true };
  if (ts.isShorthandPropertyAssignment(node))
    return { target: node.name, key: node.name, fallback: node.objectAssignmentInitializer };
  if (ts.isPropertyAssignment(node)) return { ...withFallback(node.initializer), key: node.name };
  return ts.isExpression(node)
    ? withFallback(node)
    : refuse(node, `${quote(node)} is no pattern.`, "Write name: target.");
}

/** Only what is sure to be `undefined` is missing. An argument may have fields that its type leaves out. */
function isMissing(scope: Scope, holder: Value, key: Key): boolean {
  if (!isReference(holder) || hasKey(scope.machine, holder, key)) return false;
  if (isList(holder)) return Number.isInteger(key);
  const isOwn = ({ cells, frozen }: ReturnType<typeof optionsOf>[number]): boolean =>
    !frozen && !cells.has(String(key));
  return !(key in Object.prototype) && optionsOf(holder).every(isOwn);
}

/** As in JavaScript, each part's target is evaluated, then its value is read, and then it is assigned. */
function destructure(scope: Scope, parts: readonly Part[], isArray: boolean, given: Value, declares: boolean): void {
  const { machine } = scope;
  const { isExtended } = machine;
  const count = parts.some(({ isRest }) => isRest) ? Infinity : parts.length;
  const source = isArray && isExtended ? iterable(machine, given, count) : given;
  if (isArray && !isExtended) asList(machine, source);
  else if (source === undefined || source === null) fieldsOf(scope, source);
  const taken = new Set<string>();
  let hasEnded = false;
  for (const [index, { target, key, fallback, isRest }] of parts.entries()) {
    const name = isArray || isRest || !key ? index : propertyKey(scope, key);
    const write = target && receiver(scope, target, declares);
    hasEnded ||= isArray && isList(source) && index >= knownLength(machine, source);
    if (!write) continue;
    if (isRest && isArray) {
      const isFixed = isList(source) || arrayTypeOf(source) !== "Array";
      const items = (): Value[] => (hasEnded ? [] : itemsOf(machine, withoutGaps(machine, source)).slice(index));
      write(isFixed ? newList(machine, items()) : arrayMethod(machine, source, "slice", [index]));
    } else if (isRest) {
      write(newAggregate(machine, "object", fieldsOf(scope, source, taken)));
    } else {
      taken.add(String(name));
      const isAbsent = hasEnded || (!isExtended && fallback !== undefined && isMissing(scope, source, name));
      const take = (): Value => getProperty(machine, source, typeof name === "string" ? keyValue(name) : name);
      const read = (): Value =>
        isExtended ? machine.with("site", target, () => entryAsUsed(machine, source, name, take)) : take();
      const isInside =
        fallback && isArray && !isList(source)
          ? binary(machine, "<", index, readMember(machine, source, "length"))
          : !isAbsent;
      const finish = (value: Value): Value =>
        fallback ? withDefault(machine, value, () => evaluate(scope, fallback)) : value;
      write(
        chooseOrBranch(
          machine,
          isInside as Truth,
          () => finish(read()),
          () => finish(undefined),
        ),
      );
    }
  }
}

/** Evaluates a target, and gives the function that assigns it. `declares` is for declarations and parameters. */
export function receiver(
  scope: Scope,
  target: ts.BindingName | ts.Expression,
  declares: boolean,
): (value: Value) => void {
  const taking = (nodes: readonly Parameters<typeof partOf>[0][], isArray: boolean) => (value: Value) =>
    scope.machine.nested(target, () => destructure(scope, nodes.map(partOf), isArray, value, declares));
  if (ts.isArrayBindingPattern(target) || ts.isArrayLiteralExpression(target)) return taking(target.elements, true);
  if (ts.isObjectBindingPattern(target)) return taking(target.elements, false);
  if (ts.isObjectLiteralExpression(target)) return taking(target.properties, false);
  if (declares && ts.isIdentifier(target)) return (value) => scope.initialise(target.text, value);
  return assignable(scope, target).write;
}
