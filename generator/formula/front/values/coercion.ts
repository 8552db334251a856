import { wellKnown } from "../library/intrinsics.js";
import type { Machine } from "../machine.js";
import { call } from "../syntax/calls.js";
import { textAmong, variantsOf } from "./choices.js";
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
  if (is(value, "residue") || is(value, "number")) return { ...RUN_TIME_TEXT, numeral: value };
  // Whatever it is on each path, a message leaves it out.
  if (!isConstant(value) && ("node" in value || value.kind === "maybe")) return RUN_TIME_TEXT;
  const primitive = toPrimitive(machine, value, "string");
  if (is(primitive, "symbol")) machine.refuse("a symbol is no string.", "Write a string in its place.");
  if (isConstant(primitive)) return sized(machine, String(primitive));
  return is(primitive, "text") ? primitive : RUN_TIME_TEXT;
}

export function concatenate(machine: Machine, parts: readonly (string | Text)[]): string | Text {
  const [only, ...others] = parts.filter((part) => part !== "");
  if (others.length === 0) return only ?? "";
  const position = parts.findIndex((part) => is(part, "text") && part.among);
  const among = (parts[position] as Text | undefined)?.among;
  const count = parts.reduce<number>((product, part) => product * variantsOf(part), 1);
  const options = (): (string | Text)[] =>
    among?.options.map((one) => concatenate(machine, parts.with(position, one))) ?? [];
  const varying = among && textAmong(() => ({ ...among, options: options() }), count);
  if (varying?.among) return varying;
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
