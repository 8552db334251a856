/** The methods of arrays that search, sort or make strings. The others are in `arrays.ts`. */
import { range } from "../../../ir/at.js";
import { chooseOrBranch } from "../flow/paths.js";
import type { Machine } from "../machine.js";
import { call } from "../syntax/calls.js";
import { concatenate, RUN_TIME_TEXT, toText } from "../values/coercion.js";
import { orRefusal } from "../values/constants.js";
import { HOLE, knownLength, newList, peek } from "../values/heap.js";
import { itemsOf, readMember } from "../values/members.js";
import { truth } from "../values/operators.js";
import { getProperty, setProperty } from "../values/properties.js";
import { strictlyEqual } from "../values/relations.js";
import { arrayTypeOf, isObject } from "../values/types.js";
import { is, isConstant, isList, type Reference, type Value } from "../values/value.js";
import { callMethod, unrolledOrLoop } from "./arrays.js";
import { bound, spread } from "./calling.js";
import { type BuiltIn, type BuiltIns, computing } from "./dispatch.js";
import { wellKnown } from "./intrinsics.js";
import { isSequence, iterable } from "./iterators.js";

type Method = (machine: Machine, array: Value, args: readonly Value[], length: number) => Value;

/** The lists that stand for `arguments`, which are no arrays. */
export const ARGUMENT_LISTS = new WeakSet<object>();

function constants(machine: Machine, values: readonly Value[]): number[] {
  if (values.every(isConstant)) return values as number[];
  return machine.refuse("this must be known at build time.", "Use a loop that indexes the array.");
}

/** What `found` makes of the first of the indexes that passes the test, or else `none`. */
function search(
  machine: Machine,
  indexes: readonly number[],
  attempt: (index: number) => readonly [Value, Value],
  none: Value,
): Value {
  for (const [position, index] of indexes.entries()) {
    const [passes, found] = attempt(index);
    const test = truth(machine, passes);
    const rest = (): Value =>
      machine.nested(machine.now.site, () => search(machine, indexes.slice(position + 1), attempt, none));
    if (test !== false) return chooseOrBranch(machine, test, () => found, rest);
  }
  return none;
}

function finder(isLast: boolean, givesIndex: boolean): Method {
  return (machine, array, [callback], length) => {
    const attempt = (index: number): [Value, Value] => {
      const item = getProperty(machine, array, index);
      return [call(machine, callback, [item, index, array]), givesIndex ? index : item];
    };
    return search(machine, isLast ? range(length).reverse() : range(length), attempt, givesIndex ? -1 : undefined);
  };
}

function locator(name: "includes" | "indexOf" | "lastIndexOf"): Method {
  return (machine, array, [wanted, ...start], length) => {
    const from = constants(machine, start) as [];
    const first = orRefusal(machine, () =>
      new Array(length).fill(0)[name === "lastIndexOf" ? name : "indexOf"](0, ...from),
    );
    const indexes = name === "lastIndexOf" ? range(first + 1).reverse() : first < 0 ? [] : range(length).slice(first);
    const attempt = (index: number): [Value, Value] => {
      const item = readMember(machine, array, index);
      const areBothNaN = name === "includes" && Number.isNaN(item) && Number.isNaN(wanted);
      return [areBothNaN || strictlyEqual(machine, item, wanted), name === "includes" || index];
    };
    return search(machine, indexes, attempt, name === "includes" ? false : -1);
  };
}

function join(machine: Machine, array: Value, [separator = ","]: readonly Value[]): Value {
  const parts = spread(machine, array).flatMap((item) => [separator, item ?? ""]);
  return concatenate(
    machine,
    parts.slice(1).map((part) => machine.nested(machine.now.site, () => toText(machine, part))),
  );
}

function store(machine: Machine, array: Value, items: readonly Value[]): Value {
  if (items.length !== readMember(machine, array, "length")) setProperty(machine, array, "length", items.length);
  for (const [index, item] of items.entries()) setProperty(machine, array, index, item);
  return array;
}

function sorted(machine: Machine, array: Value, [compare]: readonly Value[]): Value[] {
  const items = itemsOf(machine, array);
  if (compare === undefined) return constants(machine, items).sort();
  return items.sort((a, b) => Number(constants(machine, [call(machine, compare, [a, b])])[0]));
}

function flatten(machine: Machine, items: readonly Value[], depth: number): Value[] {
  const inner = (item: Value): Value[] =>
    machine.nested(machine.now.site, () => flatten(machine, itemsOf(machine, item), depth - 1));
  return items.flatMap((item) => (depth >= 1 && arrayTypeOf(item) === "Array" ? inner(item) : [item]));
}

/** A method that only moves entries about is JavaScript's own, once its first arguments are constants. */
function moving(name: "copyWithin" | "splice" | "toReversed" | "toSpliced" | "with", positions: number): Method {
  return (machine, array, args) => {
    constants(machine, args.slice(0, positions));
    const items = itemsOf(machine, array);
    const result: Value[] = orRefusal(machine, () => Reflect.apply(items[name], items, args));
    if (name === "copyWithin" || name === "splice") store(machine, array, items);
    return result === items ? array : newList(machine, result);
  };
}

const FOR_ALL: Record<string, Method> = {
  find: finder(false, false),
  findIndex: finder(false, true),
  findLast: finder(true, false),
  findLastIndex: finder(true, true),
  includes: locator("includes"),
  indexOf: locator("indexOf"),
  join,
  lastIndexOf: locator("lastIndexOf"),
  toString: (machine: Machine, array: Value) => join(machine, array, []),
};

const FOR_LISTS: Record<string, Method> = {
  copyWithin: moving("copyWithin", 3),
  flat: (machine, array, [depth = 1]) =>
    newList(machine, flatten(machine, itemsOf(machine, array), Number(constants(machine, [depth])[0]))),
  flatMap: (machine, array, args) =>
    newList(machine, flatten(machine, itemsOf(machine, arrayMethod(machine, array, "map", args)), 1)),
  sort: (machine, array, args) => store(machine, array, sorted(machine, array, args)),
  splice: moving("splice", 2),
  toReversed: moving("toReversed", 0),
  toSorted: (machine, array, args) => newList(machine, sorted(machine, array, args)),
  toSpliced: moving("toSpliced", 2),
  with: moving("with", 1),
};

const TAKES_THIS = /^(every|filter|find|flatMap|forEach|map|some)/;

function withThis(callback: Value, self: Value): Value {
  return self === undefined
    ? callback
    : bound(
        () => callback,
        () => self,
        () => [],
      );
}

export function arrayMethod(machine: Machine, array: Value, name: string, given: readonly Value[]): Value {
  const args = TAKES_THIS.test(name) ? [withThis(given[0], given[1])] : given;
  const length = readMember(machine, array, "length");
  const tables = isList(array) ? [FOR_ALL, FOR_LISTS] : [FOR_ALL];
  const method = tables.find((table) => Object.hasOwn(table, name))?.[name];
  return unrolledOrLoop(machine, array as Reference, name, args, () => {
    if (method && typeof length === "number") return method(machine, array, args, length);
    return name === "join" || name === "toString" ? RUN_TIME_TEXT : callMethod(machine, array as Reference, name, args);
  });
}

/** What a spread sees in a value. A gap in an array is `undefined` there. */
export function withoutGaps(machine: Machine, source: Value): Value {
  const list = iterable(machine, source);
  if (!machine.isExtended || !is(list, "list")) return list;
  const hasGap = range(knownLength(machine, list)).some((index) => peek(machine, list, index) === HOLE);
  return hasGap ? newList(machine, spread(machine, list)) : list;
}

export function arrayStatics(): BuiltIns {
  const from: BuiltIn = (machine, [source, callback, self]) => {
    const isPlain = !isSequence(machine, source) && isObject(machine, source);
    const isArrayLike = isPlain && !getProperty(machine, source, wellKnown(Symbol.iterator));
    const isCounted = isArrayLike && is(getProperty(machine, source, "length"), "number");
    const items = isCounted
      ? source
      : isArrayLike
        ? newList(machine, spread(machine, source))
        : withoutGaps(machine, source);
    return computing("Array.from")?.call?.(machine, [items, withThis(callback, self)]);
  };
  return {
    "Array.from": from,
    "Array.isArray": (_, [value]) => arrayTypeOf(value) === "Array" && !ARGUMENT_LISTS.has(value as object),
    "ArrayBuffer.isView": (_, [value]) => (arrayTypeOf(value) ?? "Array") !== "Array",
  };
}
