import type { Machine } from "../machine.js";
import { onChosen } from "../values/choices.js";
import { RUN_TIME_TEXT, toPrimitive, toText } from "../values/coercion.js";
import { onEach, present } from "../values/maybe.js";
import { binary } from "../values/operators.js";
import { getProperty } from "../values/properties.js";
import { arrayTypeOf, typeOf } from "../values/types.js";
import { describe, is, isConstant, isNumber, type Native, type Value } from "../values/value.js";
import { attributeBuiltIns } from "./attributes.js";
import { functionBuiltIns } from "./calling.js";
import { collectionBuiltIns } from "./collections.js";
import { digitsOf } from "./digits.js";
import { errorBuiltIns } from "./errors.js";
import { GLOBALS } from "./globals.js";
import { intrinsic } from "./intrinsics.js";
import { iteratorBuiltIns } from "./iterators.js";
import { objectBuiltIns } from "./objects.js";
import { callPure, regExpBuiltIns } from "./pure.js";
import { callScripted } from "./scripted.js";
import { arrayMethod, arrayStatics } from "./searches.js";

/** In a constructor, `self` is `new.target`. */
export type BuiltIn = (machine: Machine, args: readonly Value[], self: Value) => Value;

/** By path, such as "Object.freeze". That of a constructor starts with "new ". */
export type BuiltIns = Record<string, BuiltIn>;

/** What a run-time number, which is a 32-bit integer, makes each of these give. */
const NUMBER_TESTS = { isFinite: true, isInteger: true, isNaN: false, isSafeInteger: true };

/** These give a string and never throw, whatever string or number they are called on. */
const GIVES_TEXT = /^(BigInt|Number|Boolean)\.prototype\.toString$|^String\.prototype\.(pad|slice|subs|to[LSU]|trim)/;

/** These take a value that may be absent as it is, and these ask about it. Any other needs it to be there. */
const PASSES_ON = /^(Array\.(prototype|of)|Function\.prototype|Boolean$|String$|\w*Error$)/;
const ASKS = /\.is[A-Z]?/;

function conversions(): BuiltIns {
  const numberTests = Object.entries(NUMBER_TESTS).map(([name, answer]): [string, BuiltIn] => [
    `Number.${name}`,
    (_, [value]) => (is(value, "number") ? answer : isConstant(value) && Reflect.get(Number, name)(value)),
  ]);
  return {
    ...Object.fromEntries(numberTests),
    "get [Symbol.toStringTag]": (_, __, self) => arrayTypeOf(self),
    "get byteLength": (machine, _, self) =>
      binary(machine, "*", getProperty(machine, self, "length"), getProperty(machine, self, "BYTES_PER_ELEMENT")),
    String: (machine, args) => (args.length === 0 ? "" : toText(machine, args[0])),
  };
}

let table: Map<string, BuiltIn> | undefined;

/** A function may have several paths, and is entered under its shortest. */
function written(name: string): BuiltIn | undefined {
  const parts = [conversions, objectBuiltIns, attributeBuiltIns, functionBuiltIns, errorBuiltIns, collectionBuiltIns];
  table ??= new Map(
    [...parts, iteratorBuiltIns, arrayStatics, regExpBuiltIns]
      .flatMap((part) => Object.entries(part()))
      .map(([path, run]) => [path.includes(" ") ? path : intrinsic(path).name, run]),
  );
  return table.get(name);
}

/** The functions that work on run-time numbers and arrays. */
export function computing(name: string): Native | undefined {
  const [root, key] = name.split(".");
  const global = GLOBALS.find((one) => one.name === root);
  const found = key === undefined ? global : global?.members?.get(key);
  return is(found, "native") && found.name === name ? found : undefined;
}

function unavailable(machine: Machine, name: string, args: readonly Value[]): never {
  const varying = args.find((arg) => !isConstant(arg));
  return machine.refuse(
    `\`${name}\`${varying ? ` with ${describe(varying)}` : ""} is not part of the formula language.`,
    "Write it with operators and loops, or do it outside the function.",
  );
}

export function callBuiltIn(machine: Machine, native: Native, given: readonly Value[], self: Value): Value {
  const { name } = native;
  if (given.some((arg) => is(arg, "maybe")) && !PASSES_ON.test(name)) {
    if (!ASKS.test(name))
      return callBuiltIn(
        machine,
        native,
        given.map((arg) => present(machine, arg)),
        self,
      );
    return onEach(machine, given[0], (first) =>
      callBuiltIn(machine, native, [first, ...given.slice(1).map((arg) => present(machine, arg))], self),
    );
  }
  const own = written(name);
  if (own) return own(machine, given, self);
  const [, method] = /^(?:Typed)?Array\.prototype\.(\w+)$/.exec(name) ?? [];
  // Borrowed for a typed array, a method of plain arrays gives a plain one.
  const isBorrowed = name.startsWith("Array") && (arrayTypeOf(self) ?? "Array") !== "Array";
  if (isBorrowed && /^(slice|map|filter)$/.test(method ?? ""))
    return arrayMethod(machine, callBuiltIn(machine, intrinsic(Array.from), [self], undefined), method ?? "", given);
  if (method && arrayTypeOf(self) && !(isBorrowed && /^(concat|flat|sort|to[RS][eop]|with)/.test(method)))
    return arrayMethod(machine, self, method, given);
  const converts = name === "BigInt" || name === "Number";
  const args = converts ? given.map((arg) => toPrimitive(machine, arg, "number")) : given;
  const [first] = args;
  if (converts && is(first, "text") && first.numeral) return callBuiltIn(machine, native, [first.numeral], self);
  if ((name === "isNaN" || name === "isFinite") && is(first, "number")) return name === "isFinite";
  if (is(self, "text") && self.among && name.startsWith("String.prototype."))
    return onChosen(machine, self.among, (option) => callBuiltIn(machine, native, args, option));
  const result = callPure(machine, native, args, name.includes(".prototype.") ? self : undefined);
  if (result) return result.value;
  if (name === "BigInt.prototype.toString" && is(self, "residue") && args[0] === 2)
    return { ...RUN_TIME_TEXT, bits: self };
  if (name === "String.prototype.split" && is(self, "text") && self.bits && args.length === 1 && args[0] === "")
    return digitsOf(machine, self.bits);
  const isOwnType = name.toLowerCase().startsWith(`${typeOf(machine, self)}.`);
  if (isOwnType && name.endsWith(".valueOf")) return self;
  if (isOwnType && name.endsWith(".toString") && (first ?? 10) === 10) return toText(machine, self);
  const isRadix = name.startsWith("String") || [undefined, 2, 8, 10, 16].includes(args[0] as number);
  if ((isOwnType && isRadix && GIVES_TEXT.test(name)) || name === "JSON.stringify") return RUN_TIME_TEXT;
  if (/^Math\.(?:clz32|imul|sign)$/.test(name) && args.length >= (name === "Math.imul" ? 2 : 1) && args.every(isNumber))
    return callScripted(machine, name.slice(5), args);
  // `from` and `of` of a typed array belong to a class that they all extend.
  const path = is(self, "native") ? name.replace(/^TypedArray(?=\.\w+$)/, self.name) : name;
  const call = computing(path)?.call;
  return call ? call(machine, args) : unavailable(machine, path, is(self, "native") ? args : [self, ...args]);
}

export function constructBuiltIn(machine: Machine, native: Native, args: readonly Value[], newTarget: Value): Value {
  const own = written(`new ${native.name}`);
  if (own) return own(machine, args, newTarget);
  if (newTarget !== native)
    machine.refuse(`a class cannot extend \`${native.name}\` in a formula.`, "Keep one in a field of the class.");
  const construct = computing(native.name)?.construct;
  return construct ? construct(machine, args) : unavailable(machine, `new ${native.name}`, []);
}
