/** Fields as JavaScript has them: prototypes, getters and setters, and `undefined` for what is missing. */

import { contentsOf, isBox } from "../arrays/boxes.js";
import { storeAll } from "../arrays/stock.js";
import { cachesFilled, isCache } from "../caches.js";
import { digitAt, textLength } from "../library/digits.js";
import { hostProperty, mirrored } from "../library/intrinsics.js";
import type { Machine } from "../machine.js";
import { call } from "../syntax/calls.js";
import { toKey } from "./coercion.js";
import { arity, propertiesOf } from "./functions.js";
import { checkLength, HOLE, knownLength, peek, poke, STALE } from "./heap.js";
import { present } from "./maybe.js";
import { CHANGES_ARGUMENT, readMember, writeMember } from "./members.js";
import { toNumber } from "./operators.js";
import { peekThrough } from "./picks.js";
import { defineField, HIDDEN, READ_ONLY, structureOf } from "./structure.js";
import { arrayTypeOf, prototypeOf } from "./types.js";
import {
  type Aggregate,
  describe,
  is,
  isBigInt,
  isConstant,
  isList,
  isNumber,
  isReference,
  optionsOf,
  type Reference,
  type Value,
} from "./value.js";

export interface Property {
  /** It may be unknown, or an accessor. */
  readonly value: Value;
  readonly flags: number;
}

/** Fields that the engine gives to a match, a regular expression and an error, and that are not kept. */
const UNKEPT = ["groups", "index", "indices", "input", "lastIndex", "stack"];

/** Where the fields of an object or a function are. */
export function fieldsIn(machine: Machine, holder: Value): Reference | undefined {
  if (is(holder, "closure") || is(holder, "class")) return propertiesOf(machine, holder);
  if (isBox(holder)) return contentsOf(machine, holder);
  return isReference(holder) && !isList(holder) ? holder : undefined;
}

export function changeable(machine: Machine, holder: Value): Aggregate {
  const object = fieldsIn(machine, holder);
  if (is(object, "object") && !isBox(holder)) return object;
  return machine.refuse(
    `${object ? "an object that is chosen at run time" : describe(holder)} cannot gain or lose a field.`,
    "Make a new object that has the fields.",
  );
}

function indexOfKey(machine: Machine, key: Value): Value {
  if (typeof key === "string") return /^(0|[1-9]\d*)$/.test(key) ? Number(key) : key;
  return isBigInt(key) ? toNumber(machine, key) : key;
}

function ownEntry(machine: Machine, array: Value, key: string): Property | undefined {
  if (key === "length") return { value: readMember(machine, array, key), flags: HIDDEN };
  const index = indexOfKey(machine, key);
  if (typeof index !== "number") return undefined;
  const length = readMember(machine, array, "length");
  if (typeof length !== "number")
    machine.refuse("whether this entry exists is known only at run time.", "Compare the index with the length.");
  if (index >= length || (is(array, "list") && peek(machine, array, index) === HOLE)) return undefined;
  return { value: readMember(machine, array, index), flags: 0 };
}

export function ownProperty(machine: Machine, holder: Value, key: string): Property | undefined {
  if (arrayTypeOf(holder) || typeof holder === "string") return ownEntry(machine, holder, key);
  if (is(holder, "native")) return hostProperty(machine, mirrored(holder), key);
  if (is(holder, "text") && (key === "length" || indexOfKey(machine, key) !== key)) {
    machine.refuse(
      "this string is known only at run time, so it can serve only as the message of an error.",
      "Work on the number itself, with operators.",
    );
  }
  const object = fieldsIn(machine, holder);
  const flags = object && structureOf(machine, object).fields.get(key);
  if (object && flags !== undefined) {
    const value = peekThrough(machine, object, key);
    // A cache's field is a gap for as long as it is taken to be empty.
    if (value !== HOLE) return { value: isCache(value) ? machine.known(value) : value, flags };
  }
  if (key === "length" && (is(holder, "closure") || is(holder, "class")))
    return { value: arity(holder.syntax), flags: HIDDEN | READ_ONLY };
  if (object && isArgument(object) && !(key in Object.prototype) && /^\p{L}|^[$_\d]/u.test(key)) {
    machine.refuse(
      `this argument has no field \`${key}\` in its type.`,
      "Add it to the type, or pass on a copy, { ...argument }, if callers leave it out. For a method, make an instance of its class inside the exported function.",
    );
  }
  return undefined;
}

/** The fields of an object, for what depends on their number or their order. */
export function allFields(machine: Machine, object: Reference): ReadonlyMap<string, number> {
  const { fields } = structureOf(machine, object);
  machine.spend(fields.size / 4);
  if (cachesFilled(machine) > 0 && [...fields.keys()].some((key) => !ownProperty(machine, object, key)))
    machine.known(HOLE);
  return fields;
}

/** An object that a caller passes may have more to it than its type says. */
export function isArgument(object: Reference): boolean {
  return optionsOf(object).some(({ frozen }) => frozen === CHANGES_ARGUMENT);
}

export function findProperty(machine: Machine, holder: Value, key: string): Property | undefined {
  for (let object = holder; object !== null; object = prototypeOf(machine, object)) {
    machine.spend(0.25);
    const found = ownProperty(machine, object, key);
    if (found) return found;
  }
  return undefined;
}

export function propertyValue(machine: Machine, found: Property | undefined, self: Value): Value {
  const value = machine.known(found?.value);
  return is(value, "accessor") ? value.get && call(machine, value.get, [], self) : value;
}

/** `holder[key]`. */
export function getProperty(machine: Machine, holder: Value, key: Value): Value {
  if (!machine.isExtended) return readMember(machine, holder, key);
  if (is(holder, "maybe") || is(key, "maybe"))
    return getProperty(machine, present(machine, holder), present(machine, key));
  if (is(holder, "text") && holder.bits && key === "length") return textLength(machine, holder.bits);
  if (is(holder, "text") && holder.bits && isNumber(key)) return digitAt(machine, holder.bits, key);
  if (arrayTypeOf(holder)) {
    const index = indexOfKey(machine, key);
    if (isNumber(index) && !(isConstant(index) && isConstant(readMember(machine, holder, "length"))))
      return readMember(machine, holder, index);
  }
  const name = toKey(machine, key);
  if (holder === undefined || holder === null)
    machine.refuse(`this reads \`${name}\` of ${holder}.`, "Give it a value first, or write `?.`.");
  const found = findProperty(machine, holder, name);
  if (found?.value === STALE && isReference(holder)) storeAll(machine, [holder]);
  if (!found && UNKEPT.includes(name) && (isList(holder) || name === "lastIndex" || name === "stack"))
    machine.refuse(`\`${name}\` of ${describe(holder)} is not part of the formula language.`, "Do without it.");
  return propertyValue(machine, found, holder);
}

function resize(machine: Machine, list: Aggregate, length: number): void {
  checkLength(machine, length);
  for (let gap = knownLength(machine, list); gap < length; gap++) poke(machine, list, gap, HOLE);
  poke(machine, list, "length", length);
}

function setField(machine: Machine, holder: Value, name: string, value: Value, start: Value): void {
  const object = fieldsIn(machine, holder) ?? changeable(machine, holder);
  if (isArgument(object)) machine.refuse(CHANGES_ARGUMENT.problem, CHANGES_ARGUMENT.hint);
  const found = findProperty(machine, start, name);
  if (found && is(found.value, "accessor") && found.value.set) call(machine, found.value.set, [value], holder);
  // An accessor is marked read-only, so one that differs from path to path is refused here too.
  else if (found && found.flags & READ_ONLY)
    machine.refuse(`the field \`${name}\` is read-only, and is assigned here.`, "Assign to a copy of the object.");
  else if (structureOf(machine, object).fields.has(name))
    writeMember(machine, isBox(holder) ? holder : object, name, value);
  else defineField(machine, changeable(machine, holder), name, value);
}

/** `holder[key] = value`. A setter is looked for from `start`, which for `super` is not the holder. */
export function setProperty(machine: Machine, holder: Value, key: Value, value: Value, start = holder): void {
  if (!machine.isExtended) writeMember(machine, holder, key, value);
  else if (is(key, "maybe")) setProperty(machine, holder, present(machine, key), value, start);
  else if (is(holder, "list") && key === "length" && typeof value === "number" && value >>> 0 === value)
    resize(machine, holder, value);
  else if (arrayTypeOf(holder)) writeMember(machine, holder, indexOfKey(machine, key), value);
  else setField(machine, holder, toKey(machine, key), value, start);
}
