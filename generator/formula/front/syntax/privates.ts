import { ts } from "ts-morph";
import type { Machine } from "../machine.js";
import { refuse } from "../refusal.js";
import { writeMember } from "../values/members.js";
import { ownProperty, propertyValue } from "../values/properties.js";
import { isObject, prototypesOf } from "../values/types.js";
import { type Class, describe, type FunctionSyntax, INTERNAL, is, type Value } from "../values/value.js";
import { call } from "./calls.js";
import { isStatic, methodOf } from "./construct.js";
import type { Place } from "./patterns.js";

/** What a private field is stored under. */
export function privateKey(owner: ts.ClassLikeDeclaration, name: string): string {
  return `${INTERNAL}${name} ${owner.pos} ${owner.getSourceFile().fileName}`;
}

function declarationsOf(name: ts.PrivateIdentifier): readonly [ts.ClassLikeDeclaration, ts.ClassElement[]] {
  for (let node: ts.Node | undefined = name; node; node = node.parent) {
    const members = ts.isClassLike(node) ? node.members : [];
    const found = members.filter(
      (member) => member.name && ts.isPrivateIdentifier(member.name) && member.name.text === name.text,
    );
    if (found.length > 0) return [node as ts.ClassLikeDeclaration, found];
  }
  return refuse(name, `syntax error: no class round this declares \`${name.text}\`.`, "Declare it in the class.");
}

/** Private methods are not stored. They are those of the class that made the object. */
function makerOf(machine: Machine, holder: Value, syntax: ts.ClassLikeDeclaration, member: ts.Node): Class | undefined {
  const types = isStatic(member)
    ? [holder]
    : prototypesOf(machine, holder).map((prototype) => ownProperty(machine, prototype, "constructor")?.value);
  return types.find((type): type is Class => is(type, "class") && type.syntax === syntax);
}

export function hasPrivate(machine: Machine, holder: Value, name: ts.PrivateIdentifier): boolean {
  const [owner, [member = owner]] = declarationsOf(name);
  if (!isObject(machine, holder)) machine.refuse(`\`in\` cannot take ${describe(holder)}.`, "Give it an object.");
  if (!ts.isPropertyDeclaration(member)) return makerOf(machine, holder, owner, member) !== undefined;
  return ownProperty(machine, holder, privateKey(owner, name.text)) !== undefined;
}

export function privatePlace(machine: Machine, holder: Value, name: ts.PrivateIdentifier): Place {
  const [owner, members] = declarationsOf(name);
  const lacking = (): never =>
    refuse(name, `\`${name.text}\` cannot be used like this on ${describe(holder)}.`, "Use an instance of its class.");
  if (!hasPrivate(machine, holder, name)) lacking();
  if (members.some(ts.isPropertyDeclaration)) {
    const key = privateKey(owner, name.text);
    return {
      read: () => propertyValue(machine, ownProperty(machine, holder, key), holder),
      write: (value) => writeMember(machine, is(holder, "class") ? holder.properties : holder, key, value),
    };
  }
  const part = (isKind: (node: ts.Node) => boolean): Value => {
    const syntax = members.find((member) => isKind(member) && (member as FunctionSyntax).body);
    const type = syntax && makerOf(machine, holder, owner, syntax);
    return type && methodOf(machine, type, syntax as FunctionSyntax);
  };
  return {
    read: () => part(ts.isMethodDeclaration) ?? call(machine, part(ts.isGetAccessor) ?? lacking(), [], holder),
    write: (value) => void call(machine, part(ts.isSetAccessor) ?? lacking(), [value], holder),
  };
}
