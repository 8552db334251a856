import { range } from "../../../ir/at.js";
import type { Sequence } from "../arrays/making.js";
import { LOOPS, Walk } from "../arrays/methods.js";
import { isStoredHere } from "../arrays/stock.js";
import { repeat } from "../flow/loops.js";
import { chooseOrBranch } from "../flow/paths.js";
import { raiseIf } from "../flow/throws.js";
import type { Machine } from "../machine.js";
import { Refusal } from "../refusal.js";
import { call, callable } from "../syntax/calls.js";
import { checkLength, knownLength, newList, poke } from "../values/heap.js";
import { itemsOf, readMember, writeMember } from "../values/members.js";
import { binary, type Truth, truth } from "../values/operators.js";
import { type Aggregate, describe, is, isList, type Reference, type Value } from "../values/value.js";
import { callScripted, SCRIPTED_METHODS } from "./scripted.js";

type Method = (machine: Machine, list: Reference, args: readonly Value[]) => Value;

function position(machine: Machine, value: Value): number | undefined {
  if (value === undefined || typeof value === "number") return value;
  return machine.refuse(
    "this position must be a number that is known at build time.",
    "Use a loop that indexes the array.",
  );
}

function resizable(machine: Machine, list: Reference): Aggregate {
  if (list.kind !== "view") return list;
  return machine.refuse("the length of an array that a run-time index chose cannot change.", "Make a new array.");
}

/** A method that rearranges the array, done by JavaScript's own on its entries. */
function inPlace(change: (items: Value[], args: readonly Value[]) => Value | Value[]): Method {
  return (machine, list, args) => {
    const items = itemsOf(machine, list);
    const { length } = items;
    const result = change(items, args);
    checkLength(machine, items.length);
    if (items.length !== length) poke(machine, resizable(machine, list), "length", items.length);
    for (const [index, item] of items.entries()) writeMember(machine, list, index, item);
    return Array.isArray(result) ? list : result;
  };
}

/** As in JavaScript, the length is read once, and each entry when its turn comes. */
function eachResult(machine: Machine, list: Reference, callback: Value): (() => Value)[] {
  const results = range(knownLength(machine, list));
  return results.map((index) => () => call(machine, callback, [readMember(machine, list, index), index, list]));
}

function quantifier(isEvery: boolean): Method {
  return (machine, list, [callback]) =>
    eachResult(machine, list, callback).reduce<Value>((soFar, result) => {
      const [next, settled] = [() => truth(machine, result()), () => !isEvery];
      return chooseOrBranch(machine, truth(machine, soFar), isEvery ? next : settled, isEvery ? settled : next);
    }, isEvery);
}

function filter(machine: Machine, list: Reference, [callback]: readonly Value[]): Value {
  const kept = range(knownLength(machine, list)).flatMap((index) => {
    const item = readMember(machine, list, index);
    const keeps = truth(machine, call(machine, callback, [item, index, list]));
    if (typeof keeps !== "boolean")
      machine.refuse("the length of this array depends on a run-time value.", "Use `map` with `?:`.");
    return keeps ? [item] : [];
  });
  return newList(machine, kept);
}

function concat(machine: Machine, parts: readonly Value[]): Value {
  return newList(
    machine,
    parts.flatMap((part) => (isList(part) ? itemsOf(machine, part) : [part])),
  );
}

const METHODS: Record<string, Method> = {
  at(machine, list, [index]) {
    const offset = position(machine, index) ?? 0;
    return readMember(machine, list, offset < 0 ? knownLength(machine, list) + offset : offset);
  },
  concat: (machine, list, args) => concat(machine, [list, ...args]),
  every: quantifier(true),
  fill(machine, list, [value, start, end]) {
    const indexes = range(knownLength(machine, list)).slice(position(machine, start), position(machine, end));
    for (const index of indexes) writeMember(machine, list, index, value);
    return list;
  },
  filter,
  flat: (machine, list, [depth = 1]) =>
    depth === 1
      ? concat(machine, itemsOf(machine, list))
      : machine.refuse("`flat` takes no depth here.", "Write .flat().flat()."),
  map: (machine, list, [callback]) =>
    newList(
      machine,
      eachResult(machine, list, callback).map((result) => result()),
    ),
  pop: inPlace((items) => items.pop()),
  push(machine, list, args) {
    for (const item of args) writeMember(machine, resizable(machine, list), knownLength(machine, list), item);
    return knownLength(machine, list);
  },
  reverse: inPlace((items) => items.reverse()),
  shift: inPlace((items) => items.shift()),
  slice: (machine, list, [start, end]) =>
    newList(machine, itemsOf(machine, list).slice(position(machine, start), position(machine, end))),
  some: quantifier(false),
  unshift: inPlace((items, args) => {
    for (const item of args.concat(items.splice(0))) items.push(item);
    return items.length;
  }),
};

/** `forEach`, `reduce` and `reduceRight`, which are loops: a long one stays rolled. */
function fold(machine: Machine, entries: Sequence, name: string, args: readonly Value[]): Value {
  const [callback, initial] = args;
  const length = readMember(machine, entries, "length");
  const indexOf = (step: Value): Value =>
    name === "reduceRight" ? binary(machine, "-", binary(machine, "-", length, 1), step) : step;
  const startsWithEntry = name !== "forEach" && args.length < 2;
  const walk = new Walk(machine, entries);
  if (startsWithEntry && machine.isExtended)
    raiseIf(
      machine,
      binary(machine, "===", length, 0) as Truth,
      "TypeError",
      "Reduce of empty array with no initial value",
    );
  const total = machine.cell(startsWithEntry ? walk.item(indexOf(0)) : initial);
  repeat(machine, startsWithEntry ? 1 : 0, length, (step) => {
    const index = indexOf(step);
    const rest = [walk.item(index), index, entries];
    if (name === "forEach") call(machine, callback, rest);
    else machine.set(total, call(machine, callback, [machine.known(total.value), ...rest]));
  });
  return name === "forEach" ? undefined : machine.known(total.value);
}

const FOLDS = ["forEach", "reduce", "reduceRight"];
const CALLERS = [
  ...FOLDS,
  "every",
  "filter",
  "find",
  "findIndex",
  "findLast",
  "findLastIndex",
  "flatMap",
  "map",
  "some",
];

export function callMethod(machine: Machine, holder: Sequence, name: string, args: readonly Value[]): Value {
  if (CALLERS.includes(name)) callable(machine, args[0]);
  if (FOLDS.includes(name)) return fold(machine, holder, name, args);
  const method = Object.hasOwn(METHODS, name) ? METHODS[name] : undefined;
  if (method && isList(holder)) return method(machine, holder, args);
  return machine.refuse(
    `\`${name}\` of ${describe(holder)} is not part of the formula language.`,
    `Write a loop, or use one of ${[...Object.keys(LOOPS), ...FOLDS].sort().join(", ")}.`,
  );
}

/** Without a function to compare by, an array is sorted as strings. */
function loopFor(name: string, args: readonly Value[]): (typeof LOOPS)[string] | undefined {
  if (Object.hasOwn(LOOPS, name)) return LOOPS[name];
  if (!SCRIPTED_METHODS.includes(name) || (/sort/i.test(name) && args[0] === undefined)) return undefined;
  return ({ machine, source }) => callScripted(machine, name, [source, ...args]);
}

/** A method, entry by entry if the length is known and that is not refused, and otherwise as a loop. */
export function unrolledOrLoop(
  machine: Machine,
  holder: Sequence,
  name: string,
  args: readonly Value[],
  unrolled: () => Value,
): Value {
  const loop = machine.atTopLevel ? undefined : loopFor(name, args);
  if (!loop) return unrolled();
  if (CALLERS.includes(name)) callable(machine, args[0]);
  if (/^(includes|indexOf)$/.test(name) && args.length > 1) return unrolled();
  const asLoop = (): Value => loop(new Walk(machine, holder), args);
  const joinsStored = name === "concat" && args.some((arg) => is(arg, "array") || is(arg, "maybe"));
  if (is(holder, "array") || joinsStored || (isStoredHere(machine) && isList(holder))) return asLoop();
  const first = machine.attempt(unrolled);
  if (!(first instanceof Refusal)) return first;
  const second = machine.attempt(asLoop);
  if (second instanceof Refusal) throw isList(holder) ? first : second;
  return second;
}
