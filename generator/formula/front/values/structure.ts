import { at } from "../../../ir/at.js";
import { isCache } from "../caches.js";
import type { Machine } from "../machine.js";
import { checkChangeable, commonKeys, keysOf, newAggregate, poke, STALE } from "./heap.js";
import { hasTags, TAG, tagsToCopy } from "./tags.js";
import {
  type Aggregate,
  type Cell,
  INTERNAL,
  is,
  isList,
  type Key,
  optionsOf,
  type Reference,
  type Unknown,
  unknown,
  type Value,
} from "./value.js";

/** What sets a field apart from one that an assignment makes. */
export const [HIDDEN, READ_ONLY, PERMANENT] = [1, 2, 4];

/**
 * An object's class and the names of its fields, in order. Equal ones are one object, and an object keeps its own in a
 * cell like a field, so paths and loops treat it as they treat any constant. An object without that cell is a plain one.
 */
export interface Structure {
  readonly kind: "structure";
  /** `undefined` stands for `Object.prototype`. */
  readonly prototype: Value;
  readonly fields: ReadonlyMap<string, number>;
  readonly isExtensible: boolean;
  readonly isPlain: boolean;
}

export const STRUCTURE = `${INTERNAL}structure`;

const VARIES = unknown(
  "the class or the fields of this object depend on a run-time value.",
  "Give it the same class and fields on every path and in every iteration.",
);

const structures = new WeakMap<object, Map<string, Structure>>();
const plainAndBare = new WeakMap<Machine, { readonly plain: object; readonly bare: object }>();

export function structure(
  machine: Machine,
  prototype: Value,
  fields: ReadonlyMap<string, number>,
  isExtensible = true,
): Structure {
  machine.spend(fields.size / 4);
  const stands = plainAndBare.get(machine) ?? { plain: {}, bare: {} };
  plainAndBare.set(machine, stands);
  const isOrdinary = prototype === undefined || (is(prototype, "native") && prototype.host === Object.prototype);
  const isShared = is(prototype, "native") && !isOrdinary;
  const owner = isOrdinary ? stands.plain : isShared || prototype === null ? stands.bare : (prototype as object);
  const known = structures.get(owner) ?? new Map<string, Structure>();
  structures.set(owner, known);
  const signature = JSON.stringify([isShared && prototype.name, isExtensible, ...fields]);
  const isPlain = isOrdinary && isExtensible && [...fields.values()].every((flags) => flags === 0);
  const found = known.get(signature) ?? {
    kind: "structure",
    prototype: isOrdinary ? undefined : prototype,
    fields,
    isExtensible,
    isPlain,
  };
  known.set(signature, found);
  return found;
}

function untagged({ cells }: Aggregate): Key[] {
  return [...cells.keys()].filter((key) => !String(key).startsWith(TAG));
}

function structureCell(machine: Machine, object: Aggregate): Cell {
  const cell = object.cells.get(STRUCTURE) ?? {
    value: structure(machine, undefined, new Map(untagged(object).map((key) => [String(key), 0]))),
    born: object.born,
    name: undefined,
  };
  object.cells.set(STRUCTURE, cell);
  return cell;
}

function ownStructure(machine: Machine, object: Aggregate): Structure | Unknown {
  const value = machine.get(structureCell(machine, object));
  return is(value, "structure") ? value : value === STALE ? STALE : isCache(value) ? value : VARIES;
}

export function storedKeys(machine: Machine, object: Aggregate): readonly Key[] | Unknown {
  if (!object.cells.has(STRUCTURE) && !hasTags(machine)) return untagged(object);
  const found = ownStructure(machine, object);
  if (found.kind === "unknown") return found;
  const tags = hasTags(machine) ? tagsToCopy(machine, object, found) : [];
  return [...found.fields.keys(), ...tags, ...(found.isPlain ? [] : [STRUCTURE])];
}

/** The structure of an object, or the one that all the options of a view have, but for the order of their fields. */
export function structureOf(machine: Machine, reference: Reference): Structure {
  const all = optionsOf(reference).map((option) => machine.known(ownStructure(machine, option)) as Structure);
  const first = at(all, 0);
  if (all.every((other) => other === first)) return first;
  const keys = all.every(({ isPlain }) => isPlain) && commonKeys(all.map(({ fields }) => [...fields.keys()]));
  return keys && !("kind" in keys) ? first : (machine.known(VARIES) as never);
}

export function newObject(machine: Machine, shape: Structure, values: readonly Value[] = []): Aggregate {
  const entries = [...shape.fields.keys()].map((key, index) => [key, values[index]] as const);
  return Object.assign(newAggregate(machine, "object", [...entries, [STRUCTURE, shape]]), { isOriginal: true });
}

export function emptyObject(machine: Machine, prototype: Value): Aggregate {
  return newObject(machine, structure(machine, prototype, new Map()));
}

export function restructure(machine: Machine, object: Aggregate, next: Structure): void {
  checkChangeable(machine, object);
  for (const one of [object, ...object.twins]) structureCell(machine, one);
  poke(machine, object, STRUCTURE, next);
}

/** Gives an object a field, or gives one that it has another value and other flags. */
export function defineField(machine: Machine, object: Aggregate, key: string, value: Value, flags = 0): void {
  const { prototype, fields, isExtensible } = structureOf(machine, object);
  const old = fields.get(key);
  if (old === undefined ? !isExtensible : old & PERMANENT && (old !== flags || old & READ_ONLY)) {
    checkChangeable(machine, object);
    machine.refuse(
      `the field \`${key}\` of this object cannot be defined.`,
      "Define it once, before sealing the object.",
    );
  }
  if (old !== flags)
    restructure(machine, object, structure(machine, prototype, new Map(fields).set(key, flags), isExtensible));
  poke(machine, object, key, value);
}

export function removeField(machine: Machine, object: Aggregate, key: string): boolean {
  const { prototype, fields, isExtensible } = structureOf(machine, object);
  const [flags, rest] = [fields.get(key), new Map(fields)];
  if (flags === undefined) return false;
  if (flags & PERMANENT) machine.refuse(`the field \`${key}\` cannot be deleted.`, "Copy the others to a new object.");
  rest.delete(key);
  restructure(machine, object, structure(machine, prototype, rest, isExtensible));
  return true;
}

/** The indexes of an array, or the fields of an object that `Object.keys` gives, in the order that they were made. */
export function visibleKeys(machine: Machine, reference: Reference): readonly Key[] | Unknown {
  const keys = keysOf(machine, reference);
  if ("kind" in keys || isList(reference) || !machine.isExtended) return keys;
  const { fields } = structureOf(machine, reference);
  return [...fields].flatMap(([key, flags]) => (flags & HIDDEN || key.startsWith(INTERNAL) ? [] : [key]));
}
