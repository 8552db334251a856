import type { Int } from "../graph.js";
import type { Machine } from "../machine.js";
import { descentOf, exactOf, isResidueFirst } from "./exacts.js";
import { boundFact, claim, type Fact, zeroFact } from "./facts.js";
import { makeInt, not } from "./integers.js";
import { FLAG } from "./intervals.js";
import { intersection, isReduced, mayHold, point, type Range } from "./ranges.js";
import { subtract, toResidue } from "./residues.js";
import type { Residue } from "./value.js";

function isZero(machine: Machine, { node }: Residue): Int {
  return makeInt(machine, { op: "isZero", operand: node }, FLAG);
}

function compare(
  machine: Machine,
  primitive: "exactBelow" | "exactAtMost" | "exactEqual",
  a: Residue,
  b: Residue,
): Int {
  return makeInt(machine, { op: "apply", primitive, operands: [exactOf(a), exactOf(b)] }, FLAG);
}

function bound(value: Residue, range: Range): Fact {
  return boundFact(exactOf(value), intersection(value.range, range));
}

/** Two integers that differ by less than the modulus are equal exactly when their residues are. */
export function areEqual(machine: Machine, a: Residue, b: Residue): Int | boolean {
  const isTurned = a.node.op === "constant" && a.node.value === 0n;
  const difference = isTurned ? subtract(machine, b, a) : subtract(machine, a, b);
  const { range } = difference;
  const byResidue = isReduced(range, machine.modulus);
  if (!machine.isExtended) {
    if (!byResidue) machine.needsExtended();
    return isZero(machine, difference);
  }
  if (!mayHold(range, 0n) || (range.low === range.high && range.low === 0n)) return mayHold(range, 0n);
  const flag =
    byResidue && isResidueFirst(descentOf(a, b)) ? isZero(machine, difference) : compare(machine, "exactEqual", a, b);
  const others = range.low === 0n ? { low: 1n } : range.high === 0n ? { high: -1n } : {};
  return claim(flag, [bound(difference, point(0n)), zeroFact(difference.node)], [bound(difference, others)]);
}

/** `a < b`, or `a <= b`. Where one side of the answer has a single value, it is a test for that. */
export function isBelow(machine: Machine, a: Residue, b: Residue, orEqual: boolean): Int | boolean {
  machine.needsExtended();
  const difference = subtract(machine, a, b);
  const { low, high } = difference.range;
  const last = orEqual ? 0n : -1n;
  if (high !== undefined && high <= last) return true;
  if (low !== undefined && low > last) return false;
  if (low === last || high === last + 1n) {
    const equal = areEqual(machine, difference, toResidue(machine, low === last ? last : last + 1n));
    return low === last ? equal : typeof equal === "boolean" ? !equal : not(machine, equal);
  }
  const flag = compare(machine, orEqual ? "exactAtMost" : "exactBelow", a, b);
  return claim(flag, [bound(difference, { high: last })], [bound(difference, { low: last + 1n })]);
}
