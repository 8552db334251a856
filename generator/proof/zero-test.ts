import { powerOfTwo } from "../ir/target.js";
import type { Layout } from "../layout/plan.js";
import { Kind, type Node, type Trace } from "./trace.js";
import { Violation } from "./violation.js";

/**
 * The digits whose squares add up to `total`. Each but the last is an integer below the radix in magnitude, so the total
 * is zero exactly when the number that they spell is. Their order is a guess, which the proof of that number then tests:
 * of two sides of a sum, the one with the earliest digit is the lower.
 */
export function squaredDigits(trace: Trace, { limbs, limbBits }: Layout, total: Node): Node[] {
  let budget = 8 * (limbs + 2);
  const collect = (node: Node): Node[] => {
    const kind = trace.kind(node);
    if (kind === Kind.mul && trace.left(node) === trace.right(node)) return [trace.left(node)];
    if (trace.magnitude(node) === 0) return [];
    if (kind !== Kind.add || budget-- === 0) {
      throw new Violation("congruence", "what is compared with zero is not a sum of squares", trace.lineOf(node));
    }
    const [left, right] = [collect(trace.left(node)), collect(trace.right(node))];
    return (left[0] ?? 0) <= (right[0] ?? 0) ? [...left, ...right] : [...right, ...left];
  };
  const digits = collect(total);
  digits.forEach((digit, index) => {
    if (trace.grain(digit) < 0 || (index < digits.length - 1 && trace.magnitude(digit) >= powerOfTwo(limbBits))) {
      throw new Violation("congruence", "a value that is tested for zero is not a digit", trace.lineOf(digit));
    }
  });
  return digits;
}
