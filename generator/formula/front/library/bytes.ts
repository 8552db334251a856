import { TYPED_ARRAYS, type TypedArrayName } from "../../program.js";
import { allocate, generate, isSequence, stockHere } from "../arrays/making.js";
import { isStoredHere, placeKey } from "../arrays/stock.js";
import type { Machine } from "../machine.js";
import { call } from "../syntax/calls.js";
import { newList } from "../values/heap.js";
import { itemsOf, readMember } from "../values/members.js";
import { describe, is, isList, isNumber, type Native, type Value } from "../values/value.js";

/** A list of constants stays one, unless something changes it. */
function made(machine: Machine, type: TypedArrayName, source: Value, callback?: Value): Value {
  const items = isList(source) && callback === undefined ? itemsOf(machine, source) : undefined;
  if (type !== "Uint8Array" && type !== "Int8Array") machine.needsExtended();
  if (items?.every((item) => typeof item === "number") && !isStoredHere(machine))
    return { kind: "bytes", type, entries: [...new globalThis[type](items)], place: placeKey(machine) };
  machine.needsExtended();
  const isCounted = is(source, "object") && source.cells.size === 1;
  if (!isSequence(source) && !isCounted)
    return machine.refuse(`${type} cannot be made from ${describe(source)} here.`, "Give it a length or an array.");
  return generate(machine, stockHere(machine, type), readMember(machine, source, "length"), (index) => {
    const item = isCounted ? undefined : readMember(machine, source, index);
    return callback === undefined ? item : call(machine, callback, [item, index]);
  });
}

function constructorOf(type: TypedArrayName): Native {
  const member = (name: string, call: NonNullable<Native["call"]>): [string, Native] => [
    name,
    { kind: "native", name: `${type}.${name}`, call },
  ];
  const construct = (machine: Machine, args: readonly Value[]): Value => {
    const [source = 0] = args;
    if (args.length > 1) machine.refuse(`a new ${type} cannot share a buffer here.`, "Give it a length or an array.");
    return isNumber(source) ? allocate(machine, stockHere(machine, type), source) : made(machine, type, source);
  };
  const members = new Map([
    member("from", (machine, args) => {
      if (args.length > 1) machine.needsExtended();
      return made(machine, type, args[0], args[1]);
    }),
    member("of", (machine, items) => made(machine, type, newList(machine, items))),
  ]);
  return { kind: "native", name: type, construct, members };
}

export const TYPED_CONSTRUCTORS: readonly Native[] = TYPED_ARRAYS.map(constructorOf);
