/**
 * What belongs to an object's identity: which top-level object it is, and what a weak map holds for it. Once something
 * asks, the function is read again, and each object of that class carries the answer as one more field. So it follows
 * the object through branches, loops and calls like any other.
 */
import { type Lessons, Restart } from "../lessons.js";
import type { Machine } from "../machine.js";
import { frozenBy, poke } from "./heap.js";
import { CHANGES_ARGUMENT } from "./members.js";
import { peekThrough } from "./picks.js";
import { type Structure, structureOf } from "./structure.js";
import {
  type Aggregate,
  type Cell,
  INTERNAL,
  type Key,
  optionsOf,
  type Reference,
  unknown,
  type Value,
} from "./value.js";

export const TAG = `${INTERNAL}tag `;

export interface Tag {
  readonly key: string;
  /** What it is for one object of the source, until that is changed. */
  initial(object: Aggregate): Value;
}

const UNTOLD = unknown(
  "which object this is cannot be told: it may be an argument, which keeps only its fields.",
  "Pass a boolean that tells, or compare fields if that is what is meant.",
);

const carried = new WeakMap<Lessons, Map<Value, Map<string, Tag>>>();
const copied = new WeakSet<Aggregate>();

/** A class, or the names of a plain object's fields. */
export function familyOf({ prototype, fields }: Structure): Value {
  return prototype ?? JSON.stringify([...fields.keys()].sort());
}

function cellOf(object: Aggregate, tag: Tag): Cell {
  const isKnown = object.isOriginal && object.frozen !== CHANGES_ARGUMENT;
  const cell = object.cells.get(tag.key) ?? {
    value: isKnown ? tag.initial(object) : UNTOLD,
    born: object.born,
    name: undefined,
  };
  object.cells.set(tag.key, cell);
  return cell;
}

export function hasTags({ isExtended, lessons }: Machine): boolean {
  return isExtended && carried.has(lessons);
}

/** The keys that a copy of the object needs besides its fields. */
export function tagsToCopy({ lessons }: Machine, object: Aggregate, structure: Structure): Key[] {
  const tags = [...(carried.get(lessons)?.get(familyOf(structure))?.values() ?? [])];
  for (const tag of tags) cellOf(object, tag);
  copied.add(object);
  return tags.map(({ key }) => key);
}

function carry(machine: Machine, object: Reference, tag: Tag): void {
  const { lessons } = machine;
  const family = familyOf(structureOf(machine, object));
  if (!carried.get(lessons)?.get(family)?.has(tag.key)) {
    throw new Restart(() => {
      const families = carried.get(lessons) ?? new Map<Value, Map<string, Tag>>();
      carried.set(lessons, families.set(family, new Map(families.get(family)).set(tag.key, tag)));
    });
  }
}

export function readTag(machine: Machine, object: Reference, tag: Tag): Value {
  if (optionsOf(object).some(({ isOriginal }) => !isOriginal)) carry(machine, object, tag);
  for (const option of optionsOf(object)) cellOf(option, tag);
  return machine.known(peekThrough(machine, object, tag.key));
}

/** Tells whether it could. The object must be one that this call made, and what may be the same must hear of it. */
export function writeTag(machine: Machine, object: Aggregate, tag: Tag, value: Value): boolean {
  const isFrozen = frozenBy(machine, object) !== undefined;
  // Frozen objects keep no record of their copies.
  if (isFrozen && (!object.isOriginal || object.born < machine.sealed || copied.has(object))) return false;
  carry(machine, object, tag);
  for (const twin of object.twins) cellOf(twin, tag);
  const cell = cellOf(object, tag);
  if (isFrozen) machine.set(cell, value);
  else poke(machine, object, tag.key, value);
  return true;
}

const numbers = new WeakMap<Machine, Map<Aggregate, number>>();

/** A number of its own for each top-level object, and 0 for any other. */
export function identityTag(machine: Machine): Tag {
  const known = numbers.get(machine) ?? new Map<Aggregate, number>();
  numbers.set(machine, known);
  const initial = (object: Aggregate): number => {
    if (object.born < machine.sealed && !known.has(object)) known.set(object, known.size + 1);
    return known.get(object) ?? 0;
  };
  return { key: `${TAG}identity`, initial };
}
