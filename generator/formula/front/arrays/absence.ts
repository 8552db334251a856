/** An index out of range is an error, unless the source goes on to ask whether the entry is there. */
import type { Machine } from "../machine.js";
import { lengthOf } from "../values/heap.js";
import { isConstant, isList, isNumber, type Value } from "../values/value.js";
import { entryOrNothing } from "./access.js";
import { isSequence } from "./making.js";
import { placeKey } from "./stock.js";

const places = new WeakMap<object, string>();

/** `holder[key]`, which `read` gives where it has to be there. */
export function entryAsUsed(machine: Machine, holder: Value, key: Value, read: () => Value): Value {
  if (!isSequence(holder) || !isNumber(key)) return read();
  const length = isList(holder) ? lengthOf(machine, holder) : undefined;
  if (typeof length === "number" && (typeof key === "number" || (key.node.low >= 0 && key.node.high < length)))
    return read();
  const place = placeKey(machine);
  if (machine.lessons.doubted.has(place)) return entryOrNothing(machine, holder, key);
  const value = read();
  if (!isConstant(value)) places.set(value, place);
  return value;
}

/** Comes before any test that `undefined` would answer differently. */
export function doubt({ lessons }: Machine, value: Value): void {
  const place = isConstant(value) ? undefined : places.get(value);
  if (place === undefined || lessons.doubted.has(place)) return;
  lessons.doubted.add(place);
  lessons.isStale = true;
}
