import { generate, stockHere } from "../arrays/making.js";
import type { Machine } from "../machine.js";
import { call } from "../syntax/calls.js";
import { checkLength, newAggregate, newList } from "../values/heap.js";
import { present } from "../values/maybe.js";
import { truth } from "../values/operators.js";
import { getProperty } from "../values/properties.js";
import { defineField, emptyObject, HIDDEN } from "../values/structure.js";
import { arrayTypeOf, isObject } from "../values/types.js";
import { describe, is, type Native, type Value } from "../values/value.js";
import { digitsOf } from "./digits.js";
import type { BuiltIn, BuiltIns } from "./dispatch.js";
import { wellKnown } from "./intrinsics.js";
import { iterable as listIn } from "./strings.js";

type Step = { readonly value: Value } | undefined;

function unknownCount(machine: Machine): never {
  return machine.refuse(
    "how far this iterator goes is known only at run time.",
    "Go through the array itself with for…of, or count with an index.",
  );
}

/** An iterator whose steps are counted at build time. */
export function newIterator(machine: Machine, stepAt: (index: number) => Step): Value {
  const [iterator, position] = [emptyObject(machine, undefined), machine.cell(0)];
  const next = (): Value => {
    const index = position.value;
    if (typeof index !== "number") return unknownCount(machine);
    const step = index < 0 ? undefined : stepAt(index);
    machine.set(position, step ? index + 1 : -1);
    return newAggregate(machine, "object", Object.entries({ value: step?.value, done: !step }));
  };
  const method = (run: NonNullable<Native["call"]>): Native => ({
    kind: "native",
    name: "an iterator's method",
    call: run,
  });
  defineField(machine, iterator, "next", method(next), HIDDEN);
  defineField(
    machine,
    iterator,
    wellKnown(Symbol.iterator).key,
    method((_, __, self) => self),
    HIDDEN,
  );
  return iterator;
}

/** Whether going through the value runs no code of the source's. */
export function isSequence(machine: Machine, value: Value): boolean {
  return !machine.isExtended || typeof value === "string" || arrayTypeOf(value) !== undefined;
}

/** Starts to go through a value by its `Symbol.iterator`, and gives the function that takes a step. */
export function stepsOf(machine: Machine, value: Value): () => Step {
  const start = isObject(machine, value) && getProperty(machine, value, wellKnown(Symbol.iterator));
  if (!start) machine.refuse(`${describe(value)} cannot be gone through.`, "Use an array.");
  const iterator = call(machine, start, [], value);
  if (getProperty(machine, iterator, "return") !== undefined)
    machine.refuse("an iterator with a `return` method is not part of the formula language.", "Use an array.");
  const next = getProperty(machine, iterator, "next");
  return () => {
    const result = call(machine, next, [], iterator);
    const isDone = truth(machine, getProperty(machine, result, "done"));
    if (typeof isDone !== "boolean") return unknownCount(machine);
    return isDone ? undefined : { value: getProperty(machine, result, "value") };
  };
}

/** What a spread sees in a value, as an array. An iterator takes at most `count` steps. */
export function iterable(machine: Machine, value: Value, count = Infinity): Value {
  if (is(value, "text") && value.bits) return digitsOf(machine, value.bits);
  if (is(value, "maybe")) return iterable(machine, present(machine, value), count);
  if (isSequence(machine, value)) return listIn(machine, value);
  const [step, items]: [() => Step, Value[]] = [stepsOf(machine, value), []];
  while (items.length < count) {
    const next = step();
    if (!next) break;
    checkLength(machine, items.push(next.value));
  }
  return newList(machine, items);
}

export function iteratorBuiltIns(): BuiltIns {
  const listing =
    (item: (machine: Machine, array: Value, index: number) => Value): BuiltIn =>
    (machine, _, self) => {
      const array = typeof self === "string" ? listIn(machine, self) : self;
      return newIterator(machine, (index) => {
        const length = getProperty(machine, array, "length");
        if (is(length, "number")) unknownCount(machine);
        return index < Number(length) ? { value: item(machine, array, index) } : undefined;
      });
    };
  const methods = {
    entries: listing((machine, array, index) => newList(machine, [index, getProperty(machine, array, index)])),
    keys(machine: Machine, args: readonly Value[], self: Value): Value {
      const length = getProperty(machine, self, "length");
      // An array of them serves wherever an iterator can be used here.
      if (is(length, "number")) return generate(machine, stockHere(machine), length, (index) => index);
      return listing((_, __, index) => index)(machine, args, self);
    },
    values: listing(getProperty),
  };
  const paths = ["Array", "TypedArray"].flatMap((type) =>
    Object.entries(methods).map(([name, run]) => [`${type}.prototype.${name}`, run]),
  );
  return Object.fromEntries(paths);
}
