import { range } from "../../../ir/at.js";
import { generate, isSequence, stockHere, withHoles } from "../arrays/making.js";
import { isStoredHere } from "../arrays/stock.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import { call, callable } from "../syntax/calls.js";
import { Scope } from "../syntax/scope.js";
import { folded } from "../values/constants.js";
import { quotient, type Rounding } from "../values/fractions.js";
import { checkLength, HOLE, knownLength, newList } from "../values/heap.js";
import { wrapped } from "../values/integer-operators.js";
import { operate, selectInt, toInt } from "../values/integers.js";
import { asList, readMember } from "../values/members.js";
import { binary, toNumber, truth } from "../values/operators.js";
import { fromInteger, operand } from "../values/residues.js";
import {
  type Control,
  describe,
  is,
  isBigInt,
  isConstant,
  isList,
  isNumber,
  isReference,
  type Native,
  type Value,
} from "../values/value.js";
import { TYPED_CONSTRUCTORS } from "./bytes.js";
import { iterable } from "./strings.js";

type Call = NonNullable<Native["call"]>;

function native(name: string, call: Call | undefined, functions: Record<string, Call> = {}): Native {
  const members = new Map(Object.entries(functions).map(([key, member]) => [key, native(`${name}.${key}`, member)]));
  return { kind: "native", name, members, ...(call && { call }) };
}

function number(machine: Machine, value: Value): number | Control {
  return isNumber(value)
    ? value
    : machine.refuse(`this needs a number, and not ${describe(value)}.`, "`Math` takes no bigint.");
}

export const MATH_ROUNDING = new Map((["floor", "trunc", "ceil"] as const).map((name) => [`Math.${name}`, name]));

/** `Math.floor(a / b)` and its like, which are the only quotients of module format 2. */
export function roundedQuotient(machine: Machine, rounding: Rounding, dividend: Value, divisor: Value): Value {
  const [a, b] = [number(machine, dividend), number(machine, divisor)];
  if (typeof a === "number" && typeof b === "number") return Math[rounding](a / b);
  return { kind: "number", node: quotient(machine, toInt(machine, a), toInt(machine, b)).round(rounding) };
}

function extreme(name: "min" | "max"): Call {
  return (machine, args) =>
    args.reduce<number | Control>((best, arg, index) => {
      const next = number(machine, arg);
      if (index === 0) return next;
      if (typeof best === "number" && typeof next === "number") return Math[name](best, next);
      const [a, b] = [toInt(machine, best), toInt(machine, next)];
      const isLess = operate(machine, "<", a, b);
      return {
        kind: "number",
        node: name === "min" ? selectInt(machine, isLess, b, a) : selectInt(machine, isLess, a, b),
      };
    }, Math[name]());
}

/** A run-time number is whole already. */
function rounder(name: Rounding | "round"): Call {
  return (machine, [value]) => (typeof value === "number" ? Math[name](value) : number(machine, value));
}

function abs(machine: Machine, [value]: readonly Value[]): Value {
  if (typeof value === "number") return Math.abs(value);
  const sign = binary(machine, ">>", number(machine, value), 31);
  return binary(machine, "-", binary(machine, "^", value, sign), sign);
}

function toBigInt(machine: Machine, [value]: readonly Value[]): Value {
  if (isConstant(value)) return folded(machine, () => BigInt(value as string));
  return is(value, "residue") ? value : fromInteger(machine, toInt(machine, toNumber(machine, value)));
}

function wrapping(name: "asIntN" | "asUintN"): Call {
  return (machine, [bits, value]) => {
    machine.needsExtended();
    if (!isBigInt(value))
      return machine.refuse(`\`${name}\` takes a bigint, and not ${describe(value)}.`, "Write BigInt(x).");
    if (typeof bits === "number" && typeof value === "bigint") return folded(machine, () => BigInt[name](bits, value));
    return wrapped(machine, name === "asIntN", toInt(machine, number(machine, bits)), operand(machine, value));
  };
}

function arrayLength(machine: Machine, length: Value): number {
  if (typeof length !== "number" || !Number.isInteger(length) || length < 0) {
    return machine.refuse(
      "the length of an array must be a whole number that is known at build time.",
      "Use a constant.",
    );
  }
  checkLength(machine, length);
  return length;
}

/** Whether a new array of this length is made in memory. */
function isInMemory(machine: Machine, length: Value): boolean {
  if (!machine.isExtended || machine.atTopLevel) return false;
  return typeof length !== "number" || length > LIMITS.leaves || isStoredHere(machine);
}

function arrayFrom(machine: Machine, [given, callback]: readonly Value[]): Value {
  const source = iterable(machine, given);
  if (callback !== undefined) callable(machine, callback);
  const mapped = (item: Value, index: Value): Value =>
    callback === undefined ? item : call(machine, callback, [item, index]);
  if (machine.isExtended && (isSequence(source) || is(source, "object"))) {
    const length = readMember(machine, source, "length");
    if (!isList(source) || isInMemory(machine, length)) {
      const entry = (index: Value): Value => (isSequence(source) ? readMember(machine, source, index) : undefined);
      const count = is(length, "number") ? extreme("max")(machine, [length, 0]) : length;
      if (isInMemory(machine, length))
        return generate(machine, stockHere(machine), count, (index) => mapped(entry(index), index));
      return newList(
        machine,
        range(arrayLength(machine, length)).map((index) => mapped(entry(index), index)),
      );
    }
  }
  if (isReference(source) && !isList(source)) {
    const length = arrayLength(machine, readMember(machine, source, "length"));
    if (source.kind === "view" || source.cells.size > 1) asList(machine, source);
    return newList(
      machine,
      range(length).map((index) => mapped(undefined, index)),
    );
  }
  const items: Value[] = [];
  while (items.length < knownLength(machine, asList(machine, source))) {
    items.push(mapped(readMember(machine, source, items.length), items.length));
  }
  return newList(machine, items);
}

/** Top-level data cannot change anyway, once the top level has run. */
function freeze(machine: Machine, [value]: readonly Value[]): Value {
  if (!machine.atTopLevel) machine.refuse("`Object.freeze` is for top-level data only.", "Leave it out here.");
  if (is(value, "list") || is(value, "object"))
    value.frozen ??= { problem: "this changes what is frozen.", hint: "Freeze it last." };
  return value;
}

function newArray(machine: Machine, args: readonly Value[]): Value {
  const isLength = args.length === 1 && isNumber(args[0]);
  if (isLength && isInMemory(machine, args[0])) return withHoles(machine, args[0]);
  return newList(machine, isLength ? range(arrayLength(machine, args[0])).map(() => HOLE) : args);
}

export const GLOBALS = [
  { ...native("Array", newArray, { from: arrayFrom, of: newList }), construct: newArray },
  ...TYPED_CONSTRUCTORS,
  native("BigInt", toBigInt, { asIntN: wrapping("asIntN"), asUintN: wrapping("asUintN") }),
  native("Boolean", (machine, [value]) => truth(machine, value)),
  native("Number", (machine, args) => (args.length === 0 ? 0 : toNumber(machine, args[0]))),
  native("Object", undefined, { freeze }),
  native("Math", undefined, {
    abs,
    ceil: rounder("ceil"),
    floor: rounder("floor"),
    max: extreme("max"),
    min: extreme("min"),
    pow: (machine, [base, exponent]) => binary(machine, "**", number(machine, base), number(machine, exponent)),
    round: rounder("round"),
    trunc: rounder("trunc"),
  }),
];

export function globalScope(machine: Machine): Scope {
  const scope = new Scope(machine);
  scope.declare("undefined", true, undefined);
  for (const global of GLOBALS) scope.declare(global.name, true, global);
  return scope;
}
