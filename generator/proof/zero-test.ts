import { powerOfTwo } from "../ir/target.js";
import type { Layout } from "../plan/plan.js";
import { Kind, type Node, type Trace } from "./trace.js";
import { Violation } from "./violation.js";

/**
 * The digits whose squares add up to `total`, in the order in which they were squared. Each but the last is an integer
 * below the radix in magnitude, so the total is zero exactly when the number that they spell is.
 */
export function squaredDigits(trace: Trace, { limbs, limbBits }: Layout, total: Node): Node[] {
  const squares: Node[] = [];
  const pending = [total];
  for (let steps = 0; pending.length > 0; steps++) {
    const node = pending.pop() as Node;
    const kind = trace.kind(node);
    if (kind === Kind.add && steps < 8 * (limbs + 2)) pending.push(trace.left(node), trace.right(node));
    else if (kind === Kind.mul && trace.left(node) === trace.right(node)) squares.push(node);
    else if (trace.magnitude(node) > 0) {
      throw new Violation("congruence", "what is compared with zero is not a sum of squares", trace.lineOf(node));
    }
  }
  const digits = squares.sort((x, y) => x - y).map((square) => trace.left(square));
  digits.forEach((digit, index) => {
    if (trace.grain(digit) < 0 || (index < digits.length - 1 && trace.magnitude(digit) >= powerOfTwo(limbBits))) {
      throw new Violation("congruence", "a value that is tested for zero is not a digit", trace.lineOf(digit));
    }
  });
  return digits;
}
