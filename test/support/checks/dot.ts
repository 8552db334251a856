import { span } from "../integers.js";
import type { Element } from "../modules.js";
import { clone, type Subject } from "../subject.js";

/** Into a new element, and into the last entry. */
export function checkDot(s: Subject, as: readonly Element[], bs: readonly Element[]): void {
  const values = new Map([...new Set([...as, ...bs])].map((a) => [a, s.value(a)]));
  const expected = as.reduce((sum, a, i) => sum + (values.get(a) as bigint) * (values.get(bs[i]) as bigint), 0n);
  const copies = as.map(clone);
  for (const out of [s.dirty(), ...copies.slice(-1)]) {
    s.field.dot(out, copies, bs);
    s.holds(out, expected, `dot of ${as.length} terms`, as[0], bs[0]);
  }
}

export function checkDots(s: Subject, effort: number): void {
  const { random } = s;
  const operands = s.operands(effort);
  for (const length of [0, 1, 2, random.int(20), random.int(40 * effort)]) {
    const side = (): Element[] => span(1, length).map(() => random.pick(operands));
    checkDot(s, side(), side());
  }
  // Equal terms at their bounds fill the columns fastest. No module carries less often than every 32 terms.
  const extremes = s.extremes("Element", 1);
  for (const a of effort > 1 ? extremes : extremes.slice(-2)) {
    for (const b of [a, extremes[1]]) checkDot(s, new Array(67).fill(a), new Array(67).fill(b));
  }
}
