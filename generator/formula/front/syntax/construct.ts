import { ts } from "ts-morph";
import { hasModifier } from "../../../common/modifiers.js";
import { checkedPrototype } from "../library/attributes.js";
import { mirrored } from "../library/intrinsics.js";
import type { Machine } from "../machine.js";
import { refuse } from "../refusal.js";
import { constructorOf, isConstructor } from "../values/functions.js";
import { changeable, getProperty, ownProperty, setProperty } from "../values/properties.js";
import { defineField, emptyObject, HIDDEN } from "../values/structure.js";
import { isObject, prototypeOf } from "../values/types.js";
import { type Class, type Closure, describe, type FunctionSyntax, is, unknown, type Value } from "../values/value.js";
import { isAmbient } from "./declarations.js";
import { evaluate } from "./expressions.js";
import { type Frame, runFunction } from "./frames.js";
import { inside } from "./invoke.js";
import { propertyKey } from "./literals.js";
import { privateKey } from "./privates.js";
import type { Scope } from "./scope.js";

const { SyntaxKind } = ts;
const UNBOUND = unknown("`this` is used before `super(…)` has run.", "Call `super(…)` first.");

export function isStatic(member: ts.Node): boolean {
  return hasModifier(member, SyntaxKind.StaticKeyword);
}

export function isField(member: ts.Node): member is ts.PropertyDeclaration {
  return ts.isPropertyDeclaration(member) && !isAmbient(member) && !hasModifier(member, SyntaxKind.AbstractKeyword);
}

export function parentOf({ heritageClauses }: ts.ClassLikeDeclaration): ts.Expression | undefined {
  return heritageClauses?.find(({ token }) => token === SyntaxKind.ExtendsKeyword)?.types[0]?.expression;
}

/** A constructor or a private method. */
export function methodOf(machine: Machine, type: Class, syntax: FunctionSyntax): Closure {
  const home = isStatic(syntax) ? type : getProperty(machine, type, "prototype");
  const method = type.methods.get(syntax) ?? {
    kind: "closure",
    syntax,
    scope: type.scope,
    home,
    born: type.properties.born,
  };
  type.methods.set(syntax, method);
  return method;
}

/** The scope of a field's initial value, or of a static block. */
export function memberScope({ scope: outer }: Class, self: Value, home: Value): Scope {
  const scope = outer.inner();
  scope.frame = { self: outer.machine.cell(self), home };
  return scope;
}

/** A computed name is worked out for each instance, so it must be one that comes out the same each time. */
function isSteady(scope: Scope, node: ts.Expression): boolean {
  if (ts.isPropertyAccessExpression(node)) return node.expression.getText() === "Symbol";
  return ts.isLiteralExpression(node) || (ts.isIdentifier(node) && scope.find(node.text).isConstant);
}

export function initialiseField(scope: Scope, self: Value, field: ts.PropertyDeclaration): void {
  const { machine } = scope;
  const { name, initializer, parent } = field;
  if (
    hasModifier(field, SyntaxKind.AccessorKeyword) ||
    (ts.isComputedPropertyName(name) && !isSteady(scope, name.expression))
  )
    refuse(field, "this kind of field is not part of the formula language.", "Assign it in the constructor.");
  const isPrivate = ts.isPrivateIdentifier(name);
  const key = isPrivate ? privateKey(parent, name.text) : String(propertyKey(scope, name));
  if (isPrivate && ownProperty(machine, self, key))
    refuse(field, "one object gets this private field twice.", "Apply the class to it once.");
  const value = initializer && evaluate(scope, initializer);
  defineField(machine, changeable(machine, self), key, value, isPrivate ? HIDDEN : 0);
}

function instanceOf(machine: Machine, newTarget: Value): Value {
  const prototype = getProperty(machine, newTarget, "prototype");
  return emptyObject(machine, isObject(machine, prototype) ? checkedPrototype(machine, prototype) : undefined);
}

function constructClass(machine: Machine, type: Class, args: readonly Value[], newTarget: Value): Value {
  const syntax = constructorOf(type.syntax);
  const [home, self] = [getProperty(machine, type, "prototype"), machine.cell(UNBOUND)];
  // TypeScript's `constructor(readonly x)`.
  const promoted = (syntax?.parameters ?? []).flatMap((one) =>
    ts.isParameterPropertyDeclaration(one, one.parent) ? [one.name.text] : [],
  );
  const adopt = (object: Value): Value => {
    if (self.value !== UNBOUND) machine.refuse("`super(…)` may run twice.", "Call it once.");
    machine.set(self, object);
    for (const name of promoted) defineField(machine, changeable(machine, object), name, undefined);
    const fields = type.syntax.members.filter(isField).filter((field) => !isStatic(field));
    machine.with("callSites", [...machine.now.callSites, machine.now.site], () => {
      for (const field of fields) initialiseField(memberScope(type, object, home), object, field);
    });
    return object;
  };
  const enter = (scope: Scope): void => {
    for (const name of promoted) setProperty(machine, self.value, name, scope.read(name));
  };
  const initialise = (scope: Scope, given: readonly Value[]): Value => {
    const object = adopt(construct(machine, prototypeOf(machine, type), given, newTarget));
    enter(scope);
    return object;
  };
  const isDerived = parentOf(type.syntax) !== undefined;
  if (!isDerived) adopt(instanceOf(machine, newTarget));
  if (!syntax) return isDerived ? machine.nested(machine.now.site, () => initialise(type.scope, args)) : self.value;
  return run(machine, methodOf(machine, type, syntax), args, {
    self,
    home,
    newTarget,
    ...(isDerived ? { initialise } : { enter }),
  });
}

function run(machine: Machine, closure: Closure, args: readonly Value[], frame: Frame): Value {
  const result = inside(machine, closure, () => runFunction(machine, closure, args, frame));
  return isObject(machine, result) ? result : machine.known(frame.self.value);
}

/** `new type(…args)`. */
export function construct(machine: Machine, type: Value, args: readonly Value[], newTarget?: Value): Value {
  const target = newTarget ?? type;
  if (is(type, "class")) return machine.nested(machine.now.site, () => constructClass(machine, type, args, target));
  if (is(type, "closure") && isConstructor(type))
    return run(machine, type, args, { self: machine.cell(instanceOf(machine, target)), newTarget: target });
  const native = is(type, "native") ? mirrored(type) : undefined;
  if (native?.construct) return native.construct(machine, args, newTarget ?? native);
  return machine.refuse(`${describe(type)} is no class, and cannot follow \`new\`.`, "Call it without `new`.");
}
