import { range } from "../../../ir/at.js";
import type { Machine } from "../machine.js";
import { call, callable } from "../syntax/calls.js";
import { construct } from "../syntax/construct.js";
import { RUN_TIME_TEXT } from "../values/coercion.js";
import { checkLength } from "../values/heap.js";
import { getProperty } from "../values/properties.js";
import { INTERNAL, type Native, type SymbolValue, type Value } from "../values/value.js";
import type { BuiltIns } from "./dispatch.js";

export function bound(target: () => Value, self: () => Value, first: () => readonly Value[]): Native {
  const native: Native = {
    kind: "native",
    name: "bound function",
    call: (machine, args) =>
      machine.nested(machine.now.site, () => call(machine, target(), [...first(), ...args], self())),
    construct: (machine, args, newTarget) =>
      construct(machine, target(), [...first(), ...args], newTarget === native ? undefined : newTarget),
  };
  return native;
}

/** The entries of an array, or of an object that has a `length`. */
export function spread(machine: Machine, list: Value): Value[] {
  const length = list === undefined || list === null ? 0 : (getProperty(machine, list, "length") ?? 0);
  if (typeof length !== "number" || length >>> 0 !== length)
    return machine.refuse("the length of this array must be known at build time.", "Pass the array itself.");
  checkLength(machine, length);
  return range(length).map((index) => getProperty(machine, list, index));
}

export function registeredSymbol(description: Value): SymbolValue {
  return { kind: "symbol", key: `${INTERNAL}Symbol for ${description}` };
}

export function newSymbol(machine: Machine): SymbolValue {
  return { kind: "symbol", key: `${INTERNAL}Symbol ${machine.clock++}` };
}

export function functionBuiltIns(): BuiltIns {
  return {
    "Function.prototype.apply": (machine, [self, args], target) => call(machine, target, spread(machine, args), self),
    "Function.prototype.bind"(machine, [self, ...args], target) {
      callable(machine, target);
      return bound(
        () => target,
        () => self,
        () => args,
      );
    },
    "Function.prototype.call": (machine, [self, ...args], target) => call(machine, target, args, self),
    "Function.prototype.toString": () => RUN_TIME_TEXT,
    "Reflect.apply": (machine, [target, self, args]) => call(machine, target, spread(machine, args), self),
    "Reflect.construct": (machine, [type, args, newTarget]) =>
      construct(machine, type, spread(machine, args), newTarget),
    Symbol: newSymbol,
    "Symbol.for": (machine, [name]) =>
      typeof name === "string" ? registeredSymbol(name) : machine.refuse("this needs a constant string.", "Write one."),
  };
}
