import { wellKnown } from "../library/intrinsics.js";
import type { Machine } from "../machine.js";
import { call } from "../syntax/calls.js";
import { sized } from "./constants.js";
import { present } from "./maybe.js";
import { getProperty } from "./properties.js";
import { isObject, typeOf } from "./types.js";
import { describe, INTERNAL, is, isConstant, type Text, type Value } from "./value.js";

export const RUN_TIME_TEXT: Text = { kind: "text", known: "" };

export function toPrimitive(machine: Machine, given: Value, hint: "default" | "number" | "string"): Value {
  const value = present(machine, given);
  if (!isObject(machine, value)) return value;
  const custom = getProperty(machine, value, wellKnown(Symbol.toPrimitive));
  const names = hint === "string" ? ["toString", "valueOf"] : ["valueOf", "toString"];
  for (const name of custom ? [undefined] : names) {
    const method = name ? getProperty(machine, value, name) : custom;
    const result = typeOf(machine, method) === "function" ? call(machine, method, name ? [] : [hint], value) : value;
    if (!isObject(machine, result)) return result;
  }
  return machine.refuse(`${describe(value)} has no value as a number or a string.`, "Use one of its fields.");
}

/** What a template makes of a value. */
export function toText(machine: Machine, value: Value): string | Text {
  // Whatever it is on each path, a message leaves it out.
  if (!isConstant(value) && ("node" in value || value.kind === "maybe")) return RUN_TIME_TEXT;
  const primitive = toPrimitive(machine, value, "string");
  if (is(primitive, "symbol")) machine.refuse("a symbol is no string.", "Write a string in its place.");
  if (isConstant(primitive)) return sized(machine, String(primitive));
  return is(primitive, "text") ? primitive : RUN_TIME_TEXT;
}

export function concatenate(machine: Machine, parts: readonly (string | Text)[]): string | Text {
  const known = parts.reduce<string>((text, part) => sized(machine, text + (isConstant(part) ? part : part.known)), "");
  return parts.every(isConstant) ? known : { kind: "text", known };
}

/** What a field of this name is stored under. */
export function toKey(machine: Machine, value: Value): string {
  if (is(value, "symbol")) return value.key;
  const key = toText(machine, value);
  if (typeof key === "string" && !key.startsWith(INTERNAL)) return key;
  return machine.refuse(
    typeof key === "string"
      ? "the name of this field starts with a zero byte."
      : "only an array can be indexed at run time.",
    "Index an array by a number, and an object by a name that is known at build time.",
  );
}
