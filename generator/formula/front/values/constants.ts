import { bitLength, withCommas } from "../../../common/integers.js";
import { OPERATORS } from "../../operators.js";
import { ERROR_TYPES } from "../../program.js";
import { raiseBuiltIn } from "../flow/throws.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import type { Constant } from "./value.js";

const SMALL = 1n << 1024n;

export function isOperator(operator: string): boolean {
  return Object.hasOwn(OPERATORS, operator);
}

function checkBits(machine: Machine, bits: number): void {
  if (bits <= LIMITS.constantBits) return;
  machine.refuse(
    `this constant has more than ${withCommas(LIMITS.constantBits)} bits.`,
    'If only its residue matters, reduce it with % P as it grows, or use pow(x, e, P) from "limbsmith/formula".',
  );
}

/** Refuses a constant that is too large, and charges for the work that a large one takes. */
export function sized<T extends Constant>(machine: Machine, value: T): T {
  if (typeof value === "bigint" && (value > SMALL || value < -SMALL)) {
    const bits = bitLength(value);
    checkBits(machine, bits);
    machine.spend(bits / 64);
  } else if (typeof value === "string") {
    if (value.length > LIMITS.stringLength) {
      machine.refuse(
        `this string has more than ${withCommas(LIMITS.stringLength)} characters.`,
        "Use an array of shorter ones.",
      );
    }
    machine.spend(value.length / 64);
  }
  return value;
}

/** The result of a built-in operation, or a refusal where the source would throw. */
export function orRefusal<T>(machine: Machine, compute: () => T): T {
  try {
    return compute();
  } catch (error) {
    const type = ERROR_TYPES.find((name) => name === (error as Error).name);
    const isFixed = /^(Division by zero|.* must be (positive|non-negative))$/.test((error as Error).message);
    if (type && isFixed && machine.isExtended && !machine.atTopLevel)
      raiseBuiltIn(machine, type, (error as Error).message);
    return machine.refuse(
      `this throws when it runs: ${(error as Error).message.slice(0, 100)}.`,
      "Correct its operands.",
    );
  }
}

export function folded(machine: Machine, compute: () => Constant): Constant {
  return sized(machine, orRefusal(machine, compute));
}

export function foldBinary(machine: Machine, operator: string, a: Constant, b: Constant): Constant {
  if (typeof a === "bigint" && typeof b === "bigint" && a !== 0n) {
    if (operator === "**") checkBits(machine, (bitLength(a) - 1) * Number(b) || 0);
    if (operator === "<<" || operator === ">>") checkBits(machine, Number(operator === "<<" ? b : -b));
  }
  const [left, right] = [sized(machine, a) as number, sized(machine, b) as number];
  return folded(machine, () => OPERATORS[operator]?.(left, right));
}
