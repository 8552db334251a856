import type { Machine } from "../machine.js";
import { orRefusal, sized } from "../values/constants.js";
import { newList } from "../values/heap.js";
import { is, isConstant, type Value } from "../values/value.js";

const STRING_METHODS = ["padStart", "slice", "split"];

/** A method of a constant, such as the `toString(2)` that gives the bits of an exponent. JavaScript's own does it. */
export function callOnConstant(
  machine: Machine,
  holder: bigint | number | string,
  name: string,
  args: readonly Value[],
): Value {
  const available = typeof holder === "string" ? STRING_METHODS : ["toString"];
  if (!available.includes(name)) {
    machine.refuse(
      `\`${name}\` of a ${typeof holder} is not part of the formula language.`,
      `Use ${available.join(", ")}, or an operator.`,
    );
  }
  if (!args.every(isConstant)) machine.refuse("a string must be known at build time.", "Build it outside the formula.");
  if (name === "padStart") machine.spend(Math.max(Number(args[0]) || 0, 0));
  const result = orRefusal(machine, (): string | string[] =>
    Reflect.apply(Reflect.get(Object(holder), name), holder, args),
  );
  return typeof result === "string" ? sized(machine, result) : newList(machine, result);
}

/** What `for…of`, a spread and `Array.from` see in a value: a string or constant bytes are a list. */
export function iterable(machine: Machine, value: Value): Value {
  if (is(value, "bytes") && "entries" in value) return newList(machine, value.entries);
  return typeof value === "string" ? newList(machine, [...value]) : value;
}
