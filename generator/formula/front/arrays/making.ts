import { ts } from "ts-morph";
import { range } from "../../../ir/at.js";
import { repeat } from "../flow/loops.js";
import type { Machine } from "../machine.js";
import { frozenBy, HOLE, knownLength } from "../values/heap.js";
import { makeInt, toInt } from "../values/integers.js";
import { INT32 } from "../values/intervals.js";
import { CHANGES_ARGUMENT, readMember } from "../values/members.js";
import { peekThrough } from "../values/picks.js";
import { arrayTypeOf } from "../values/types.js";
import {
  type Bytes,
  describe,
  is,
  isList,
  isNumber,
  isReference,
  optionsOf,
  type Reference,
  type Value,
} from "../values/value.js";
import { boxOf, moveToBox } from "./boxes.js";
import { writeEntry } from "./entries.js";
import { allowHoles, mergeStocks } from "./forms.js";
import { type ArrayType, placeKey, type Stock, type StoredArray, stockAt, storeAll, storePlaces } from "./stock.js";

/** Whatever has a length and entries. */
export type Sequence = Reference | Bytes | StoredArray;

export function isSequence(value: Value): value is Sequence {
  return arrayTypeOf(value) !== undefined;
}

export function typeOfSequence(sequence: Sequence): ArrayType {
  return arrayTypeOf(sequence) as ArrayType;
}

export function stockHere(machine: Machine, type: ArrayType = "Array"): Stock {
  return stockAt(machine, placeKey(machine), type);
}

/** The stock that arrays which meet are all to have. */
export function stockFor(machine: Machine, values: readonly Value[]): Stock {
  const stocks = values.flatMap((value) => (is(value, "array") ? value.stock : []));
  const type = typeOfSequence(values[0] as Sequence);
  return stocks[0] ?? stockAt(machine, `${placeKey(machine)} met`, type);
}

/** Its entries are zero: the caller fills them all, or allows holes. */
export function allocate(machine: Machine, stock: Stock, length: Value): StoredArray {
  machine.needsExtended();
  if (machine.atTopLevel)
    machine.refuse("this array cannot be made at the top level.", "Use a plain array of a known length.");
  if (!isNumber(length)) machine.refuse(`the length of an array cannot be ${describe(length)}.`, "Give it a number.");
  const count = toInt(machine, length);
  if (count.op !== "literal") machine.needsBranch();
  machine.now.arrays++;
  const operation = { op: "apply", primitive: "newArray", operands: [count], owner: stock.root } as const;
  return { kind: "array", stock, handle: makeInt(machine, operation, INT32, count.low < 0) };
}

export function generate(machine: Machine, stock: Stock, length: Value, entry: (index: Value) => Value): StoredArray {
  const array = allocate(machine, stock, length);
  repeat(machine, 0, length, (index) =>
    writeEntry(machine, array, toInt(machine, index as number), entry(index), true),
  );
  return array;
}

/** Whether the expression is the `a` of `a.fill(x)`. */
function isFilled({ parent }: ts.Node): boolean {
  if (ts.isParenthesizedExpression(parent) || ts.isAsExpression(parent)) return isFilled(parent);
  const call = ts.isPropertyAccessExpression(parent) && parent.name.text === "fill" ? parent.parent : undefined;
  return call !== undefined && ts.isCallExpression(call) && call.expression === parent && call.arguments.length === 1;
}

/** `new Array(length)`. */
export function withHoles(machine: Machine, length: Value): StoredArray {
  const stock = stockHere(machine);
  if (!isFilled(machine.now.site)) allowHoles(machine, stock);
  return allocate(machine, stock, length);
}

function copyOfList(machine: Machine, list: Reference, stock: Stock): StoredArray {
  const length = knownLength(machine, list);
  const array = allocate(machine, stock, length);
  stock.root.startsEmpty ||= length === 0;
  for (const index of range(length)) {
    const value = peekThrough(machine, list, index);
    if (value === HOLE) allowHoles(machine, stock);
    else writeEntry(machine, array, toInt(machine, index), machine.known(value), true);
  }
  return array;
}

/** What an expression gives for an array or object that it has just made: that, or one in memory if its place needs it. */
export function placed(machine: Machine, value: Value, since: number): Value {
  if (is(value, "object") && value.isOriginal && value.born >= since && machine.isExtended && !machine.atTopLevel) {
    const { site } = machine.now;
    if (value.place || !(ts.isObjectLiteralExpression(site) || ts.isNewExpression(site))) return value;
    value.place = placeKey(machine);
    return machine.lessons.stored.has(value.place) ? moveToBox(machine, value, stockHere(machine, "Object")) : value;
  }
  const length = is(value, "list") && machine.isExtended ? value.cells.get("length") : undefined;
  if (!length?.isNew || machine.atTopLevel || length.born < machine.sealed) return value;
  length.isNew = false;
  const { site } = machine.now;
  if (length.born < since || !(ts.isArrayLiteralExpression(site) || ts.isCallOrNewExpression(site))) return value;
  length.place = placeKey(machine);
  return machine.lessons.stored.has(length.place) ? copyOfList(machine, value as Reference, stockHere(machine)) : value;
}

/** The array, as one of the stock. What can never change is copied, and anything else has to be made in memory. */
export function asStored(machine: Machine, value: Value, stock: Stock): StoredArray {
  if (is(value, "array")) {
    mergeStocks(machine, stock, value.stock);
    return value;
  }
  if (is(value, "bytes") && typeOfSequence(value) === stock.type) {
    if ("entries" in value) storePlaces(machine, [value.place]);
    const copy = generate(machine, stock, readMember(machine, value, "length"), (index) =>
      readMember(machine, value, index),
    );
    return { ...copy, frozen: CHANGES_ARGUMENT };
  }
  if (isReference(value) && stock.type === (isList(value) ? "Array" : "Object")) {
    storeAll(machine, [value]);
    const reasons = optionsOf(value).map((option) => frozenBy(machine, option));
    for (const reason of reasons) reason?.remedy?.();
    if (reasons.every(Boolean))
      return { ...(isList(value) ? copyOfList : boxOf)(machine, value, stock), frozen: reasons[0] };
  }
  return machine.refuse(
    `${describe(value)} cannot take the place of ${stock.type === "Object" ? "an object that an array shares" : "an array of run-time length"}.`,
    "Give them one type. If nothing else changes this one, use a copy: [...array] or { ...object }.",
  );
}
