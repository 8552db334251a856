/** The functions of `Object` that set the flags of fields, or the prototype. */

import { isBox } from "../arrays/boxes.js";
import type { Machine } from "../machine.js";
import { toKey } from "../values/coercion.js";
import { freezeForGood, newAggregate } from "../values/heap.js";
import { truth } from "../values/operators.js";
import { changeable, fieldsIn, findProperty, getProperty, ownProperty } from "../values/properties.js";
import {
  defineField,
  emptyObject,
  HIDDEN,
  PERMANENT,
  READ_ONLY,
  restructure,
  structure,
  structureOf,
} from "../values/structure.js";
import { arrayTypeOf, isObject, prototypeOf, prototypesOf, typeOf } from "../values/types.js";
import { describe, is, isReference, optionsOf, unknown, type Value } from "../values/value.js";
import type { BuiltIn, BuiltIns } from "./dispatch.js";
import { keyValue, ownKeys } from "./objects.js";

export const FROZEN = unknown("this changes what is frozen.", "Change a copy, or freeze it last.");

function freeze(machine: Machine, [value]: readonly Value[]): Value {
  const object = isReference(value) ? value : fieldsIn(machine, value);
  if (isBox(value) || (!object && arrayTypeOf(value)))
    machine.refuse(`${describe(value)} cannot be frozen here.`, "Freeze it outside the formula.");
  if (object) freezeForGood(machine, object, FROZEN);
  return value;
}

/** What a descriptor gives, of its own or by inheritance. One that JavaScript rejects is refused. */
function partsOf(machine: Machine, descriptor: Value): Map<string, Value> {
  if (!isObject(machine, descriptor))
    machine.refuse(`${describe(descriptor)} does not describe a field.`, "Give an object, such as { value }.");
  const names = ["enumerable", "configurable", "value", "writable", "get", "set"];
  const present = names.filter((name) => findProperty(machine, descriptor, name) !== undefined);
  const parts = new Map(present.map((name) => [name, getProperty(machine, descriptor, name)]));
  const accessors = ["get", "set"].filter((name) => parts.has(name)).map((name) => parts.get(name));
  const isMixed = accessors.length > 0 && (parts.has("value") || parts.has("writable"));
  if (isMixed || accessors.some((one) => one !== undefined && typeOf(machine, one) !== "function"))
    machine.refuse("this does not describe a field.", "Give it either a value, or functions to get and set it.");
  return parts;
}

function defineProperty(machine: Machine, [holder, key, descriptor]: readonly Value[]): Value {
  const [object, name] = [changeable(machine, holder), toKey(machine, key)];
  const given = partsOf(machine, descriptor);
  const old = ownProperty(machine, holder, name);
  const flag = (part: string, bit: number): number => {
    const isSet = given.has(part) ? truth(machine, given.get(part)) : old !== undefined && !(old.flags & bit);
    if (typeof isSet !== "boolean") machine.refuse(`\`${part}\` must be known at build time.`, "Write true or false.");
    return isSet ? 0 : bit;
  };
  const before = is(old?.value, "accessor") ? old.value : undefined;
  const part = (which: "get" | "set"): Value => (given.has(which) ? given.get(which) : before?.[which]);
  const kept = before && given.has("writable") ? undefined : old?.value;
  const value: Value =
    given.has("get") || given.has("set")
      ? { kind: "accessor", get: part("get"), set: part("set") }
      : given.has("value")
        ? given.get("value")
        : kept;
  const access = is(value, "accessor") ? READ_ONLY : flag("writable", READ_ONLY);
  defineField(machine, object, name, value, flag("enumerable", HIDDEN) | flag("configurable", PERMANENT) | access);
  return holder;
}

function defineProperties(machine: Machine, [holder, all]: readonly Value[]): Value {
  if (!isObject(machine, holder) || !isObject(machine, all))
    machine.refuse("this needs an object, and one that describes its fields.", "Give it two objects.");
  for (const key of ownKeys(machine, all).map(keyValue))
    defineProperty(machine, [holder, key, getProperty(machine, all, key)]);
  return holder;
}

function describeProperty(machine: Machine, [holder, key]: readonly Value[]): Value {
  const found = ownProperty(machine, holder, toKey(machine, key));
  if (!found) return undefined;
  const value = machine.known(found.value);
  const object = fieldsIn(machine, holder);
  // Whether it is frozen may depend on the path.
  const isFree = object && optionsOf(object).every(({ frozen }) => !frozen);
  const flag = (bit: number): Value => (isFree ? !(found.flags & bit) : FROZEN);
  const contents = is(value, "accessor") ? { get: value.get, set: value.set } : { value, writable: flag(READ_ONLY) };
  const fields = { ...contents, enumerable: !(found.flags & HIDDEN), configurable: flag(PERMANENT) };
  return newAggregate(machine, "object", Object.entries(fields));
}

function setPrototype(machine: Machine, [holder, prototype]: readonly Value[]): Value {
  if (prototypeOf(machine, holder) === prototype) return holder;
  const object = changeable(machine, holder);
  const { fields, isExtensible } = structureOf(machine, object);
  const chain = checkedPrototype(machine, prototype) && [prototype, ...prototypesOf(machine, prototype)];
  if (!isExtensible || (chain && (chain as Value[]).includes(holder)))
    machine.refuse("this object cannot have this prototype.", "Use a class.");
  restructure(machine, object, structure(machine, prototype, fields));
  return holder;
}

export function checkedPrototype(machine: Machine, prototype: Value): Value {
  if (prototype === null || (isObject(machine, prototype) && !is(prototype, "view") && !isBox(prototype)))
    return prototype;
  return machine.refuse(`${describe(prototype)} cannot be a prototype.`, "Give it one object, or null.");
}

function closed(flag: number): BuiltIn {
  return (machine, [holder]) => {
    const object = changeable(machine, holder);
    const { prototype, fields } = structureOf(machine, object);
    const sealed = new Map([...fields].map(([key, flags]) => [key, flags | flag]));
    restructure(machine, object, structure(machine, prototype, sealed, false));
    return holder;
  };
}

function isFrozen(machine: Machine, [value]: readonly Value[]): Value {
  if (!isObject(machine, value)) return true;
  const isOne = (is(value, "object") || is(value, "list")) && value.isOriginal && value.twins.size === 0;
  if (isOne && value.frozen === FROZEN && !value.lock) return true;
  if (isOne && !value.frozen && !value.lock && (value.kind === "list" || structureOf(machine, value).isExtensible))
    return false;
  return machine.refuse("whether this is frozen is not known at build time.", "Freeze it without asking.");
}

export function attributeBuiltIns(): BuiltIns {
  return {
    "Object.create": (machine, [prototype, all]) => {
      const object = emptyObject(machine, checkedPrototype(machine, prototype));
      return all === undefined ? object : defineProperties(machine, [object, all]);
    },
    "Object.defineProperties": defineProperties,
    "Object.defineProperty": defineProperty,
    "Object.freeze": freeze,
    "Object.getOwnPropertyDescriptor": describeProperty,
    "Object.preventExtensions": closed(0),
    "Object.seal": closed(PERMANENT),
    "Object.setPrototypeOf": setPrototype,
    "set __proto__": (machine, [prototype], self) => setPrototype(machine, [self, prototype]),
    "Object.isFrozen": isFrozen,
  };
}
