import { ts } from "ts-morph";
import { checkedPrototype } from "../library/attributes.js";
import { intrinsic } from "../library/intrinsics.js";
import { keyValue, ownKeys } from "../library/objects.js";
import { arrayMethod, withoutGaps } from "../library/searches.js";
import { quote, refuse } from "../refusal.js";
import { concatenate, toKey, toText } from "../values/coercion.js";
import { noteUnordered } from "../values/field-order.js";
import { newClosure } from "../values/functions.js";
import { checkLength, HOLE, keysOf, newAggregate, newList } from "../values/heap.js";
import { present } from "../values/maybe.js";
import { constantKey, itemsOf, readMember } from "../values/members.js";
import { binary } from "../values/operators.js";
import { getProperty, isArgument } from "../values/properties.js";
import { defineField, emptyObject } from "../values/structure.js";
import { arrayTypeOf } from "../values/types.js";
import { describe, isConstant, isList, isReference, type Key, type Value } from "../values/value.js";
import { call } from "./calls.js";
import { defineMethod } from "./classes.js";
import { evaluate } from "./expressions.js";
import type { Scope } from "./scope.js";

/** The entries of an array literal, or the arguments of a call. */
export function evaluateAll(scope: Scope, elements: readonly ts.Expression[]): Value[] {
  const values: Value[] = [];
  for (const element of elements) {
    if (!ts.isSpreadElement(element)) values.push(evaluate(scope, element));
    else
      for (const item of itemsOf(scope.machine, withoutGaps(scope.machine, evaluate(scope, element.expression))))
        values.push(item);
    checkLength(scope.machine, values.length);
  }
  return values;
}

export function arrayLiteral(scope: Scope, { elements }: ts.ArrayLiteralExpression): Value {
  const { machine } = scope;
  if (!machine.isExtended) return newList(machine, evaluateAll(scope, elements));
  let items: Value[] = [];
  let start: Value;
  for (const element of elements) {
    const isSpread = ts.isSpreadElement(element);
    const value = ts.isOmittedExpression(element) ? HOLE : evaluate(scope, isSpread ? element.expression : element);
    const entries = isSpread ? withoutGaps(machine, value) : undefined;
    if (!isSpread) items.push(value);
    else if (isList(entries)) items = items.concat(itemsOf(machine, entries));
    else {
      // Its length is known only at run time.
      const whole = arrayTypeOf(entries) === "Array" ? entries : call(machine, intrinsic(Array.from), [entries]);
      const before = newList(machine, items.splice(0));
      start = arrayMethod(machine, start ?? before, "concat", start ? [before, whole] : [whole]);
    }
    checkLength(machine, items.length);
  }
  const rest = Object.assign(newList(machine, items), { isOriginal: true });
  if (!start) return rest;
  return items.length > 0 ? arrayMethod(machine, start, "concat", [rest]) : start;
}

export function propertyKey(scope: Scope, name: ts.PropertyName): Key {
  if (ts.isComputedPropertyName(name) && scope.machine.isExtended)
    return toKey(scope.machine, evaluate(scope, name.expression));
  if (ts.isStringLiteral(name) && scope.machine.isExtended) return toKey(scope.machine, name.text);
  if (ts.isComputedPropertyName(name)) return constantKey(scope.machine, evaluate(scope, name.expression));
  if (ts.isNumericLiteral(name)) return Number(name.text);
  if (ts.isIdentifier(name) || ts.isStringLiteral(name)) return name.text;
  return refuse(name, `${quote(name)} cannot name a field.`, "Use a plain name.");
}

/** What a spread copies, but for the fields that are `taken`. */
export function fieldsOf({ machine }: Scope, object: Value, taken?: ReadonlySet<string>): (readonly [string, Value])[] {
  if (machine.isExtended && object !== undefined && object !== null) {
    const wanted = ownKeys(machine, object).filter((key) => !taken?.has(key));
    if (isReference(object) && isArgument(object)) noteUnordered(machine, wanted);
    return wanted.map((key) => [key, getProperty(machine, object, keyValue(key))]);
  }
  const keys = isReference(object) && !isList(object) ? keysOf(machine, object) : undefined;
  if (!keys) return machine.refuse(`this needs an object, and not ${describe(object)}.`, "Name the fields.");
  if ("kind" in keys) return machine.refuse(keys.problem, keys.hint);
  const fields = keys.map((key) => [String(key), readMember(machine, object, key)] as const);
  return fields.filter(([key]) => !taken?.has(key));
}

function setsPrototype(property: ts.ObjectLiteralElementLike): property is ts.PropertyAssignment {
  return ts.isPropertyAssignment(property) && "text" in property.name && property.name.text === "__proto__";
}

/** The fields that one part of a literal makes, if it is no method. */
function dataOf(scope: Scope, property: ts.ObjectLiteralElementLike): (readonly [string, Value])[] {
  if (ts.isSpreadAssignment(property)) {
    const source = present(scope.machine, evaluate(scope, property.expression));
    return source === undefined || source === null ? [] : fieldsOf(scope, source);
  }
  const key = String(propertyKey(scope, property.name));
  if (ts.isPropertyAssignment(property)) return [[key, evaluate(scope, property.initializer)]];
  if (ts.isShorthandPropertyAssignment(property) && !property.objectAssignmentInitializer)
    return [[key, evaluate(scope, property.name)]];
  return refuse(property, `${quote(property)} is not part of the formula language.`, "Write name: value.");
}

function anyObject(scope: Scope, properties: readonly ts.ObjectLiteralElementLike[]): Value {
  const { machine } = scope;
  if (!properties.some((property) => ts.isFunctionLike(property) || setsPrototype(property))) {
    const fields = properties.flatMap((property) => dataOf(scope, property));
    return Object.assign(newAggregate(machine, "object", fields), { isOriginal: true });
  }
  const [first] = properties;
  const parent =
    first && setsPrototype(first) ? checkedPrototype(machine, evaluate(scope, first.initializer)) : undefined;
  const object = emptyObject(machine, parent);
  for (const property of properties.slice(parent === undefined ? 0 : 1)) {
    if (setsPrototype(property)) refuse(property, "`__proto__` sets an object's prototype.", "Put it first.");
    if (ts.isMethodDeclaration(property) || ts.isAccessor(property)) defineMethod(scope, object, property, object, 0);
    else for (const [key, value] of dataOf(scope, property)) defineField(machine, object, key, value);
  }
  return object;
}

export function objectLiteral(scope: Scope, { properties }: ts.ObjectLiteralExpression): Value {
  if (scope.machine.isExtended) return anyObject(scope, properties);
  const fields = properties.flatMap((property): (readonly [string, Value])[] => {
    if (ts.isSpreadAssignment(property)) return fieldsOf(scope, evaluate(scope, property.expression));
    const key = String(propertyKey(scope, property.name));
    if (key === "__proto__")
      refuse(property, "`__proto__` sets an object's prototype.", "Give the field another name.");
    if (ts.isPropertyAssignment(property)) return [[key, evaluate(scope, property.initializer)]];
    if (ts.isMethodDeclaration(property)) return [[key, newClosure(scope, property)]];
    if (ts.isShorthandPropertyAssignment(property) && !property.objectAssignmentInitializer) {
      return [[key, evaluate(scope, property.name)]];
    }
    return refuse(property, `${quote(property)} is not part of the formula language.`, "Write name: value.");
  });
  return newAggregate(scope.machine, "object", fields);
}

export function templateLiteral(scope: Scope, { head, templateSpans }: ts.TemplateExpression): Value {
  const { machine } = scope;
  if (machine.isExtended) {
    const parts = templateSpans.flatMap((span) => [
      toText(machine, evaluate(scope, span.expression)),
      span.literal.text,
    ]);
    return concatenate(machine, [head.text, ...parts]);
  }
  return templateSpans.reduce<Value>((text, { expression, literal }) => {
    const part = evaluate(scope, expression);
    if (!isConstant(part)) refuse(expression, "a string must be known at build time.", "Build it outside the formula.");
    return binary(scope.machine, "+", text, `${part}${literal.text}`);
  }, head.text);
}
