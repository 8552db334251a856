/** `x.toString(2)` of a run-time `bigint`, which is how much code gets at its bits. */
import { generate, stockHere } from "../arrays/making.js";
import { raiseIf } from "../flow/throws.js";
import type { Machine } from "../machine.js";
import { bitCount } from "../values/integer-operators.js";
import { operate, toInt } from "../values/integers.js";
import { binary, type Truth, toNumber } from "../values/operators.js";
import { fromInteger, operand } from "../values/residues.js";
import type { Control, Residue, Text, Value } from "../values/value.js";

export function textLength(machine: Machine, value: Residue): Value {
  const bits: Value = { kind: "number", node: bitCount(machine, value) };
  // Zero has one digit, and a negative number has its sign.
  return binary(machine, "+", bits, toNumber(machine, binary(machine, "<=", value, 0n)));
}

function digit(machine: Machine, value: Residue, length: Value, index: Value): Text {
  const place = toInt(machine, binary(machine, "-", binary(machine, "-", length, 1), index) as Control);
  const bit = binary(machine, "&", binary(machine, ">>", value, fromInteger(machine, place)), 1n);
  const flag = toInt(machine, binary(machine, "!==", bit, 0n) as Truth);
  return { kind: "text", known: "", choice: { flag, options: ["0", "1"] } };
}

function unsigned(machine: Machine, value: Residue): Residue {
  raiseIf(machine, binary(machine, "<", value, 0n) as Truth, "RangeError", "the binary digits of a negative bigint");
  return operand(machine, value);
}

export function digitAt(machine: Machine, value: Residue, index: number | Control): Text {
  const length = textLength(machine, unsigned(machine, value));
  const [isBelow, isPast] = [binary(machine, "<", index, 0), binary(machine, ">=", index, length)];
  const node = operate(machine, "|", toInt(machine, isBelow as Truth), toInt(machine, isPast as Truth));
  raiseIf(machine, { kind: "boolean", node }, "RangeError", "the index of a binary digit is out of range");
  return digit(machine, value, length, index);
}

export function digitsOf(machine: Machine, value: Residue): Value {
  const length = textLength(machine, unsigned(machine, value));
  return generate(machine, stockHere(machine), length, (index) => digit(machine, value, length, index));
}
