/**
 * An entry holds an object by value, unless something changes that object. Then the object lives in memory, as an
 * array of one entry, and whatever refers to it holds the handle.
 */
import type { Machine } from "../machine.js";
import { keysOf, newAggregate, STALE } from "../values/heap.js";
import { toInt } from "../values/integers.js";
import { peekThrough } from "../values/picks.js";
import { type Aggregate, is, isList, isReference, type Key, type Reference, type Value } from "../values/value.js";
import { checkChangeable } from "./access.js";
import { readEntry, writeEntry } from "./entries.js";
import { allocate } from "./making.js";
import type { Stock, StoredArray } from "./stock.js";

export function isBox(value: Value): value is StoredArray & { readonly stock: { readonly type: "Object" } } {
  return is(value, "array") && value.stock.type === "Object";
}

/** Whether they are objects, of which one is in memory. */
export function meetInBox(values: readonly Value[]): boolean {
  return values.some(isBox) && values.every((value) => isBox(value) || (isReference(value) && !isList(value)));
}

export function boxOf(machine: Machine, object: Reference, stock: Stock): StoredArray {
  const box = allocate(machine, stock, 1);
  writeEntry(machine, box, toInt(machine, 0), object, true);
  return box;
}

/** Its constructor may have passed the object on, and those references cannot follow it. */
export function moveToBox(machine: Machine, object: Aggregate, stock: Stock): StoredArray {
  const box = boxOf(machine, object, stock);
  for (const cell of object.cells.values()) machine.set(cell, STALE);
  return box;
}

/** The object as it is now. */
export function contentsOf(machine: Machine, box: StoredArray): Aggregate {
  return readEntry(machine, box, toInt(machine, 0)) as Aggregate;
}

export function writeField(machine: Machine, box: StoredArray, key: Key, value: Value): void {
  checkChangeable(machine, box);
  const old = contentsOf(machine, box);
  const entries = (keysOf(machine, old) as Key[]).map(
    (own) => [own, own === key ? value : peekThrough(machine, old, own)] as const,
  );
  writeEntry(machine, box, toInt(machine, 0), newAggregate(machine, "object", entries));
}
