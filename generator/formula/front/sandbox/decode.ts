import { at } from "../../../ir/at.js";
import type { Sites } from "./instrument.js";
import type { Coded, CodedThing, Heap } from "./protocol.js";
import type { Datum, SavedFunction, Thing, Variable } from "./snapshot.js";

const KEYWORDS: Readonly<Record<string, Datum>> = { undefined, null: null, true: true, false: false };

function primitive(coded: string): Datum {
  const [letter, text] = [coded[0], coded.slice(1)];
  if (letter === "b" || letter === "m") return BigInt(`0x${text}`) * (letter === "m" ? -1n : 1n);
  return letter === "s" ? text : letter === "n" ? Number(text) : KEYWORDS[text];
}

/** The graph that a heap spells out: the value of each export, and every function in it. */
export function decodeHeap(heap: Heap, sites: Sites): { exports: Map<string, Datum>; functions: SavedFunction[] } {
  const things = heap.things.map(({ kind, plain }) => ({ kind, ...plain }) as Thing);
  const datum = (coded: Coded): Datum => (typeof coded === "number" ? at(things, coded) : primitive(coded));
  const data = (values: CodedThing["values"] = {}): object =>
    Object.fromEntries(Object.entries(values).map(([key, coded]) => [key, datum(coded)]));
  const variables = heap.variables.map(([value, isConstant]): Variable => ({ value: datum(value), isConstant }));
  const list = (items: readonly (Coded | null)[]): Datum[] => {
    const made = new Array<Datum>(items.length);
    for (const [index, item] of items.entries()) if (item !== null) made[index] = datum(item);
    return made;
  };
  for (const [
    index,
    { kind, values, properties, privates, items, entries, site, variables: names },
  ] of heap.things.entries()) {
    Object.assign(
      at(things, index),
      data(values),
      properties && { properties: properties.map((one) => ({ ...one.plain, ...data(one.values) })) },
      privates && {
        privates: privates.map(([owner, name, value]) => ({ owner: datum(owner), name, value: datum(value) })),
      },
      items && { [kind === "bound" ? "args" : "items"]: list(items) },
      entries && { entries: entries.map((entry) => entry.map(datum)) },
      site !== undefined && { syntax: at(sites.nodes, site) },
      names && { variables: new Map(names.map(([name, place]) => [name, at(variables, place)])) },
    );
  }
  return {
    exports: new Map(heap.exports.map(([name, coded]) => [name, datum(coded)])),
    functions: things.filter((thing) => thing.kind === "function"),
  };
}
