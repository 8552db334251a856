import { at } from "../ir/at.js";
import { columnBounds } from "../layout/dot-bounds.js";
import type { Claim } from "./claim.js";
import { Kind, type Node, type Trace } from "./trace.js";
import { Violation } from "./violation.js";

/** The terms that additions alone put together into a value. */
function summands(trace: Trace, value: Node): Node[] {
  const terms: Node[] = [];
  const seen = new Set<Node>();
  const pending = [value];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    // A sum that is used twice stays whole, or a damaged file could make this take exponential time.
    if (trace.kind(node) === Kind.add && !seen.has(node)) pending.push(trace.left(node), trace.right(node));
    else terms.push(node);
    seen.add(node);
  }
  return terms;
}

/**
 * Proves that each cell of the result is its value on entry plus at most one column of a product. By induction, a
 * `Wide` to which k products were added is then within the bounds for k, and not only within those for the last call.
 */
export function proveGrowth({ trace, layout, result }: Claim, name: string, before: readonly Node[]): void {
  const columns = columnBounds(layout);
  result.forEach((cell, index) => {
    const terms = summands(trace, cell);
    const own = terms.indexOf(at(before, index));
    const growth = terms.reduce((sum, term, i) => (i === own ? sum : sum + trace.magnitude(term)), 0);
    if (growth > at(columns, index)) {
      throw new Violation("closure", `${name}[${index}] may grow by more than a product adds`, trace.lineOf(cell));
    }
  });
}
