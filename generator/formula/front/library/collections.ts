/** `Map`, `Set` and their weak kin, with keys that are known at build time. Each entry is a hidden field. */
import type { Machine } from "../machine.js";
import { call } from "../syntax/calls.js";
import { newList, peek } from "../values/heap.js";
import { itemsOf } from "../values/members.js";
import { changeable, getProperty, ownProperty } from "../values/properties.js";
import { defineField, emptyObject, HIDDEN, INTERNAL, removeField, structureOf } from "../values/structure.js";
import { isObject } from "../values/types.js";
import { type Aggregate, describe, is, isConstant, type Value } from "../values/value.js";
import type { BuiltIn, BuiltIns } from "./dispatch.js";
import { mirrored } from "./intrinsics.js";
import { iterable, newIterator } from "./iterators.js";

export const COLLECTION = `${INTERNAL}collection`;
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
  const isFunction = is(key, "closure") || is(key, "class") || is(key, "native");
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
  return machine.refuse(`this needs a ${type}, and not ${describe(self)}.`, `Call it on a ${type}.`);
}

function entryNames(machine: Machine, collection: Aggregate): string[] {
  const { fields } = structureOf(machine, collection);
  machine.spend(fields.size / 4);
  return [...fields.keys()].filter((key) => key.startsWith(ENTRY));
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

function methodsOf(type: string): Record<string, BuiltIn> {
  const isSet = type.endsWith("Set");
  const on =
    (run: (machine: Machine, collection: Aggregate, args: readonly Value[]) => Value): BuiltIn =>
    (machine, args, self) =>
      run(machine, checked(machine, self, type), args);
  const listing = (item: (machine: Machine, entry: readonly [Value, Value]) => Value): BuiltIn =>
    on((machine, collection) => {
      const entryAt = walk(machine, collection);
      return newIterator(machine, (index) => {
        const entry = entryAt(index);
        return entry && { value: item(machine, entry) };
      });
    });
  const basic = {
    delete: on((machine, collection, [key]) => removeField(machine, collection, entryName(machine, key))),
    has: on((machine, collection, [key]) => ownProperty(machine, collection, entryName(machine, key)) !== undefined),
    [isSet ? "add" : "set"]: on((machine, collection, [key, value]) => {
      if (type.startsWith("Weak") && !isObject(machine, key))
        machine.refuse(`the key of a ${type} must be an object.`, `Use a ${type.slice(4)}.`);
      defineField(machine, collection, entryName(machine, key), isSet ? key : value, HIDDEN);
      return collection;
    }),
    ...(!isSet && {
      get: on((machine, map, [key]) => machine.known(ownProperty(machine, map, entryName(machine, key))?.value)),
    }),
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
    const collection = emptyObject(machine, getProperty(machine, newTarget, "prototype"));
    defineField(machine, collection, COLLECTION, type, HIDDEN);
    const isSet = type.endsWith("Set");
    for (const item of source === undefined || source === null ? [] : itemsOf(machine, iterable(machine, source))) {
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
