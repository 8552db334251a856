import { range } from "../../../ir/at.js";
import type { Machine } from "../machine.js";
import { RUN_TIME_TEXT, toKey } from "../values/coercion.js";
import { noteListed } from "../values/field-order.js";
import { frozenBy, knownLength, newAggregate, newList } from "../values/heap.js";
import { asList, itemsOf } from "../values/members.js";
import { truth } from "../values/operators.js";
import {
  allFields,
  changeable,
  fieldsIn,
  getProperty,
  isArgument,
  ownProperty,
  setProperty,
} from "../values/properties.js";
import { inherits, strictlyEqual } from "../values/relations.js";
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
import { describe, INTERNAL, is, isConstant, isReference, optionsOf, unknown, type Value } from "../values/value.js";
import type { BuiltIn, BuiltIns } from "./dispatch.js";
import { wellKnown } from "./intrinsics.js";
import { iterable } from "./iterators.js";

export const FROZEN = unknown("this changes what is frozen.", "Change a copy, or freeze it last.");

/** The own fields that a spread copies, symbols included, or with `HIDDEN` among `ignored` the others too. */
export function ownKeys(machine: Machine, holder: Value, ignored = 0): string[] {
  if (arrayTypeOf(holder) || typeof holder === "string") {
    const indexes = range(knownLength(machine, asList(machine, iterable(machine, holder)))).map(String);
    return indexes.filter((key) => ownProperty(machine, holder, key)).concat(ignored ? ["length"] : []);
  }
  const object = fieldsIn(machine, holder);
  if (!object && isObject(machine, holder))
    machine.refuse(`the fields of ${describe(holder)} cannot be listed.`, "Read them by name.");
  const fields = object ? [...allFields(machine, object)] : [];
  return fields.flatMap(([key, flags]) => (flags & HIDDEN & ~ignored ? [] : [key]));
}

/** What `Object.keys` gives, in its order. */
export function listedKeys(machine: Machine, holder: Value, ignored = 0): string[] {
  if (holder === undefined || holder === null) machine.refuse(`${holder} has no fields.`, "Give it an object.");
  const object = fieldsIn(machine, holder);
  if (object && isArgument(object)) {
    machine.refuse(
      "the fields of an argument cannot be listed: the caller chooses their order, and may add others.",
      "Read them by name.",
    );
  }
  const keys = ownKeys(machine, holder, ignored).filter((key) => !key.startsWith(INTERNAL));
  if (object && (object.kind === "view" || object.born >= machine.sealed)) noteListed(machine, keys);
  if (is(object, "view") && object.options.some((one) => structureOf(machine, one) !== structureOf(machine, object)))
    machine.refuse("the order of these fields depends on a run-time value.", "Read them by name.");
  return Object.keys(Object.fromEntries(keys.map((key) => [key, true])));
}

/** The key as a value of the source. */
export function keyValue(key: string): Value {
  return key.startsWith(INTERNAL) ? { kind: "symbol", key } : key;
}

function freeze(machine: Machine, [value]: readonly Value[]): Value {
  const object = isReference(value) ? value : fieldsIn(machine, value);
  if (!object && arrayTypeOf(value)) machine.refuse(`${describe(value)} cannot be frozen here.`, "Leave that out.");
  for (const one of object ? optionsOf(object).flatMap((option) => [option, ...option.twins]) : []) {
    if (frozenBy(machine, one)) continue;
    one.frozen = FROZEN;
    machine.onRollback(() => Object.assign(one, { frozen: undefined }));
    one.lock ??= { value: false, born: one.born, name: undefined };
    machine.set(one.lock, FROZEN);
  }
  return value;
}

function defineProperty(machine: Machine, [holder, key, descriptor]: readonly Value[]): Value {
  const [object, name] = [changeable(machine, holder), toKey(machine, key)];
  const given = new Map(ownKeys(machine, descriptor).map((part) => [part, getProperty(machine, descriptor, part)]));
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
  if (prototype === null || (isObject(machine, prototype) && !is(prototype, "view"))) return prototype;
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

function tagOf(machine: Machine, value: Value): Value {
  const type = typeOf(machine, value);
  const tag = isConstant(value)
    ? undefined
    : (arrayTypeOf(value) ?? getProperty(machine, value, wellKnown(Symbol.toStringTag)));
  if (typeof tag === "string") return `[object ${tag}]`;
  // An error and a regular expression have tags of their own.
  if (type === "object" && ownKeys(machine, value, HIDDEN).some((key) => key.startsWith(INTERNAL)))
    return RUN_TIME_TEXT;
  return `[object ${type === "bigint" ? "BigInt" : type.replace(/^./, (first) => first.toUpperCase())}]`;
}

export function objectBuiltIns(): BuiltIns {
  const listing =
    (entry: (machine: Machine, holder: Value, key: string) => Value, ignored = 0): BuiltIn =>
    (machine, [holder]) =>
      newList(
        machine,
        listedKeys(machine, holder, ignored).map((key) => entry(machine, holder, key)),
      );
  const own = (machine: Machine, holder: Value, key: Value) => ownProperty(machine, holder, toKey(machine, key));
  const wrap: BuiltIn = (machine, [value]) => {
    if (value === undefined || value === null) return emptyObject(machine, undefined);
    return isObject(machine, value)
      ? value
      : machine.refuse("a formula has no wrapper objects.", "Use the value itself.");
  };
  return {
    Object: wrap,
    "new Object": (machine, args, target) =>
      is(target, "native")
        ? wrap(machine, args, target)
        : emptyObject(machine, getProperty(machine, target, "prototype")),
    "Object.assign"(machine, [target, ...sources]) {
      for (const source of sources)
        for (const key of ownKeys(machine, source).map(keyValue))
          setProperty(machine, target, key, getProperty(machine, source, key));
      return target;
    },
    "Object.create": (machine, [prototype, all]) =>
      defineProperties(machine, [emptyObject(machine, checkedPrototype(machine, prototype)), all]),
    "Object.defineProperties": defineProperties,
    "Object.defineProperty": defineProperty,
    "Object.entries": listing((machine, holder, key) => newList(machine, [key, getProperty(machine, holder, key)])),
    "Object.freeze": freeze,
    "Object.fromEntries"(machine, [pairs]) {
      const object = emptyObject(machine, undefined);
      for (const pair of itemsOf(machine, iterable(machine, pairs)))
        defineField(machine, object, toKey(machine, getProperty(machine, pair, 0)), getProperty(machine, pair, 1));
      return object;
    },
    "Object.getOwnPropertyDescriptor": describeProperty,
    "Object.getOwnPropertyNames": listing((_, __, key) => key, HIDDEN),
    "Object.getOwnPropertySymbols": (machine, [holder]) =>
      newList(
        machine,
        ownKeys(machine, holder, HIDDEN)
          .filter((key) => key.startsWith(`${INTERNAL}Symbol`))
          .map(keyValue),
      ),
    "Object.getPrototypeOf": (machine, [value]) => prototypeOf(machine, value),
    "Object.hasOwn": (machine, [holder, key]) => own(machine, holder, key) !== undefined,
    "Object.is": (machine, [a, b]) => (isConstant(a) && isConstant(b) ? Object.is(a, b) : strictlyEqual(machine, a, b)),
    "Object.keys": listing((_, __, key) => key),
    "Object.preventExtensions": closed(0),
    "Object.seal": closed(PERMANENT),
    "Object.setPrototypeOf": setPrototype,
    "Object.values": listing(getProperty),
    "Object.prototype.hasOwnProperty": (machine, [key], self) => own(machine, self, key) !== undefined,
    "Object.prototype.isPrototypeOf": (machine, [value], self) => inherits(machine, value, self),
    "Object.prototype.propertyIsEnumerable": (machine, [key], self) =>
      !((own(machine, self, key)?.flags ?? HIDDEN) & HIDDEN),
    "Object.prototype.toString": (machine, _, self) => tagOf(machine, self),
    "Object.prototype.valueOf": (_, __, self) => self,
    "get __proto__": (machine, _, self) => prototypeOf(machine, self),
    "set __proto__": (machine, [prototype], self) => setPrototype(machine, [self, prototype]),
    "Reflect.getPrototypeOf": (machine, [value]) => prototypeOf(machine, value),
  };
}
