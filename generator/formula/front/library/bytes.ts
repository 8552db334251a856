import type { Machine } from "../machine.js";
import { itemsOf } from "../values/members.js";
import { type ConstantBytes, isList, type Native, type Value } from "../values/value.js";

/** `Uint8Array` and `Int8Array`, for constants such as a fixed scalar. Like an argument, they cannot be changed. */
function constructorOf(type: Uint8ArrayConstructor | Int8ArrayConstructor): Native {
  const of = (machine: Machine, items: readonly Value[] | undefined): ConstantBytes => {
    if (items?.every((item) => typeof item === "number")) return { kind: "bytes", entries: [...new type(items)] };
    return machine.refuse(
      `a new ${type.name} must be a list of numbers that are known at build time.`,
      "To work on numbers, use a plain array: new Array(n).fill(0). Apply changes to an argument's bytes as you read them.",
    );
  };
  const from = (machine: Machine, [source, ...others]: readonly Value[]): Value =>
    of(machine, isList(source) && others.length === 0 ? itemsOf(machine, source) : undefined);
  const members = new Map<string, Native>([
    ["from", { kind: "native", name: `${type.name}.from`, call: from }],
    ["of", { kind: "native", name: `${type.name}.of`, call: of }],
  ]);
  return { kind: "native", name: type.name, construct: from, members };
}

export const BYTE_ARRAYS = [Uint8Array, Int8Array].map(constructorOf);
