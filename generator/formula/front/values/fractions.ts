/**
 * Run-time numbers that may not be whole: quotients, logarithms and roots. Such a number is known by the integers on
 * either side of it, which is enough to round it, compare it and index by it. To all other code it is an unknown.
 */
import { chooseOrBranch } from "../flow/paths.js";
import { raiseIf } from "../flow/throws.js";
import type { Int } from "../graph.js";
import type { Machine } from "../machine.js";
import { knownFlag } from "./facts.js";
import { isInt32, operate, selectInt, toInt } from "./integers.js";
import { BITWISE, binary, negation, ORDER, type Truth } from "./operators.js";
import { relate } from "./relations.js";
import { type Control, is, isBigInt, isNumber, type Unknown, unknown, type Value } from "./value.js";

export type Rounding = "floor" | "ceil" | "trunc";

export interface Sides {
  round(rounding: Rounding): Int;
  /** Unless it is whole, it is at least this far from an integer. */
  readonly gap: number;
  /** A bound on its magnitude. */
  readonly most: number;
  /** Whether it is −∞, which has no sides. */
  readonly infinite?: Int | undefined;
  readonly isRounded?: boolean | undefined;
}

export interface Fraction extends Unknown, Sides {
  /** What the source's own `Number.isInteger` gave. Where that holds, this is a number like any other. */
  tested?: Int;
}

export function isFraction(value: Value): value is Fraction {
  return is(value, "unknown") && "round" in value;
}

export function newFraction(operation: string, sides: Sides): Fraction {
  const reason = unknown(
    `${operation} on run-time numbers can give a fraction.`,
    "If it is whole, or is to be rounded down, put Math.floor(…) round it.",
  );
  return { ...sides, ...reason };
}

function derived({ problem, hint }: Fraction, sides: Sides): Fraction {
  return { ...sides, ...unknown(problem, hint) };
}

function number(node: Int): Control {
  return { kind: "number", node };
}

function magnitudeOf({ low, high }: Int): number {
  return Math.max(-low, high, 1);
}

/** The quotient of two 32-bit integers is never rounded across an integer. */
export function quotient(machine: Machine, x: Int, y: Int): Fraction {
  const round = (rounding: Rounding): Int => {
    const whole = operate(machine, rounding === "trunc" ? "truncDiv" : "floorDiv", x, y);
    if (rounding !== "ceil") return whole;
    return operate(machine, "+", whole, operate(machine, "!==", operate(machine, "%", x, y), toInt(machine, 0)));
  };
  return newFraction("`/`", { round, gap: 0.5 / magnitudeOf(y), most: magnitudeOf(x) });
}

/** What `use` gives, or `otherwise` where the number is −∞. */
function ifFinite(machine: Machine, { infinite }: Fraction, use: () => Value, otherwise: Value): Value {
  return chooseOrBranch(machine, infinite ? { kind: "boolean", node: infinite } : false, () => otherwise, use);
}

function checkFinite(machine: Machine, { infinite }: Fraction): void {
  if (infinite) raiseIf(machine, { kind: "boolean", node: infinite }, "RangeError", "the logarithm of 0 is no integer");
}

/** The value as any code may use it. A fraction is refused, unless it is known to be whole. */
export function settled(machine: Machine, value: Value): Value {
  if (!isFraction(value)) return value;
  if (value.isRounded) checkFinite(machine, value);
  const isWhole = value.isRounded || (value.tested && knownFlag(machine.now.facts, value.tested));
  return isWhole ? number(value.round("floor")) : machine.known(value);
}

/** The value as a variable may hold it. Only a number that is settled can be merged with another. */
export function storable(machine: Machine, value: Value): Value {
  return isFraction(value) && !value.isRounded ? value : settled(machine, value);
}

export function rounded(fraction: Fraction, rounding: Rounding): Value {
  const node = fraction.round(rounding);
  if (!fraction.infinite) return number(node);
  return derived(fraction, { ...fraction, round: () => node, gap: 1, isRounded: true });
}

export function isWhole(machine: Machine, fraction: Fraction): Truth {
  const areOne = (): Value => binary(machine, "===", number(fraction.round("floor")), number(fraction.round("ceil")));
  return ifFinite(machine, fraction, areOne, false) as Truth;
}

/** No array has an entry or a length of −1 either. */
export function asIndex(machine: Machine, value: Value): Value {
  if (!isFraction(value)) return value;
  const flag = toInt(machine, isWhole(machine, value));
  return number(selectInt(machine, flag, toInt(machine, -1), value.round("floor")));
}

/** The larger of a number and one that has been rounded. */
export function atLeast(machine: Machine, fraction: Fraction, least: Value): Value {
  const own = number(fraction.round("floor"));
  const isLarger = binary(machine, ">", own, least) as Truth;
  const larger = (): Value =>
    number(selectInt(machine, toInt(machine, isLarger), toInt(machine, least as Control), own.node));
  return ifFinite(machine, fraction, larger, least);
}

const OPPOSITE = { floor: "ceil", ceil: "floor" } as const;

/** `offset + fraction` or `offset − fraction`, unless a double might round that to an integer. */
function shifted(machine: Machine, fraction: Fraction, offset: Int, operator: "+" | "-"): Fraction | undefined {
  const most = fraction.most + magnitudeOf(offset);
  const gap = fraction.gap - Math.min(most, 2 ** 31) * Number.EPSILON;
  if (gap <= 0) return undefined;
  if (operator === "-") checkFinite(machine, fraction);
  const round = (rounding: Rounding): Int => {
    if (rounding !== "trunc")
      return operate(machine, operator, offset, fraction.round(operator === "+" ? rounding : OPPOSITE[rounding]));
    const floor = round("floor");
    return selectInt(machine, operate(machine, "<", floor, toInt(machine, 0)), floor, round("ceil"));
  };
  const infinite = operator === "+" ? fraction.infinite : undefined;
  return derived(fraction, { round, gap, most, infinite, isRounded: fraction.isRounded });
}

function compared(machine: Machine, operator: string, fraction: Fraction, other: Value, isFirst: boolean): Value {
  const against = (sign: string, own: Value): Value =>
    isFirst ? relate(machine, sign, own, other) : relate(machine, sign, other, own);
  if (ORDER.includes(operator)) {
    const rounding = (operator === "<" || operator === ">=") === isFirst ? "floor" : "ceil";
    const finite = (): Value => against(operator, number(fraction.round(rounding)));
    return ifFinite(machine, fraction, finite, operator.startsWith("<") === isFirst);
  }
  const floorIsIt = (): Value => against(`=${operator.slice(1)}`, number(fraction.round("floor")));
  const areEqual = chooseOrBranch(machine, isWhole(machine, fraction), floorIsIt, () => false) as Truth;
  return operator.startsWith("!") ? negation(machine, areEqual) : areEqual;
}

export function isWholeNumber(value: Value): value is number | Control {
  return isNumber(value) && (typeof value !== "number" || isInt32(value));
}

function withFraction(machine: Machine, operator: string, fraction: Fraction, other: Value, isFirst: boolean): Value {
  if (/^(?:[<>]=?|[=!]==?)$/.test(operator) && (isWholeNumber(other) || isBigInt(other)))
    return compared(machine, operator, fraction, other, isFirst);
  if (!isWholeNumber(other)) return undefined;
  const negative = (value: Value): Int => toInt(machine, binary(machine, "-", 0, value) as Control);
  if (operator === "%" && isFirst && other === 1) {
    checkFinite(machine, fraction);
    // The remainder is exact, however large the number.
    const rest = shifted(machine, { ...fraction, gap: 1 }, negative(number(fraction.round("trunc"))), "+");
    return rest && derived(rest, { ...rest, gap: fraction.gap, most: 1 });
  }
  if (operator === "-" && isFirst) return shifted(machine, fraction, negative(other), "+");
  return operator === "+" || operator === "-" ? shifted(machine, fraction, toInt(machine, other), operator) : undefined;
}

/** What a bit operation makes of its operand. */
export function truncated(machine: Machine, value: Value): Value {
  return isFraction(value) ? ifFinite(machine, value, () => number(value.round("trunc")), 0) : value;
}

/** `relate`, whose operands and result may be fractions. */
export function relateFractions(machine: Machine, operator: string, left: Value, right: Value): Value {
  if (BITWISE.includes(operator)) return relate(machine, operator, truncated(machine, left), truncated(machine, right));
  const result = isFraction(left)
    ? withFraction(machine, operator, left, storable(machine, right), true)
    : isFraction(right)
      ? withFraction(machine, operator, right, left, false)
      : undefined;
  if (result !== undefined) return result;
  const [a, b] = [settled(machine, left), settled(machine, right)];
  const divides = operator === "/" && isWholeNumber(a) && isWholeNumber(b) && (is(a, "number") || is(b, "number"));
  return divides ? quotient(machine, toInt(machine, a), toInt(machine, b)) : relate(machine, operator, a, b);
}
