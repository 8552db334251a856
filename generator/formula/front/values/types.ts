import { contentsOf, isBox } from "../arrays/boxes.js";
import { intrinsic, mirrored } from "../library/intrinsics.js";
import type { Machine } from "../machine.js";
import { propertiesOf } from "./functions.js";
import { structureOf } from "./structure.js";
import { describe, is, isBigInt, isBoolean, isConstant, isList, isNumber, isReference, type Value } from "./value.js";

/** As `typeof`, but `null` has a type of its own. */
export type TypeName =
  "bigint" | "boolean" | "function" | "null" | "number" | "object" | "string" | "symbol" | "undefined";

export function typeOf(machine: Machine, given: Value): TypeName {
  const value = machine.known(given);
  if (isConstant(value)) return value === null ? "null" : typeof value;
  if (isBigInt(value)) return "bigint";
  if (isNumber(value)) return "number";
  if (isBoolean(value)) return "boolean";
  if (isReference(value) || is(value, "array") || is(value, "bytes")) return "object";
  if (is(value, "native")) return mirrored(value).call ? "function" : "object";
  if (is(value, "closure") || is(value, "class")) return "function";
  if (is(value, "text") || is(value, "symbol")) return is(value, "text") ? "string" : "symbol";
  return machine.refuse(
    `the type of ${describe(value)} is not known at build time.`,
    "Give it a value of one type on every path.",
  );
}

export function isObject(machine: Machine, value: Value): boolean {
  return ["object", "function"].includes(typeOf(machine, value));
}

/** "Array", or the name of a typed array's class. */
export function arrayTypeOf(value: Value): string | undefined {
  if (isList(value)) return "Array";
  if (is(value, "array") && value.stock.type !== "Object") return value.stock.type;
  if (!is(value, "bytes")) return undefined;
  return "array" in value ? (value.signed ? "Int8Array" : "Uint8Array") : (value.type ?? "Uint8Array");
}

const WRAPPERS: Partial<Record<TypeName, string>> = {
  bigint: "BigInt",
  boolean: "Boolean",
  number: "Number",
  string: "String",
  symbol: "Symbol",
};

/** The next object in which a field of the value is looked for, or `null`. */
export function prototypeOf(machine: Machine, value: Value): Value {
  const builtIn = arrayTypeOf(value) ?? WRAPPERS[typeOf(machine, value)];
  if (builtIn) return intrinsic(`${builtIn}.prototype`);
  if (is(value, "native")) {
    const { host, isOpaque } = mirrored(value);
    if (isOpaque) machine.refuse(`${describe(value)} cannot be used in a formula.`, "Use it outside the formula.");
    const parent = host ? Object.getPrototypeOf(host) : Function.prototype;
    return parent && intrinsic(parent);
  }
  const fields = isBox(value) ? contentsOf(machine, value) : value;
  const object = is(value, "closure") || is(value, "class") ? propertiesOf(machine, value) : fields;
  if (!isReference(object)) return machine.refuse(`${describe(value)} has no fields.`, "Give it a value first.");
  const { prototype } = structureOf(machine, object);
  return prototype === undefined ? intrinsic(Object.prototype) : prototype;
}

/** The value's prototypes, nearest first. */
export function prototypesOf(machine: Machine, value: Value): Value[] {
  const chain: Value[] = [];
  for (let next = prototypeOf(machine, value); next !== null; next = prototypeOf(machine, next)) {
    machine.spend(1);
    chain.push(next);
  }
  return chain;
}
