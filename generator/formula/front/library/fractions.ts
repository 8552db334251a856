/** The built-ins that give a fraction of a run-time number, and those that can take one. */
import { raiseIf } from "../flow/throws.js";
import type { Int } from "../graph.js";
import type { Machine } from "../machine.js";
import {
  asIndex,
  atLeast,
  type Fraction,
  isFraction,
  isWhole,
  isWholeNumber,
  newFraction,
  type Rounding,
  rounded,
  settled,
} from "../values/fractions.js";
import { operate, toInt } from "../values/integers.js";
import { binary, negation, type Truth } from "../values/operators.js";
import { type Control, is, type Value } from "../values/value.js";
import { callScripted } from "./scripted.js";

function checkArgument(machine: Machine, name: string, x: Control): void {
  machine.prefersConstants();
  raiseIf(machine, binary(machine, "<", x, 0) as Truth, "RangeError", `${name} of a negative number is no integer`);
}

/** Counts the powers of the base that x has reached or passed. */
function logarithm(machine: Machine, name: string, base: number, x: Control): Fraction {
  checkArgument(machine, name, x);
  const powers = Array.from({ length: 31 }, (_, k) => base ** k).filter((power) => power < 2 ** 31);
  const countFrom = (starts: readonly number[]): Int =>
    starts.reduce(
      (count, start) => operate(machine, "+", count, operate(machine, "<=", toInt(machine, start), x.node)),
      toInt(machine, 0),
    );
  const round = (rounding: Rounding): Int =>
    countFrom(rounding === "ceil" ? powers.map((power) => Math.floor(power) + 1) : powers.slice(1).map(Math.ceil));
  const infinite = operate(machine, "===", x.node, toInt(machine, 0));
  // No power of e below 2^31 is within 2^-34 of an integer, relative to its size.
  return newFraction(`\`${name}\``, { round, gap: 2 ** -35, most: 32, infinite });
}

function squareRoot(machine: Machine, name: string, x: Control): Fraction {
  checkArgument(machine, name, x);
  const { node } = callScripted(machine, "floorOfRoot", [x]) as Control;
  const isShort = (): Int => operate(machine, "!==", operate(machine, "*", node, node), x.node);
  const round = (rounding: Rounding): Int => (rounding === "ceil" ? operate(machine, "+", node, isShort()) : node);
  return newFraction(`\`${name}\``, { round, gap: 2 ** -18, most: 2 ** 16 });
}

/** The result of a built-in that gives a fraction or looks at one, if this call is of that kind. */
export function callOnFractions(machine: Machine, name: string, args: readonly Value[]): Value {
  const [first] = args;
  if (is(first, "number")) {
    if (name === "Math.log2" || name === "Math.log")
      return logarithm(machine, name, name === "Math.log" ? Math.E : 2, first);
    if (name === "Math.sqrt") return squareRoot(machine, name, first);
  }
  const [own, other] = isFraction(first) ? args : args.toReversed();
  if (name === "Math.max" && args.length === 2 && isFraction(own) && own.isRounded && isWholeNumber(other))
    return atLeast(machine, own, other);
  if (!isFraction(first)) return undefined;
  if (/^Math\.(?:floor|ceil|trunc)$/.test(name)) return rounded(first, name.slice(5) as Rounding);
  if (name !== "Number.isInteger" && name !== "Number.isSafeInteger") return undefined;
  const whole = isWhole(machine, first);
  first.tested = toInt(machine, whole);
  return whole;
}

/** An argument as any other built-in takes it. */
export function wholeArgument(machine: Machine, name: string, args: readonly Value[], index: number): Value {
  const value = args[index];
  if (!isFraction(value)) return value;
  if (name === "Array" && args.length === 1) return asIndex(machine, value);
  if (name === "BigInt") {
    const message = "The number cannot be converted to a BigInt because it is not an integer";
    raiseIf(machine, negation(machine, isWhole(machine, value)), "RangeError", message);
  }
  const truncates = /^(?:BigInt|(?:Ui|I)nt\d+Array|\w+\.prototype\.(?:at|slice|subarray))$/.test(name);
  return settled(machine, truncates ? rounded(value, "trunc") : value);
}
