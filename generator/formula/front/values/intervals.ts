import type { IntegerOperator } from "../../program.js";
import type { Interval } from "../graph.js";

export const INT32: Interval = { low: -(2 ** 31), high: 2 ** 31 - 1 };
export const FLAG: Interval = { low: 0, high: 1 };

export function hull(intervals: readonly Interval[]): Interval {
  return intervals.reduce((a, b) => ({ low: Math.min(a.low, b.low), high: Math.max(a.high, b.high) }));
}

export function isInside(inner: Interval, outer: Interval): boolean {
  return inner.low >= outer.low && inner.high <= outer.high;
}

/** For an operation that is monotonic in each operand. */
function corners(a: Interval, b: Interval, f: (a: number, b: number) => number): Interval {
  const values = [f(a.low, b.low), f(a.low, b.high), f(a.high, b.low), f(a.high, b.high)];
  return { low: Math.min(...values), high: Math.max(...values) };
}

function magnitude({ low, high }: Interval): number {
  return Math.max(-low, high);
}

/** Holds every result that JavaScript gives for a divisor other than 0, so it may reach beyond 32 bits. */
export function resultOf(operator: IntegerOperator, a: Interval, b: Interval): Interval {
  const shift = isInside(b, { low: 0, high: 31 }) ? b : { low: 0, high: 31 };
  switch (operator) {
    case "+":
      return corners(a, b, (x, y) => x + y);
    case "-":
      return corners(a, b, (x, y) => x - y);
    case "*":
      return corners(a, b, (x, y) => x * y);
    case "%": {
      const most = Math.max(magnitude(b) - 1, 0);
      return { low: a.low < 0 ? -most : 0, high: most };
    }
    case "floorDiv":
    case "truncDiv": {
      const round = operator === "floorDiv" ? Math.floor : Math.trunc;
      return b.low > 0 ? corners(a, b, (x, y) => round(x / y)) : { low: -magnitude(a), high: magnitude(a) };
    }
    case "&": {
      const highs = [a, b].filter(({ low }) => low >= 0).map(({ high }) => high);
      return highs.length > 0 ? { low: 0, high: Math.min(...highs) } : INT32;
    }
    case "|":
    case "^":
      return a.low >= 0 && b.low >= 0 ? { low: 0, high: 2 ** (32 - Math.clz32(a.high | b.high)) - 1 } : INT32;
    case "<<": {
      const exact = corners(a, shift, (x, y) => x * 2 ** y);
      return isInside(exact, INT32) ? exact : INT32;
    }
    case ">>":
      return corners(a, shift, (x, y) => x >> y);
    case ">>>":
      return a.low >= 0 ? corners(a, shift, (x, y) => x >> y) : { low: 0, high: -1 >>> shift.low };
    default:
      return FLAG;
  }
}
