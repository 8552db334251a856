/** `Map`, `Set` and their weak kin, in which each entry is a hidden field. */

import { placeKey } from "../arrays/stock.js";
import { isFilling } from "../caches.js";
import { chooseOrBranch } from "../flow/paths.js";
import type { Machine } from "../machine.js";
import { checkMemoUse, isLeftOut, tryLeavingOut } from "../memos.js";
import { isTopLevel } from "../routines/copier.js";
import { call } from "../syntax/calls.js";
import { checkChangeable, newList, peek } from "../values/heap.js";
import { itemsOf } from "../values/members.js";
import { allFields, changeable, getProperty, ownProperty } from "../values/properties.js";
import { strictlyEqual } from "../values/relations.js";
import { defineField, emptyObject, HIDDEN, removeField, structureOf } from "../values/structure.js";
import { readTag, TAG, type Tag, writeTag } from "../values/tags.js";
import { isObject } from "../values/types.js";
import {
  type Aggregate,
  describe,
  INTERNAL,
  is,
  isConstant,
  isList,
  isReference,
  type Value,
} from "../values/value.js";
import type { BuiltIn, BuiltIns } from "./dispatch.js";
import { mirrored } from "./intrinsics.js";
import { iterable, newIterator } from "./iterators.js";
import { isListed, listFromNowOn, newListed } from "./listed-collections.js";

export const COLLECTION = `${INTERNAL}collection`;
const PLACE = `${INTERNAL}place`;
const ENTRY = `${INTERNAL}entry `;

/** For each machine, the keys by the names of their fields, and the reverse for those that are objects. */
const registries = new WeakMap<Machine, { readonly keys: Map<string, Value>; readonly names: Map<Value, string> }>();

function registryOf(machine: Machine): NonNullable<ReturnType<typeof registries.get>> {
  const registry = registries.get(machine) ?? { keys: new Map(), names: new Map() };
  registries.set(machine, registry);
  return registry;
}

/** The field that holds the value for a key. */
export function entryName(machine: Machine, given: Value): string {
  const key = is(given, "native") ? mirrored(given) : given === 0 ? 0 : given;
  const isFunction = is(key, "closure") || is(key, "class") || (is(key, "native") && !key.isChosen);
  const isOne = isFunction || ((is(key, "object") || is(key, "list")) && key.isOriginal);
  if (!isConstant(key) && !is(key, "symbol") && !isOne) {
    machine.refuse(
      `the key of a map or a set must be known at build time, and this is ${describe(key)} that is not.`,
      "Use an array and an index.",
    );
  }
  const { keys, names } = registryOf(machine);
  if (isOne && !names.has(key)) names.set(key, `object ${names.size}`);
  const name = ENTRY + (names.get(key) ?? (is(key, "symbol") ? key.key : `${typeof key}:${key}`));
  keys.set(name, key);
  return name;
}

function checked(machine: Machine, self: Value, type: string): Aggregate {
  if (ownProperty(machine, self, COLLECTION)?.value === type) return changeable(machine, self);
  return machine.refuse(
    `this needs a ${type} whose keys are known at build time.`,
    "With other keys, use only `has`, `get`, `set`, `add` and `size`, and keep the keys in an array beside it.",
  );
}

function entryNames(machine: Machine, collection: Aggregate): string[] {
  return [...allFields(machine, collection).keys()].filter((key) => key.startsWith(ENTRY));
}

/** Gives each key and value in turn. The keys may not change meanwhile. */
function walk(machine: Machine, collection: Aggregate): (index: number) => readonly [Value, Value] | undefined {
  const [before, names] = [structureOf(machine, collection), entryNames(machine, collection)];
  return (index) => {
    if (structureOf(machine, collection) !== before)
      machine.refuse("this map or set changes while it is gone through.", "Go through a copy: [...keys].");
    const name = names[index];
    return name === undefined
      ? undefined
      : [registryOf(machine).keys.get(name), machine.known(peek(machine, collection, name))];
  };
}

function isRunTimeScalar(key: Value): boolean {
  return is(key, "residue") || is(key, "number") || is(key, "boolean");
}

function stored(machine: Machine, collection: Aggregate, name: string, part: "has" | "get"): Value {
  const entry = ownProperty(machine, collection, name);
  return part === "has" ? entry !== undefined : entry?.value;
}

/** What a top-level collection says of an object, as a tag on the object. */
function tagOf(machine: Machine, collection: Aggregate, part: "has" | "get"): Tag {
  return {
    key: `${TAG}${part} ${entryName(machine, collection)}`,
    initial: (object) => stored(machine, collection, entryName(machine, object), part),
  };
}

/** An entry of a top-level weak collection lasts no longer than the call, if its key does not. */
function storeOnKey(machine: Machine, collection: Aggregate, key: Value, entry?: { readonly value: Value }): boolean {
  if (!isTopLevel(machine, collection) || !is(key, "object") || isFilling(machine)) return false;
  if (!writeTag(machine, key, tagOf(machine, collection, "has"), true)) return false;
  return !entry || writeTag(machine, key, tagOf(machine, collection, "get"), entry.value);
}

function lookUp(machine: Machine, collection: Aggregate, key: Value, part: "has" | "get"): Value {
  if (
    isTopLevel(machine, collection) &&
    isReference(key) &&
    !isList(key) &&
    !isTopLevel(machine, key) &&
    !isFilling(machine)
  )
    return readTag(machine, key, tagOf(machine, collection, part));
  if (!isRunTimeScalar(key)) return machine.known(stored(machine, collection, entryName(machine, key), part));
  let result = stored(machine, collection, ENTRY, part);
  for (const name of entryNames(machine, collection)) {
    const [isIt, rest] = [strictlyEqual(machine, key, registryOf(machine).keys.get(name)), result];
    result = chooseOrBranch(
      machine,
      isIt,
      () => stored(machine, collection, name, part),
      () => rest,
    );
  }
  return machine.known(result);
}

function methodsOf(type: string): Record<string, BuiltIn> {
  const isSet = type.endsWith("Set");
  const on =
    (run: (machine: Machine, collection: Aggregate, args: readonly Value[]) => Value): BuiltIn =>
    (machine, args, self) => {
      const collection = checked(machine, self, type);
      if (type.startsWith("Weak")) checkMemoUse(machine, collection, args[0]);
      return run(machine, collection, args);
    };
  const listing = (item: (machine: Machine, entry: readonly [Value, Value]) => Value): BuiltIn =>
    on((machine, collection) => {
      const entryAt = walk(machine, collection);
      return newIterator(machine, (index) => {
        const entry = entryAt(index);
        return entry && { value: item(machine, entry) };
      });
    });
  const store = on((machine, collection, [key, given]) => {
    if (type.startsWith("Weak") && !isObject(machine, key))
      machine.refuse(`the key of a ${type} must be an object.`, `Use a ${type.slice(4)}.`);
    if (isLeftOut(machine, collection)) return collection;
    const value = isSet ? key : given;
    if (!(type.startsWith("Weak") && storeOnKey(machine, collection, key, isSet ? undefined : { value }))) {
      if (!isFilling(machine)) tryLeavingOut(machine, collection, key);
      checkChangeable(machine, collection);
      const place = ownProperty(machine, collection, PLACE)?.value;
      if (isRunTimeScalar(key) && typeof place === "string") listFromNowOn(machine, place);
      defineField(machine, collection, entryName(machine, key), value, HIDDEN);
    }
    return collection;
  });
  const basic = {
    delete: on((machine, collection, [key]) => {
      checkChangeable(machine, collection);
      return removeField(machine, collection, entryName(machine, key));
    }),
    has: on((machine, collection, [key]) => lookUp(machine, collection, key, "has")),
    [isSet ? "add" : "set"]: store,
    ...(!isSet && { get: on((machine, map, [key]) => lookUp(machine, map, key, "get")) }),
  };
  if (type.startsWith("Weak")) return basic;
  return {
    ...basic,
    clear: on((machine, collection) => {
      for (const name of entryNames(machine, collection)) removeField(machine, collection, name);
      return undefined;
    }),
    entries: listing(newList),
    forEach: on((machine, collection, [callback, self]) => {
      const entryAt = walk(machine, collection);
      for (let [index, entry] = [0, entryAt(0)]; entry; entry = entryAt(++index))
        call(machine, callback, [entry[1], entry[0], collection], self);
      return undefined;
    }),
    keys: listing((_, [key]) => key),
    values: listing((_, [, value]) => value),
  };
}

function constructorOf(type: string): BuiltIn {
  return (machine, [source], newTarget) => {
    const place = placeKey(machine);
    if (isListed(machine, place)) return newListed(machine, type, [source]);
    const mayList = is(newTarget, "native") && !type.startsWith("Weak");
    if (mayList && is(source, "array")) listFromNowOn(machine, place);
    const collection = emptyObject(machine, getProperty(machine, newTarget, "prototype"));
    if (mayList) defineField(machine, collection, PLACE, place, HIDDEN);
    defineField(machine, collection, COLLECTION, type, HIDDEN);
    const isSet = type.endsWith("Set");
    for (const item of source === undefined || source === null ? [] : itemsOf(machine, iterable(machine, source))) {
      if (!isSet && !isObject(machine, item))
        machine.refuse(`${describe(item)} cannot be an entry of a ${type}.`, "Give it pairs: [key, value].");
      const args = isSet ? [item] : [getProperty(machine, item, 0), getProperty(machine, item, 1)];
      call(machine, getProperty(machine, collection, isSet ? "add" : "set"), args, collection);
    }
    return collection;
  };
}

export function collectionBuiltIns(): BuiltIns {
  const entries = ["Map", "Set", "WeakMap", "WeakSet"].flatMap((type) => [
    [`new ${type}`, constructorOf(type)],
    ...Object.entries(methodsOf(type)).map(([name, run]) => [`${type}.prototype.${name}`, run]),
  ]);
  const size: BuiltIn = (machine, _, self) => entryNames(machine, changeable(machine, self)).length;
  return { ...Object.fromEntries(entries), "get size": size };
}
