/** Values that are `null` or `undefined` on some paths only, such as a bucket that may be empty. */
import { at } from "../../../ir/at.js";
import { either } from "../flow/paths.js";
import { raiseBuiltIn } from "../flow/throws.js";
import type { Int } from "../graph.js";
import type { Machine } from "../machine.js";
import { keysOf, newAggregate } from "./heap.js";
import { toInt } from "./integers.js";
import { peekThrough } from "./picks.js";
import { is, isBigInt, isBoolean, isNumber, isReference, optionsOf, unknown, type Value } from "./value.js";

/** "either" is `null` on one path and `undefined` on another. */
export type Absent = null | undefined | "either";

export interface Maybe {
  readonly kind: "maybe";
  readonly present: Int;
  /** Where it is not present, this is harmless but has no meaning. */
  readonly value: Value;
  readonly absent: Absent;
  /** Whether a result may take it to be there, as it may an entry of an array or what the source marks with `!`. */
  readonly isAsserted?: boolean;
}

/** The value of what is never present. */
export const NOTHING = unknown("this is null or undefined.", "Test for that first.");

export const NULL_OR_UNDEFINED = unknown(
  "this is null on one path and undefined on another.",
  "Use the same one on every path, or test with == null.",
);

export function isAbsent(value: Value): value is null | undefined {
  return value === null || value === undefined;
}

export function mayBeAbsent(value: Value): value is null | undefined | Maybe {
  return isAbsent(value) || is(value, "maybe");
}

export function eitherAbsent(all: readonly Absent[]): Absent {
  return all.every((absent) => absent === all[0]) ? all[0] : "either";
}

export function absentOf(values: readonly Value[]): Absent {
  return eitherAbsent(values.filter(mayBeAbsent).map((value) => (isAbsent(value) ? value : value.absent)));
}

export function presenceOf(machine: Machine, value: Value): Int {
  return is(value, "maybe") ? value.present : toInt(machine, !isAbsent(value));
}

/** What it is where it is present. */
export function innerOf(value: Value): Value {
  return isAbsent(value) ? NOTHING : is(value, "maybe") ? value.value : value;
}

/** A value of the same type, to stand where there is none. */
export function blankOf(machine: Machine, value: Value): Value {
  if (isBigInt(value) || isNumber(value) || isBoolean(value)) return isBigInt(value) ? 0n : isNumber(value) ? 0 : false;
  if (is(value, "array")) return { ...value, handle: toInt(machine, 0) };
  if (is(value, "maybe")) return { ...value, present: toInt(machine, 0), value: blankOf(machine, value.value) };
  if (!isReference(value)) return value;
  const keys = keysOf(machine, value);
  if ("kind" in keys) return keys;
  const entries = machine.nested(machine.now.site, () =>
    keys.map((key) => [key, blankOf(machine, peekThrough(machine, value, key))] as const),
  );
  const { kind, isTuple } = at(optionsOf(value), 0);
  return Object.assign(newAggregate(machine, kind, entries), { isTuple });
}

/** What `use` gives, by a branch between the value and its absence. */
export function onEach(machine: Machine, given: Value, use: (value: Value) => Value): Value {
  const value = machine.known(given);
  if (!is(value, "maybe")) return use(value);
  const ifAbsent = (): Value => use(value.absent === "either" ? machine.known(NULL_OR_UNDEFINED) : value.absent);
  if (value.value === NOTHING) return ifAbsent();
  return either(machine, { kind: "boolean", node: value.present }, () => use(machine.known(value.value)), ifAbsent);
}

/** The value, for a use that throws in JavaScript where it is absent. */
export function present(machine: Machine, value: Value): Value {
  if (!is(value, "maybe")) return value;
  const known = machine.known(value);
  if (!mayBeAbsent(known)) return known;
  const what = value.absent === "either" ? "null or undefined" : String(value.absent);
  const fail = (): never => raiseBuiltIn(machine, "TypeError", `a value that is needed here is ${what}`);
  if (value.value === NOTHING || isAbsent(known)) return fail();
  return either(machine, { kind: "boolean", node: value.present }, () => value.value, fail);
}
