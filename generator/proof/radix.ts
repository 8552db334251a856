import { at } from "../ir/at.js";
import type { Program } from "../ir/program.js";
import type { Target } from "../ir/target.js";
import { outputRanges, type RadixChange } from "../layout/radix.js";
import { Dyadic } from "./dyadic.js";
import { Machine, type Memory, writtenCells } from "./execute.js";
import { Polynomial } from "./polynomial.js";
import { type Node, Trace } from "./trace.js";
import { Violation } from "./violation.js";

/** Digits worth 2^bits each. */
export interface Spelling {
  readonly bits: number;
  readonly digits: readonly Node[];
}

/** Proves that two runs of digits spell exactly the same integer. */
export function proveSameInteger(trace: Trace, result: Spelling, source: Spelling): void {
  const polynomial = new Polynomial(trace);
  for (const [i, digit] of result.digits.entries()) polynomial.add(digit, Dyadic.twoTo(i * result.bits));
  for (const [i, digit] of source.digits.entries()) polynomial.add(digit, Dyadic.twoTo(i * source.bits).negated());
  const survivor = polynomial.expand({ rounding: "variable" }).survivor(() => false);
  if (survivor === undefined) return;
  const line = survivor === "constant" ? undefined : trace.lineOf(survivor);
  throw new Violation("congruence", "the digits that come out do not spell the number that went in", line);
}

/**
 * Proves that a routine `(out, digits)`, given two separate arrays, makes a change of radix, and returns the largest
 * intermediate. The result is then within `outputRanges`, but for a balanced digit, which may also be 2^(bits−1).
 * `out` is never read, so it may be a typed array that only holds such digits.
 * @param bigEndian the position of the parameter that has its digits in reverse, if one has
 * @throws Violation
 */
export function proveRadixChange(
  program: Program,
  target: Target,
  name: string,
  change: RadixChange,
  bigEndian?: 0 | 1,
): number {
  const { from, to } = change;
  const routine = program.routines.get(name);
  if (!routine) throw new Violation("shape", `${name} is missing`);
  const trace = new Trace(target, undefined);
  const digits = from.ranges.map(([low, high]) => trace.inputWithin(low, high));
  const ranges = outputRanges(change);
  const out: Memory = { name: "out", cells: ranges.map(() => undefined), kind: "sink", isWritable: () => true };
  const source: Memory = {
    name: "digits",
    cells: bigEndian === 1 ? digits.toReversed() : [...digits],
    kind: "context",
    isWritable: () => false,
  };
  new Machine(program, trace).run(
    routine,
    [out, source].map((memory) => ({ memory, offset: 0 })),
  );
  const result = bigEndian === 0 ? writtenCells(out).reverse() : writtenCells(out);
  result.forEach((digit, i) => {
    const [low, high] = at(ranges, i);
    const within = i === to.count - 1 || (trace.low(digit) >= low && trace.high(digit) <= high + Number(to.balanced));
    if (trace.grain(digit) < 0 || !within) {
      throw new Violation("closure", `out[${i}] may be no digit of ${to.bits} bits`, trace.lineOf(digit));
    }
  });
  proveSameInteger(trace, { bits: to.bits, digits: result }, { bits: from.bits, digits });
  trace.release();
  return trace.peak;
}
