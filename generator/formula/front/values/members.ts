import { range } from "../../../ir/at.js";
import { readStored, writeStored } from "../arrays/access.js";
import { contentsOf, isBox, writeField } from "../arrays/boxes.js";
import { storeAll, storePlaces } from "../arrays/stock.js";
import type { Int } from "../graph.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import { checkLength, HOLE, knownLength, lengthOf, peek, poke, TOP_LEVEL } from "./heap.js";
import { byteCount, operate, readByte, toInt, within } from "./integers.js";
import { select } from "./join.js";
import { isAt, peekThrough, pick } from "./picks.js";
import {
  type Aggregate,
  type Bytes,
  type Control,
  describe,
  is,
  isList,
  isNumber,
  isReference,
  type Key,
  optionsOf,
  type Reference,
  type Value,
} from "./value.js";

export const CHANGES_ARGUMENT = {
  problem: "this may change an argument of the exported function, which the compiled function never does.",
  hint: "Work on a copy, such as [...array] or { ...object }, and return it.",
};

type Places = { readonly places: readonly (readonly [Aggregate, Key])[]; readonly index: Int };

/** The entries that a run-time index may reach, and its position among them. Nested indexes become one. */
function placesOf(machine: Machine, list: Reference, key: Control): Places {
  const length = readMember(machine, list, "length") as number;
  if (length === 0) storeAll(machine, [list]);
  if (length === 0) machine.refuse("this array is empty, and its index is known only at run time.", HOLE.hint);
  machine.spend(optionsOf(list).length * length);
  const places = optionsOf(list).flatMap((option) => range(length).map((position) => [option, position] as const));
  const index = within(machine, key.node, length);
  if (list.kind !== "view") return { places, index };
  return { places, index: operate(machine, "+", operate(machine, "*", list.index, toInt(machine, length)), index) };
}

export function hasKey(machine: Machine, reference: Reference, key: Key): boolean {
  if (!isList(reference)) return optionsOf(reference).every(({ cells }) => cells.has(String(key)));
  return typeof key === "number" && Number.isInteger(key) && key >= 0 && key < knownLength(machine, reference);
}

export function constantKey(machine: Machine, key: Value): Key {
  if (typeof key === "string" || typeof key === "number") return key;
  return machine.refuse(
    isNumber(key) ? "only an array can be indexed at run time." : `an index cannot be ${describe(key)}.`,
    "Index an array by a number, and an object by a name that is known at build time.",
  );
}

function outOfRange(machine: Machine, index: number, length: number): never {
  return machine.refuse(
    `index ${index} is out of range: the array's length is ${length}.`,
    "Correct the index or the length.",
  );
}

function existingKey(machine: Machine, reference: Reference, given: Value): Key {
  const key = constantKey(machine, given);
  if (hasKey(machine, reference, key)) return isList(reference) ? key : String(key);
  if (!isList(reference))
    machine.refuse(`this object has no field \`${key}\`.`, "Give it all of its fields where it is made.");
  if (typeof key === "string")
    machine.refuse(`\`${key}\` of an array is not part of the formula language.`, "Use an index, `length` or a loop.");
  return outOfRange(machine, key, knownLength(machine, reference));
}

function readBytes(machine: Machine, bytes: Bytes, key: "length" | number | Control): Value {
  if ("array" in bytes) {
    return {
      kind: "number",
      node: key === "length" ? byteCount(machine, bytes) : readByte(machine, bytes, toInt(machine, key)),
    };
  }
  const { entries } = bytes;
  if (key === "length") return entries.length;
  const entry = typeof key === "number" ? entries[key] : undefined;
  if (entry !== undefined) return entry;
  if (typeof key === "number" || entries.length === 0)
    return outOfRange(machine, typeof key === "number" ? key : 0, entries.length);
  return pick(machine, entries, within(machine, key.node, entries.length), undefined);
}

/** What cannot be followed in an array at build time may yet be kept in memory. */
function knownIn(machine: Machine, holder: Reference, value: Value): Value {
  if (is(value, "unknown") && isList(holder)) storeAll(machine, [holder]);
  return machine.known(value);
}

/** `holder[key]`. */
export function readMember(machine: Machine, holder: Value, key: Value): Value {
  if (isBox(holder)) return readMember(machine, contentsOf(machine, holder), key);
  if (is(holder, "array")) return readStored(machine, holder, key);
  if (isList(holder) && key === "length") return knownIn(machine, holder, lengthOf(machine, holder));
  if (isList(holder) && is(key, "number")) {
    const { places, index } = placesOf(machine, holder, key);
    const values = places.map(([option, position]) => peek(machine, option, position));
    return knownIn(machine, holder, pick(machine, values, index, holder.name));
  }
  if (isReference(holder))
    return knownIn(machine, holder, peekThrough(machine, holder, existingKey(machine, holder, key)));
  if (is(holder, "bytes") && (key === "length" || isNumber(key))) return readBytes(machine, holder, key);
  if (typeof holder === "string" && key === "length") return holder.length;
  if (typeof holder === "string" && typeof key === "number") return holder[key];
  if (is(holder, "native") && typeof key === "string" && holder.members?.has(key)) return holder.members.get(key);
  return machine.refuse(
    `${typeof key === "string" ? `\`${key}\`` : "an entry"} of ${describe(holder)} is not part of the formula language.`,
    "Write it with operators, indexes and loops, or do it outside the formula.",
  );
}

function writeOneOf(machine: Machine, { places, index }: Places, value: Value): void {
  machine.now.indexedStores++;
  machine.lessons.hasLongStores ||= places.length > LIMITS.selectedEntries;
  for (const [position, [option, key]] of places.entries()) {
    const old = machine.known(peek(machine, option, key));
    poke(machine, option, key, machine.known(select(machine, isAt(machine, index, position), old, value)));
  }
}

/** `holder[key] = value`. A constant index may lengthen an array. */
export function writeMember(machine: Machine, holder: Value, key: Value, value: Value): void {
  if (is(holder, "array")) {
    if (isBox(holder)) writeField(machine, holder, constantKey(machine, key), value);
    else writeStored(machine, holder, key, value);
    return;
  }
  if (is(holder, "bytes")) {
    storePlaces(machine, ["entries" in holder ? holder.place : undefined]);
    const { problem } = "entries" in holder ? TOP_LEVEL : CHANGES_ARGUMENT;
    machine.refuse(problem, "If nothing else needs the change, make it in a copy: array.slice().");
  }
  if (isList(holder) && (is(key, "number") || (key === "length" && is(value, "number")))) storeAll(machine, [holder]);
  if (!isReference(holder))
    machine.refuse(`${describe(holder)} has no entries to assign.`, "Assign to an array or an object.");
  if (isList(holder) && is(key, "number")) {
    writeOneOf(machine, placesOf(machine, holder, key), value);
  } else if (holder.kind === "view") {
    const existing = existingKey(machine, holder, key);
    writeOneOf(machine, { places: holder.options.map((option) => [option, existing]), index: holder.index }, value);
  } else if (
    holder.kind === "list" &&
    typeof key === "number" &&
    Number.isInteger(key) &&
    key >= knownLength(machine, holder)
  ) {
    checkLength(machine, key + 1);
    for (let gap = knownLength(machine, holder); gap < key; gap++) poke(machine, holder, gap, HOLE);
    poke(machine, holder, key, value);
    poke(machine, holder, "length", key + 1);
  } else {
    poke(machine, holder, existingKey(machine, holder, key), value);
  }
}

export function asList(machine: Machine, value: Value): Reference {
  if (isList(value)) return value;
  return machine.refuse(
    `this needs an array whose length is known at build time, and not ${describe(value)}.`,
    "Use an array or a tuple. Read bytes by index or with for…of.",
  );
}

export function itemsOf(machine: Machine, value: Value): Value[] {
  const list = asList(machine, value);
  const length = knownLength(machine, list);
  machine.spend(length);
  return range(length).map((index) => machine.known(peekThrough(machine, list, index)));
}
