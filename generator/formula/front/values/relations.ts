/** The operators that take values of any type. */

import { doubt } from "../arrays/absence.js";
import { intrinsic, mirrored, wellKnown } from "../library/intrinsics.js";
import type { Machine } from "../machine.js";
import { isTopLevel } from "../routines/copier.js";
import { call } from "../syntax/calls.js";
import { onChosen } from "./choices.js";
import { concatenate, toKey, toPrimitive, toText } from "./coercion.js";
import { not } from "./integers.js";
import { isAbsent, type Maybe, NULL_OR_UNDEFINED, onEach } from "./maybe.js";
import { binary, negation, ORDER, type Truth, toNumber, truth } from "./operators.js";
import { findProperty, getProperty, isArgument } from "./properties.js";
import { structureOf } from "./structure.js";
import { familyOf, identityTag, readTag } from "./tags.js";
import { arrayTypeOf, isObject, prototypesOf, typeOf } from "./types.js";
import { describe, is, isConstant, isList, isReference, optionsOf, type Value } from "./value.js";

/** Whether two objects, functions or symbols are one. */
export function areIdentical(machine: Machine, a: Value, b: Value): boolean {
  if (a === b) return true;
  if (is(a, "symbol") && is(b, "symbol")) return a.key === b.key;
  if ([a, b].some((side) => is(side, "native") && side.isChosen))
    machine.refuse("which function this is depends on a run-time value.", "Keep a boolean beside it that tells.");
  if (is(a, "native") || is(b, "native")) return is(a, "native") && is(b, "native") && mirrored(a) === mirrored(b);
  if (typeOf(machine, a) === "function" || arrayTypeOf(a) !== arrayTypeOf(b)) return false;
  if (isReference(a) && isReference(b)) {
    machine.spend(optionsOf(a).length * optionsOf(b).length);
    const differ = optionsOf(a).every((x) => optionsOf(b).every((y) => x !== y && x.isOriginal && y.isOriginal));
    if (differ) return false;
  }
  return machine.refuse(
    `whether ${describe(a)} and ${describe(b)} are one and the same depends on a run-time value.`,
    "Keep a boolean beside it that tells, or compare their fields if that is what is meant.",
  );
}

/** The same, where it may be a run-time value: whether an object is a given top-level one. */
function identityTest(machine: Machine, a: Value, b: Value): Truth {
  const [known, other] = isTopLevel(machine, a) ? [a, b] : [b, a];
  const isChoice = isReference(other) && !isList(other) && !(is(other, "object") && other.isOriginal);
  if (!isChoice || !is(known, "object") || !isTopLevel(machine, known)) return areIdentical(machine, a, b);
  const tag = identityTag(machine);
  const isRelated = familyOf(structureOf(machine, known)) === familyOf(structureOf(machine, other));
  if (!isRelated && !isArgument(other)) return false;
  return binary(machine, "===", readTag(machine, other, tag), tag.initial(known)) as Truth;
}

/** Every run-time number compares alike with a constant beyond 32 bits, such as `Infinity`. */
function compare(machine: Machine, operator: string, a: Value, b: Value): Truth {
  const isBeyond = (side: Value): boolean => typeof side === "number" && !(side >= -(2 ** 31) && side <= 2 ** 31 - 1);
  const [x, y] = [is(a, "number") && isBeyond(b) ? 0 : a, is(b, "number") && isBeyond(a) ? 0 : b];
  return binary(machine, operator, x, y) as Truth;
}

type Equality = (machine: Machine, a: Value, b: Value) => Truth;

/** Compares what may be absent. Where the other side is `null` or `undefined`, that takes no branch. */
function equalsMaybe(machine: Machine, maybe: Maybe, other: Value, compare: Equality): Truth {
  if (!isAbsent(other))
    return onEach(machine, maybe, (value) => compare(machine, value, machine.known(other))) as Truth;
  const isLoose = compare === looselyEqual;
  if (maybe.absent === "either" && !isLoose) machine.known(NULL_OR_UNDEFINED);
  return (isLoose || maybe.absent === other) && { kind: "boolean", node: not(machine, maybe.present) };
}

export function strictlyEqual(machine: Machine, a: Value, b: Value): Truth {
  if (a === undefined || b === undefined) doubt(machine, a ?? b);
  if (is(a, "maybe")) return equalsMaybe(machine, a, b, strictlyEqual);
  if (is(b, "maybe") || (typeof a === "string" && is(b, "text"))) return strictlyEqual(machine, b, a);
  if (is(a, "text") && a.among) return onChosen(machine, a.among, (one) => strictlyEqual(machine, one, b)) as Truth;
  if (is(a, "text") && a.choice && typeof b === "string") {
    const { flag, options } = a.choice;
    const [ifZero, ifOne] = options.map((option) => option === b);
    return ifZero === ifOne ? ifOne === true : { kind: "boolean", node: ifOne ? flag : not(machine, flag) };
  }
  if (isConstant(a) && isConstant(b)) return a === b;
  const type = typeOf(machine, a);
  if (type !== typeOf(machine, b)) return false;
  if (type === "symbol" || isObject(machine, a)) return identityTest(machine, a, b);
  return compare(machine, "===", a, b);
}

function looselyEqual(machine: Machine, a: Value, b: Value): Truth {
  if (isAbsent(a) || isAbsent(b)) doubt(machine, a ?? b);
  if (is(a, "maybe")) return equalsMaybe(machine, a, b, looselyEqual);
  if (is(b, "maybe")) return looselyEqual(machine, b, a);
  // biome-ignore lint/suspicious/noDoubleEquals: this is the source's own operator
  if (isConstant(a) && isConstant(b)) return a == b;
  const types = [typeOf(machine, a), typeOf(machine, b)];
  if (types[0] === types[1] || (isObject(machine, a) && isObject(machine, b))) return strictlyEqual(machine, a, b);
  if (types.some((type) => ["null", "undefined", "symbol"].includes(type))) return false;
  if (types.includes("object") || types.includes("function"))
    return looselyEqual(machine, toPrimitive(machine, a, "default"), toPrimitive(machine, b, "default"));
  if (!types.includes("bigint")) return binary(machine, "===", toNumber(machine, a), toNumber(machine, b)) as Truth;
  const [x, y] = [a, b].map((side) => call(machine, intrinsic(BigInt), [side]));
  return binary(machine, "===", x, y) as Truth;
}

export function isNullish(machine: Machine, value: Value): Truth {
  return looselyEqual(machine, value, null);
}

/** Whether `prototype` is among those of the value. */
export function inherits(machine: Machine, value: Value, prototype: Value): boolean {
  if (!isObject(machine, value)) return false;
  return prototypesOf(machine, value).some((one) => areIdentical(machine, one, prototype));
}

function isInstance(machine: Machine, value: Value, type: Value): Truth {
  if (!isObject(machine, type)) machine.refuse(`${describe(type)} is no class.`, "Put a class after `instanceof`.");
  const custom = getProperty(machine, type, wellKnown(Symbol.hasInstance));
  if (!is(custom, "native") || !custom.host) return truth(machine, call(machine, custom, [value], type));
  const prototype = getProperty(machine, type, "prototype");
  if (!isObject(machine, prototype)) machine.refuse(`${describe(type)} is no class.`, "Name the class itself.");
  return inherits(machine, value, prototype);
}

/** Any binary operator that evaluates both of its sides. */
export function relate(machine: Machine, operator: string, left: Value, right: Value): Value {
  if (operator === "===" || operator === "!==" || operator === "==" || operator === "!=") {
    const areEqual = (operator.length === 3 ? strictlyEqual : looselyEqual)(machine, left, right);
    return operator.startsWith("!") ? negation(machine, areEqual) : areEqual;
  }
  if (operator === "instanceof") return onEach(machine, left, (value) => isInstance(machine, value, right));
  if (operator === "in") {
    if (!isObject(machine, right)) machine.refuse(`\`in\` cannot take ${describe(right)}.`, "Give it an object.");
    return findProperty(machine, right, toKey(machine, left)) !== undefined;
  }
  const [a, b] = [left, right].map((side) => toPrimitive(machine, side, operator === "+" ? "default" : "number"));
  if (operator === "+" && [a, b].some((side) => typeOf(machine, side) === "string"))
    return concatenate(machine, [toText(machine, a), toText(machine, b)]);
  const [x, y] = [a, b].map((side) => (typeOf(machine, side) === "boolean" ? toNumber(machine, side) : side));
  return ORDER.includes(operator) ? compare(machine, operator, x, y) : binary(machine, operator, x, y);
}
