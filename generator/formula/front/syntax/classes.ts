/** Classes and enums that are declared inside a function. Those of the top level are in its snapshot. */
import { ts } from "ts-morph";
import { checkedPrototype } from "../library/attributes.js";
import { intrinsic } from "../library/intrinsics.js";
import { refuse } from "../refusal.js";
import { toKey } from "../values/coercion.js";
import { functionName, newClosure } from "../values/functions.js";
import { binary } from "../values/operators.js";
import { getProperty, ownProperty } from "../values/properties.js";
import { defineField, emptyObject, HIDDEN, PERMANENT, READ_ONLY } from "../values/structure.js";
import { type Aggregate, type Class, is, type Value } from "../values/value.js";
import { initialiseField, isField, isStatic, memberScope, parentOf } from "./construct.js";
import { evaluate } from "./expressions.js";
import { runBody } from "./frames.js";
import { propertyKey } from "./literals.js";
import { type Scope, UNSET } from "./scope.js";

export function defineMethod(
  scope: Scope,
  object: Aggregate,
  syntax: ts.MethodDeclaration | ts.AccessorDeclaration,
  home: Value,
  flags: number,
): void {
  const { machine } = scope;
  const [key, method] = [String(propertyKey(scope, syntax.name)), newClosure(scope, syntax, home)];
  const old = ownProperty(machine, object, key)?.value;
  const { get, set } = is(old, "accessor") ? old : { get: undefined, set: undefined };
  const pair = ts.isGetAccessor(syntax) ? { get: method, set } : { get, set: method };
  if (ts.isMethodDeclaration(syntax)) defineField(machine, object, key, method, flags);
  else defineField(machine, object, key, { kind: "accessor", ...pair }, flags | READ_ONLY);
}

export function defineClass(outer: Scope, syntax: ts.ClassLikeDeclaration): Class {
  const { machine } = outer;
  const parts = syntax.members.flatMap((member) => [member, ...(ts.isFunctionLike(member) ? member.parameters : [])]);
  const [decorator] = [syntax, ...parts].flatMap(
    (node) => (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [],
  );
  if (decorator) refuse(decorator, "a decorator is not part of the formula language.", "Call it as a function.");
  const scope = outer.inner();
  if (syntax.name) scope.declare(syntax.name.text, true, UNSET);
  const clause = parentOf(syntax);
  const parent = clause && evaluate(scope, clause);
  const prototype = emptyObject(
    machine,
    clause && checkedPrototype(machine, getProperty(machine, parent, "prototype")),
  );
  const properties = emptyObject(machine, parent ?? intrinsic(Function.prototype));
  const type: Class = { kind: "class", syntax, scope, properties, methods: new Map() };
  defineField(machine, properties, "name", functionName(syntax), HIDDEN | READ_ONLY);
  defineField(machine, properties, "prototype", prototype, HIDDEN | READ_ONLY | PERMANENT);
  defineField(machine, prototype, "constructor", type, HIDDEN);
  for (const member of syntax.members) {
    if (
      !(ts.isMethodDeclaration(member) || ts.isAccessor(member)) ||
      !member.body ||
      ts.isPrivateIdentifier(member.name)
    )
      continue;
    if (isStatic(member)) defineMethod(scope, properties, member, type, HIDDEN);
    else defineMethod(scope, prototype, member, prototype, HIDDEN);
  }
  if (syntax.name) scope.initialise(syntax.name.text, type);
  for (const member of syntax.members) {
    if (ts.isClassStaticBlockDeclaration(member)) runBody(memberScope(type, type, type), member, member.body);
    else if (isField(member) && isStatic(member)) initialiseField(memberScope(type, type, type), type, member);
  }
  return type;
}

export function defineEnum(outer: Scope, { name, members }: ts.EnumDeclaration): Value {
  const { machine } = outer;
  const [object, named] = [emptyObject(machine, undefined), outer.inner()];
  named.declare(name.text, true, object);
  const scope = named.inner();
  let last: Value = -1;
  for (const member of members) {
    const key = String(propertyKey(scope, member.name));
    last = member.initializer ? evaluate(scope, member.initializer) : binary(machine, "+", last, 1);
    scope.declare(key, true, last);
    defineField(machine, object, key, last);
    if (typeof last !== "string") defineField(machine, object, toKey(machine, last), key);
  }
  return object;
}
