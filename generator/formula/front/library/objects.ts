import { range } from "../../../ir/at.js";
import type { Machine } from "../machine.js";
import { RUN_TIME_TEXT, toKey } from "../values/coercion.js";
import { noteListed, noteUnordered } from "../values/field-order.js";
import { knownLength, newList } from "../values/heap.js";
import { asList, itemsOf } from "../values/members.js";
import { allFields, fieldsIn, getProperty, isArgument, ownProperty, setProperty } from "../values/properties.js";
import { inherits, strictlyEqual } from "../values/relations.js";
import { defineField, emptyObject, HIDDEN, structureOf } from "../values/structure.js";
import { arrayTypeOf, isObject, prototypeOf, typeOf } from "../values/types.js";
import { describe, INTERNAL, is, isConstant, isReference, type Value } from "../values/value.js";
import type { BuiltIn, BuiltIns } from "./dispatch.js";
import { wellKnown } from "./intrinsics.js";
import { iterable } from "./iterators.js";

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
      for (const source of sources) {
        const keys = ownKeys(machine, source);
        if (isReference(source) && isArgument(source)) noteUnordered(machine, keys);
        for (const key of keys.map(keyValue)) setProperty(machine, target, key, getProperty(machine, source, key));
      }
      return target;
    },
    "Object.entries": listing((machine, holder, key) => newList(machine, [key, getProperty(machine, holder, key)])),
    "Object.fromEntries"(machine, [pairs]) {
      const object = emptyObject(machine, undefined);
      for (const pair of itemsOf(machine, iterable(machine, pairs)))
        defineField(machine, object, toKey(machine, getProperty(machine, pair, 0)), getProperty(machine, pair, 1));
      return object;
    },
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
    "Object.values": listing(getProperty),
    "Object.prototype.hasOwnProperty": (machine, [key], self) => own(machine, self, key) !== undefined,
    "Object.prototype.isPrototypeOf": (machine, [value], self) => inherits(machine, value, self),
    "Object.prototype.propertyIsEnumerable": (machine, [key], self) =>
      !((own(machine, self, key)?.flags ?? HIDDEN) & HIDDEN),
    "Object.prototype.toString": (machine, _, self) => tagOf(machine, self),
    "Object.prototype.valueOf": (_, __, self) => self,
    "get __proto__": (machine, _, self) => prototypeOf(machine, self),
    "Reflect.getPrototypeOf": (machine, [value]) => prototypeOf(machine, value),
  };
}
