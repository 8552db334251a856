import { meetInBox } from "../arrays/boxes.js";
import { asStored, isSequence, stockFor } from "../arrays/making.js";
import type { Int } from "../graph.js";
import type { Machine } from "../machine.js";
import { chosen } from "./choices.js";
import { bothWays, DESCENT, exactOf, makeExact } from "./exacts.js";
import { peek } from "./heap.js";
import { makeInt, operate, selectInt, toInt } from "./integers.js";
import { hull } from "./intervals.js";
import { makeTerm, natureOf } from "./residues.js";
import { mismatch, scalarsOf } from "./scalars.js";
import { is, isList, isReference, type Key, optionsOf, type Reference, type Value } from "./value.js";

export function isAt(machine: Machine, index: Int, position: number): Int {
  return operate(machine, "===", index, toInt(machine, position));
}

function pickInt(machine: Machine, items: readonly Int[], index: Int, table: string | undefined): Int {
  if (items.every(({ op }) => op === "literal")) {
    return makeInt(machine, { op: "entry", entries: items.map(({ low }) => low), index, table }, hull(items));
  }
  return items.reduce((chosen, item, position) => selectInt(machine, isAt(machine, index, position), chosen, item));
}

/** One view of all that the references may name. Each of them that is a view brings an index of its own. */
function pickReference(
  machine: Machine,
  references: readonly Reference[],
  index: Int,
  name: string | undefined,
): Value {
  const options = references.flatMap(optionsOf);
  machine.spend(options.length);
  if (references.every(({ kind }) => kind !== "view")) return { kind: "view", options, index, name };
  let start = 0;
  const positions = references.map((reference) => {
    const first = toInt(machine, start);
    start += optionsOf(reference).length;
    return reference.kind === "view" ? operate(machine, "+", first, reference.index) : first;
  });
  return { kind: "view", options, index: pickInt(machine, positions, index, undefined), name };
}

/** `values[index]`, for an index that is known to be in range. */
export function pick(machine: Machine, values: readonly Value[], index: Int, table: string | undefined): Value {
  machine.spend(values.length);
  const [first] = values;
  if (values.every((value) => Object.is(value, first))) return first;
  if (values.every(isReference) && values.every((value) => isList(value) === isList(first))) {
    return pickReference(machine, values, index, table);
  }
  if (meetInBox(values) || (values.some((value) => is(value, "array")) && values.every(isSequence))) {
    const stock = stockFor(machine, values);
    const arrays = values.map((value) => asStored(machine, value, stock));
    const handle = pickInt(
      machine,
      arrays.map((array) => array.handle),
      index,
      table,
    );
    return { kind: "array", stock, handle, frozen: arrays.find(({ frozen }) => frozen)?.frozen };
  }
  const scalars = scalarsOf(machine, values);
  if (!scalars)
    return (
      chosen(machine, values, (on) =>
        pickInt(
          machine,
          values.map((_, position) => on(position)),
          index,
          undefined,
        ),
      ) ?? mismatch(values)
    );
  if (scalars.kind !== "residue") return { kind: scalars.kind, node: pickInt(machine, scalars.items, index, table) };
  const { items } = scalars;
  const { range, descent } = natureOf(items);
  return bothWays(
    machine,
    { range, descent: descent === 0 ? DESCENT.reduction : descent },
    () => makeTerm(machine, { op: "pick", entries: items.map(({ node }) => node), index, table }),
    () => makeExact(machine, { op: "pick", entries: items.map(exactOf), index }),
  );
}

/** What is stored under a key of an array, an object or a view. It may be unknown. */
export function peekThrough(machine: Machine, reference: Reference, key: Key): Value {
  if (reference.kind !== "view") return peek(machine, reference, key);
  const values = reference.options.map((option) => peek(machine, option, key));
  return pick(machine, values, reference.index, reference.name);
}
