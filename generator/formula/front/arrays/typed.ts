import type { TypedArrayName } from "../../program.js";
import type { Interval } from "../graph.js";
import type { Machine } from "../machine.js";
import { INT32, isInside } from "../values/intervals.js";
import { binary, toNumber } from "../values/operators.js";
import { isBigInt, type Value } from "../values/value.js";

/** What an entry is stored as. That of a `Uint32Array` has the same 32 bits. */
export const TYPED: Readonly<Record<TypedArrayName, Interval>> = {
  Int8Array: { low: -128, high: 127 },
  Uint8Array: { low: 0, high: 255 },
  Int16Array: { low: -32_768, high: 32_767 },
  Uint16Array: { low: 0, high: 65_535 },
  Int32Array: INT32,
  Uint32Array: INT32,
};

export function isTyped(type: string): type is TypedArrayName {
  return Object.hasOwn(TYPED, type);
}

/** What a store of the value leaves in such an array. */
export function typedEntry(machine: Machine, type: TypedArrayName, value: Value): Value {
  if (isBigInt(value)) machine.refuse(`storing a bigint in ${type} throws when it runs.`, "Write Number(x).");
  const [number, interval] = [toNumber(machine, value), TYPED[type]];
  if (typeof number === "number") return (new globalThis[type]([number])[0] ?? 0) | 0;
  if (isInside(number.node, interval)) return number;
  if (interval.low === 0) return binary(machine, "&", number, interval.high);
  const spare = Math.clz32(interval.high) - 1;
  return binary(machine, ">>", binary(machine, "<<", number, spare), spare);
}
