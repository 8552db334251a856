import { ts } from "ts-morph";
import { iterable } from "../library/strings.js";
import { quote, refuse } from "../refusal.js";
import { checkLength, keysOf, newAggregate } from "../values/heap.js";
import { constantKey, itemsOf, readMember } from "../values/members.js";
import { binary } from "../values/operators.js";
import { describe, isConstant, isList, isReference, type Key, type Value } from "../values/value.js";
import { evaluate } from "./expressions.js";
import type { Scope } from "./scope.js";

/** The entries of an array literal, or the arguments of a call. */
export function evaluateAll(scope: Scope, elements: readonly ts.Expression[]): Value[] {
  const values: Value[] = [];
  for (const element of elements) {
    if (!ts.isSpreadElement(element)) values.push(evaluate(scope, element));
    else
      for (const item of itemsOf(scope.machine, iterable(scope.machine, evaluate(scope, element.expression))))
        values.push(item);
    checkLength(scope.machine, values.length);
  }
  return values;
}

export function propertyKey(scope: Scope, name: ts.PropertyName): Key {
  if (ts.isComputedPropertyName(name)) return constantKey(scope.machine, evaluate(scope, name.expression));
  if (ts.isNumericLiteral(name)) return Number(name.text);
  if (ts.isIdentifier(name) || ts.isStringLiteral(name)) return name.text;
  return refuse(name, `${quote(name)} cannot name a field.`, "Use a plain name.");
}

export function fieldsOf({ machine }: Scope, object: Value): (readonly [string, Value])[] {
  const keys = isReference(object) && !isList(object) ? keysOf(machine, object) : undefined;
  if (!keys) return machine.refuse(`this needs an object, and not ${describe(object)}.`, "Name the fields.");
  if ("kind" in keys) return machine.refuse(keys.problem, keys.hint);
  return keys.map((key) => [String(key), readMember(machine, object, key)]);
}

export function objectLiteral(scope: Scope, { properties }: ts.ObjectLiteralExpression): Value {
  const fields = properties.flatMap((property): (readonly [string, Value])[] => {
    if (ts.isSpreadAssignment(property)) return fieldsOf(scope, evaluate(scope, property.expression));
    const key = String(propertyKey(scope, property.name));
    if (key === "__proto__")
      refuse(property, "`__proto__` sets an object's prototype.", "Give the field another name.");
    if (ts.isPropertyAssignment(property)) return [[key, evaluate(scope, property.initializer)]];
    if (ts.isMethodDeclaration(property)) return [[key, { kind: "closure", syntax: property, scope }]];
    if (ts.isShorthandPropertyAssignment(property) && !property.objectAssignmentInitializer) {
      return [[key, evaluate(scope, property.name)]];
    }
    return refuse(property, `${quote(property)} is not part of the formula language.`, "Write name: value.");
  });
  return newAggregate(scope.machine, "object", fields);
}

export function templateLiteral(scope: Scope, { head, templateSpans }: ts.TemplateExpression): Value {
  return templateSpans.reduce<Value>((text, { expression, literal }) => {
    const part = evaluate(scope, expression);
    if (!isConstant(part)) refuse(expression, "a string must be known at build time.", "Build it outside the formula.");
    return binary(scope.machine, "+", text, `${part}${literal.text}`);
  }, head.text);
}
