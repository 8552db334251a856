import { withCommas } from "../../../common/integers.js";
import { isFilling } from "../caches.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import type { Reason } from "../refusal.js";
import { noteCopied } from "./field-order.js";
import { storedKeys } from "./structure.js";
import {
  type Aggregate,
  type Cell,
  is,
  type Key,
  optionsOf,
  type Reference,
  type Unknown,
  unknown,
  type Value,
} from "./value.js";

export const HOLE = unknown("this entry may not have been assigned.", "Fill the array first: new Array(n).fill(0n).");

export const TOP_LEVEL: Reason = {
  problem: "this may change top-level data, which would carry over from one call to the next.",
  hint: "Work on a copy inside the function, such as [...array] or { ...object }.",
};

/** In the same words, with the name of what is changed. */
export function changesTopLevel(name: string | undefined): Reason {
  return {
    problem: TOP_LEVEL.problem.replace("data,", name ? `data, \`${name}\`,` : "data,"),
    hint: "If it is a cache, fill it first: call the function once at the top level of the entry file. Otherwise keep the data inside the function.",
  };
}

export const UNEVEN = unknown(
  "the size of this array or object depends on a run-time value.",
  "Give it the same length or fields on every path and in every iteration.",
);

export const STALE = unknown(
  "this may have been changed through another reference: which array or object that one names depends on a run-time value.",
  "If no other reference needs to see the change, copy it where it is chosen or assigned, as [...array] or { ...object }.",
);

export function checkLength(machine: Machine, length: number): void {
  if (length <= LIMITS.arrayLength) return;
  machine.refuse(`this array has more than ${withCommas(LIMITS.arrayLength)} entries.`, "Use a shorter one.");
}

export function newAggregate(
  machine: Machine,
  kind: Aggregate["kind"],
  entries: Iterable<readonly [Key, Value]>,
): Aggregate {
  const born = machine.clock++;
  const cells = new Map<Key, Cell>();
  for (const [key, value] of entries) cells.set(key, { value, born, name: typeof key === "string" ? key : undefined });
  machine.spend(cells.size + 2);
  if (kind === "list") cells.set("length", { value: cells.size, born, name: undefined, isLength: true });
  return { kind, cells, born, twins: new Set(), isOriginal: machine.atTopLevel };
}

export function newList(machine: Machine, items: readonly Value[]): Aggregate {
  checkLength(machine, items.length);
  const list = newAggregate(machine, "list", items.entries());
  (list.cells.get("length") as Cell).isNew = true;
  return list;
}

/** What is stored under a key, which may be unknown. */
export function peek(machine: Machine, { cells }: Aggregate, key: Key): Value {
  const cell = cells.get(key);
  return cell ? machine.get(cell) : HOLE;
}

function isSameKeys(a: readonly Key[], b: readonly Key[]): boolean {
  const keys = new Set(a);
  return a.length === b.length && b.every((key) => keys.has(key));
}

/** The keys that all of the lists have, if they agree. */
export function commonKeys(lists: readonly (readonly Key[] | Unknown)[]): readonly Key[] | Unknown {
  const [first = []] = lists;
  for (const keys of lists) {
    if ("kind" in keys) return keys;
    if ("kind" in first || !isSameKeys(first, keys)) return UNEVEN;
  }
  return first;
}

export function lengthOf(machine: Machine, list: Reference): number | Unknown {
  const lengths = optionsOf(list).map((option) => peek(machine, option, "length"));
  machine.spend(lengths.length - 1);
  const [first] = lengths;
  if (typeof first === "number" && lengths.every((length) => length === first)) return first;
  return lengths.find((length) => is(length, "unknown")) ?? UNEVEN;
}

export function knownLength(machine: Machine, list: Reference): number {
  return machine.known(lengthOf(machine, list)) as number;
}

/** The indexes of an array, or all that an object stores: what a copy of it needs. */
export function keysOf(machine: Machine, reference: Reference): readonly Key[] | Unknown {
  const options = optionsOf(reference);
  machine.spend(options.length * (options[0]?.cells.size ?? 0));
  if (options[0]?.kind === "object") {
    const lists = options.map((option) => storedKeys(machine, option));
    if (machine.isExtended) for (const keys of lists) if (!("kind" in keys)) noteCopied(machine, keys);
    return commonKeys(lists);
  }
  const length = lengthOf(machine, reference);
  return typeof length === "number" ? Array.from({ length }, (_, index) => index) : length;
}

export function frozenBy(machine: Machine, aggregate: Aggregate): Reason | undefined {
  const lock = aggregate.lock && machine.get(aggregate.lock);
  return (
    aggregate.frozen ??
    (aggregate.born < machine.sealed && !isFilling(machine) ? TOP_LEVEL : is(lock, "unknown") ? lock : undefined)
  );
}

/** All that may be, at run time, what the reference names. */
export function aliasesOf(machine: Machine, reference: Reference): Set<Aggregate> {
  const aliases = new Set(optionsOf(reference).flatMap((option) => [option, ...option.twins]));
  machine.spend(aliases.size);
  return aliases;
}

/** Records that the two may be one. It does not matter if neither can change. */
export function link(machine: Machine, a: Aggregate, b: Aggregate): void {
  if (a === b || a.twins.has(b) || (frozenBy(machine, a) && frozenBy(machine, b))) return;
  machine.spend(4);
  a.twins.add(b);
  b.twins.add(a);
  machine.onRollback(() => {
    a.twins.delete(b);
    b.twins.delete(a);
  });
}

/** Freezes it on this path, and in the iterations that follow. */
export function lock(machine: Machine, aggregate: Aggregate, reason: Reason): void {
  if (frozenBy(machine, aggregate)) return;
  aggregate.lock ??= { value: false, born: aggregate.born, name: undefined };
  machine.set(aggregate.lock, { ...reason, kind: "unknown" });
}

/** Freezes all that the reference may name. Copies are made after their paths have been undone, and must be frozen too. */
export function freezeForGood(machine: Machine, reference: Reference, reason: Reason): void {
  for (const one of aliasesOf(machine, reference)) {
    if (frozenBy(machine, one)) continue;
    lock(machine, one, reason);
    one.frozen = reason;
    machine.onRollback(() => Object.assign(one, { frozen: undefined }));
  }
}

export function checkChangeable(machine: Machine, aggregate: Aggregate): void {
  const frozen = frozenBy(machine, aggregate);
  const reason = frozen === TOP_LEVEL && machine.isExtended ? changesTopLevel(aggregate.name) : frozen;
  reason?.remedy?.();
  if (reason) machine.refuse(reason.problem, reason.hint);
}

/** Changes one entry. The same entry of each twin is unknown from then on. */
export function poke(machine: Machine, aggregate: Aggregate, key: Key, value: Value): void {
  checkChangeable(machine, aggregate);
  machine.spend(1 + aggregate.twins.size);
  const cell = aggregate.cells.get(key) ?? { value: HOLE, born: aggregate.born, name: undefined };
  aggregate.cells.set(key, cell);
  machine.set(cell, value);
  for (const twin of aggregate.twins) {
    const other = twin.cells.get(key);
    if (other) machine.set(other, STALE);
  }
}
