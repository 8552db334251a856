import type { IntegerOperator } from "../../program.js";
import type { Machine } from "../machine.js";
import { foldBinary } from "./constants.js";
import { not, operate, toInt } from "./integers.js";
import { FLAG, isInside } from "./intervals.js";
import { remainder } from "./ranges.js";
import { add, areEqual, multiply, negate, power, subtract, toResidue } from "./residues.js";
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

const BITWISE = ["&", "|", "^", "<<", ">>", ">>>"];
const ORDER = ["<", "<=", ">", ">="];

export function checkModulus(machine: Machine, what: string, divisor: Value): void {
  if (divisor === machine.modulus) return;
  const digits = String(machine.modulus);
  const shown = digits.length > 80 ? `${digits.slice(0, 20)}...${digits.slice(-20)}` : digits;
  machine.refuse(
    `${what} by anything but the modulus has no meaning modulo P.`,
    `The module's modulus is ${shown}. Use that constant, or generate the module for the formula's own.`,
  );
}

export function constantExponent(machine: Machine, exponent: Value): bigint {
  if (typeof exponent === "bigint") return exponent;
  return machine.refuse(
    "the exponent must be a bigint that is known at build time.",
    "Write a constant such as 5n, or pass the exponent as a Uint8Array and loop over its bits.",
  );
}

function onResidues(machine: Machine, operator: string, left: bigint | Residue, right: bigint | Residue): Value {
  const [a, b] = [toResidue(machine, left), toResidue(machine, right)];
  switch (operator) {
    case "+":
      return add(machine, a, b);
    case "-":
      return subtract(machine, a, b);
    case "*":
      return multiply(machine, a, b);
    case "%":
      checkModulus(machine, "`%`", right);
      return { ...a, range: remainder(a.range, machine.modulus) };
    case "**": {
      const exponent = constantExponent(machine, right);
      if (exponent >= 0n) return power(machine, a, exponent);
      return machine.refuse(
        "`**` throws on a negative exponent.",
        'Write pow(x, e, P), with pow from "limbsmith/formula".',
      );
    }
    case "===":
      return { kind: "boolean", node: areEqual(machine, a, b) };
    case "!==":
      return { kind: "boolean", node: not(machine, areEqual(machine, a, b)) };
    case "/":
      return machine.refuse(
        "`/` on residues is integer division, which has no meaning modulo P.",
        'Write x * inv(y, P), with inv from "limbsmith/formula".',
      );
    default:
      return machine.refuse(
        `\`${operator}\` on residues has no meaning modulo P.`,
        ORDER.includes(operator)
          ? 'To make a value non-negative, write mod(x, P), with mod from "limbsmith/formula". Compare sizes outside the formula.'
          : "Pass a scalar as a Uint8Array and read its bits, and multiply by a power of two in place of a shift.",
      );
  }
}

function onIntegers(machine: Machine, operator: string, left: number | Truth, right: number | Truth): Control {
  if (operator === "/")
    machine.refuse("`/` on run-time numbers can give a fraction.", "Write Math.floor(a / b), or a >> 1 to halve.");
  if (operator === "**")
    machine.refuse("`**` needs numbers that are known at build time.", "Write 1 << n, or a product.");
  // JavaScript wraps the operands of a bit operation to 32 bits itself.
  const operand = (x: number | Truth) =>
    toInt(machine, typeof x === "number" && BITWISE.includes(operator) ? x | 0 : x);
  const [a, b] = [operand(left), operand(right)];
  const kind = [...ORDER, "===", "!=="].includes(operator) ? "boolean" : "number";
  if (operator === ">" || operator === ">=")
    return { kind, node: operate(machine, operator === ">" ? "<" : "<=", b, a) };
  return { kind, node: operate(machine, operator as IntegerOperator, a, b) };
}

export function binary(machine: Machine, operator: string, left: Value, right: Value): Value {
  if (isConstant(left) && isConstant(right)) return foldBinary(machine, operator, left, right);
  if (isBigInt(left) && isBigInt(right)) return onResidues(machine, operator, left, right);
  if (isNumber(left) && isNumber(right)) return onIntegers(machine, operator, left, right);
  if (operator === "===" || operator === "!==") {
    if (isBoolean(left) && isBoolean(right)) return onIntegers(machine, operator, left, right);
    if (left === undefined || right === undefined) return operator === "!==";
  }
  return machine.refuse(
    `\`${operator}\` cannot take ${describe(left)} and ${describe(right)}.`,
    "Give it two bigints or two numbers: write 2n for a bigint, and convert with BigInt(n) or Number(flag).",
  );
}

/** What a value counts as in a condition. */
export function truth(machine: Machine, value: Value): Truth {
  if (isConstant(value)) return Boolean(value);
  if (is(value, "residue")) return binary(machine, "!==", value, 0n) as Control;
  if (value.kind !== "number" && value.kind !== "boolean") return true;
  return isInside(value.node, FLAG) ? { kind: "boolean", node: value.node } : onIntegers(machine, "!==", value, 0);
}

export function negation(machine: Machine, value: Truth): Truth {
  return typeof value === "boolean" ? !value : { kind: "boolean", node: not(machine, value.node) };
}

export function toNumber(machine: Machine, value: Value): number | Control {
  if (isConstant(value)) return Number(value);
  if (value.kind === "number" || value.kind === "boolean") return { kind: "number", node: value.node };
  return machine.refuse(
    is(value, "residue")
      ? "turning a residue into a number has no meaning modulo P."
      : `${describe(value)} is not a number.`,
    "Pass counts and indexes as numbers, and scalars as a Uint8Array.",
  );
}

export function unary(machine: Machine, operator: "-" | "+" | "~", value: Value): Value {
  if (isBigInt(value)) {
    if (operator === "+") machine.refuse("`+` before a bigint throws when it runs.", "Leave it out.");
    if (typeof value === "bigint") return operator === "-" ? -value : ~value;
    const negative = negate(machine, value);
    return operator === "-" ? negative : binary(machine, "-", negative, 1n);
  }
  const number = toNumber(machine, value);
  if (operator === "+") return number;
  if (operator === "~") return binary(machine, "^", number, -1);
  return typeof number === "number" ? -number : binary(machine, "-", 0, number);
}
