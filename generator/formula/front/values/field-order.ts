import type { Machine } from "../machine.js";
import type { Key } from "./value.js";

/**
 * Paths may meet with `{ x, y }` on one and `{ y, x }` on another, and the copy that stands for both has only one order.
 * So fields that have been copied in two orders cannot also be listed.
 */
interface Ledger {
  readonly orders: Map<string, string>;
  readonly varying: Set<Key>;
  readonly listed: Set<Key>;
}

const ledgers = new WeakMap<Machine, Ledger>();

function ledgerOf(machine: Machine): Ledger {
  const ledger = ledgers.get(machine) ?? { orders: new Map(), varying: new Set(), listed: new Set() };
  ledgers.set(machine, ledger);
  return ledger;
}

function mark(machine: Machine, keys: readonly Key[], own: Set<Key>, other: Set<Key>): void {
  if (keys.filter((key) => other.has(key)).length > 1) {
    machine.refuse(
      `the order of the fields ${keys.join(", ")} may depend on a run-time value, and they are listed.`,
      "Write them in one order in every object, or read them by name.",
    );
  }
  for (const key of keys.filter((one) => !own.has(one))) {
    own.add(key);
    machine.onRollback(() => own.delete(key));
  }
}

export function noteUnordered(machine: Machine, keys: readonly Key[]): void {
  const { varying, listed } = ledgerOf(machine);
  mark(machine, keys, varying, listed);
}

export function noteCopied(machine: Machine, keys: readonly Key[]): void {
  const { orders } = ledgerOf(machine);
  const [names, order] = [JSON.stringify(keys.toSorted()), JSON.stringify(keys)];
  if (!orders.has(names)) orders.set(names, order);
  if (orders.get(names) !== order) noteUnordered(machine, keys);
}

export function noteListed(machine: Machine, keys: readonly Key[]): void {
  const { varying, listed } = ledgerOf(machine);
  mark(machine, keys, listed, varying);
}
