import { bitLength } from "../../../common/integers.js";
import type { IntegerOperator } from "../../program.js";
import { doubt } from "../arrays/absence.js";
import type { Int } from "../graph.js";
import { callScripted } from "../library/scripted.js";
import type { Machine } from "../machine.js";
import { textTruth } from "./choices.js";
import { areEqual, isBelow } from "./comparisons.js";
import { foldBinary } from "./constants.js";
import { quotient } from "./fractions.js";
import { onExacts, toInteger } from "./integer-operators.js";
import { not, operate, toInt } from "./integers.js";
import { FLAG, isInside } from "./intervals.js";
import { NOTHING, present } from "./maybe.js";
import { isNonNegative } from "./ranges.js";
import { add, fromInteger, multiply, negate, operand, power, reduce, subtract } from "./residues.js";
import {
  type Control,
  describe,
  is,
  isBigInt,
  isBoolean,
  isConstant,
  isNumber,
  type Residue,
  type Value,
} from "./value.js";

export type Truth = boolean | Control;

export const BITWISE = ["&", "|", "^", "<<", ">>", ">>>"];
export const ORDER = ["<", "<=", ">", ">="];

/** The most places that a shift to the left is a product. */
const MAX_SCALING = 4_096n;

function truthOf(flag: Int | boolean): Truth {
  return typeof flag === "boolean" ? flag : { kind: "boolean", node: flag };
}

function onBigInts(machine: Machine, operator: string, left: bigint | Residue, right: bigint | Residue): Value {
  const [a, b] = [operand(machine, left), operand(machine, right)];
  const constant = typeof right === "bigint" && right >= 0n ? right : undefined;
  if (operator === "+") return add(machine, a, b);
  if (operator === "-") return subtract(machine, a, b);
  if (operator === "*") return multiply(machine, a, b);
  if (operator === "%" && right === machine.modulus) {
    machine.reductions.own = true;
    return reduce(machine, a);
  }
  if (operator === "**" && constant !== undefined) return power(machine, a, constant);
  if (operator === "===") return truthOf(areEqual(machine, a, b));
  if (operator === "!==") return negation(machine, truthOf(areEqual(machine, a, b)));
  if (operator === "<" || operator === "<=") return truthOf(isBelow(machine, a, b, operator === "<="));
  if (operator === ">" || operator === ">=") return truthOf(isBelow(machine, b, a, operator === ">="));
  machine.needsExtended();
  if (operator === "<<" && constant !== undefined && constant <= MAX_SCALING)
    return multiply(machine, a, operand(machine, 1n << constant));
  if (operator === "%" && constant !== undefined && constant >= 2n ** 30n && (constant & (constant - 1n)) !== 0n)
    machine.reductions.other ??= machine.now.site;
  if (constant && (constant & (constant - 1n)) === 0n && isNonNegative(a.range)) {
    if (operator === "%") return onExacts(machine, "&", a, operand(machine, constant - 1n));
    if (operator === "/") return onExacts(machine, ">>", a, operand(machine, BigInt(bitLength(constant) - 1)));
  }
  return onExacts(machine, operator, a, b);
}

/** A `bigint` and a `number` are compared by their values. A fraction lies between two integers, and equals neither. */
function compareMixed(machine: Machine, operator: string, whole: Value, number: number | Control): Value {
  if (typeof number !== "number") return binary(machine, operator, whole, fromInteger(machine, number.node));
  if (!Number.isFinite(number) || (!Number.isInteger(number) && !ORDER.includes(operator)))
    return foldBinary(machine, operator, 0, number);
  const round = operator === "<" || operator === ">=" ? Math.ceil : Math.floor;
  return binary(machine, operator, whole, BigInt(round(number)));
}

function onIntegers(machine: Machine, operator: string, left: number | Truth, right: number | Truth): Control {
  if (operator === "/") machine.known(quotient(machine, toInt(machine, left), toInt(machine, right)));
  if (operator === "**") {
    machine.prefersConstants();
    for (const side of [left, right]) toInt(machine, side);
    return callScripted(machine, "power", [left, right]) as Control;
  }
  // JavaScript wraps the operands of a bit operation to 32 bits itself.
  const int = (x: number | Truth): Int =>
    toInt(machine, typeof x === "number" && BITWISE.includes(operator) ? x | 0 : x);
  const [a, b] = [int(left), int(right)];
  const kind = [...ORDER, "===", "!=="].includes(operator) ? "boolean" : "number";
  if (operator === ">" || operator === ">=")
    return { kind, node: operate(machine, operator === ">" ? "<" : "<=", b, a) };
  return { kind, node: operate(machine, operator as IntegerOperator, a, b) };
}

const MIRRORED: Readonly<Record<string, string>> = {
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
  "==": "==",
  "!=": "!=",
};

/** `==` and `!=` are only for a `bigint` and a `number`, of which one is known only at run time. */
export function binary(machine: Machine, operator: string, left: Value, right: Value): Value {
  if (machine.isExtended && !(isConstant(left) && isConstant(right))) {
    const mirrored = MIRRORED[operator];
    if (mirrored && isNumber(left) && isBigInt(right)) return binary(machine, mirrored, right, left);
    if (mirrored && isBigInt(left) && isNumber(right))
      return compareMixed(machine, ORDER.includes(operator) ? operator : `${operator}=`, left, right);
  }
  if (isConstant(left) && isConstant(right)) return foldBinary(machine, operator, left, right);
  if (isBigInt(left) && isBigInt(right)) return onBigInts(machine, operator, left, right);
  if (isNumber(left) && isNumber(right)) return onIntegers(machine, operator, left, right);
  if (operator === "===" || operator === "!==") {
    if (isBoolean(left) && isBoolean(right)) return onIntegers(machine, operator, left, right);
    const types = [isBigInt, isNumber, isBoolean];
    const isMixed = machine.isExtended && [left, right].every((side) => types.some((hasType) => hasType(side)));
    if (left === undefined || right === undefined || isMixed) return operator === "!==";
  }
  return machine.refuse(
    `\`${operator}\` cannot take ${describe(left)} and ${describe(right)}.`,
    "Give it two bigints or two numbers: write 2n for a bigint, and convert with BigInt(n) or Number(flag).",
  );
}

/** What a value counts as in a condition. */
export function truth(machine: Machine, value: Value): Truth {
  if (isConstant(value)) return Boolean(value);
  doubt(machine, value);
  if (is(value, "residue")) return binary(machine, "!==", value, 0n) as Truth;
  if (is(value, "maybe")) {
    const inner = value.value !== NOTHING && truth(machine, machine.known(value.value));
    return (
      inner && {
        kind: "boolean",
        node: inner === true ? value.present : operate(machine, "&", value.present, inner.node),
      }
    );
  }
  if (is(value, "text")) return textTruth(machine, value);
  if (value.kind !== "number" && value.kind !== "boolean") return true;
  return isInside(value.node, FLAG) ? { kind: "boolean", node: value.node } : onIntegers(machine, "!==", value, 0);
}

export function negation(machine: Machine, value: Truth): Truth {
  return typeof value === "boolean" ? !value : { kind: "boolean", node: not(machine, value.node) };
}

export function toNumber(machine: Machine, given: Value): number | Control {
  const value = present(machine, given);
  if (isConstant(value)) return Number(value);
  if (value.kind === "number" || value.kind === "boolean") return { kind: "number", node: value.node };
  if (is(value, "text") && value.choice?.options.join() === "0,1") return { kind: "number", node: value.choice.flag };
  if (is(value, "residue")) return { kind: "number", node: toInteger(machine, operand(machine, value)) };
  return machine.refuse(`${describe(value)} is not a number.`, "Give it a number, a boolean or a bigint.");
}

export function unary(machine: Machine, operator: "-" | "+" | "~", value: Value): Value {
  if (isBigInt(value)) {
    if (operator === "+") machine.refuse("`+` before a bigint throws when it runs.", "Leave it out.");
    if (typeof value === "bigint") return operator === "-" ? -value : ~value;
    const negative = negate(machine, operand(machine, value));
    return operator === "-" ? negative : binary(machine, "-", negative, 1n);
  }
  const number = toNumber(machine, value);
  if (operator === "+") return number;
  if (operator === "~") return binary(machine, "^", number, -1);
  return typeof number === "number" ? -number : binary(machine, "-", 0, number);
}
