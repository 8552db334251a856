/**
 * The stages that multiply in SIMD lanes. Their operands fit in 32 bits, and two neighbouring columns always share a
 * limb of x, so one instruction serves both.
 */
import { balancedDigits, centred, modPow } from "../../common/integers.js";
import { range } from "../../ir/at.js";
import type { Value } from "../../ir/value.js";
import type { Plan } from "../../layout/plan.js";
import type { Row } from "../row.js";

function product(x: Row, i: number, y: Row, j: number): Value {
  return x.get(i).narrowed().times(y.get(j).narrowed());
}

/** t += x·y. */
export function addLaneProduct(t: Row, x: Row, y: Row, negative: boolean): void {
  for (const i of x.indices()) {
    for (const j of y.indices()) t.add(i + j, negative ? product(x, i, y, j).negated() : product(x, i, y, j));
  }
}

/** t += x·once, where `once` is a multiple of x, and `twice` is double that. */
export function addLaneSquare(t: Row, x: Row, once: Row, twice: Row): void {
  for (const i of x.indices()) {
    for (let j = i; j < x.length; j++) t.add(i + j, product(x, i, i === j ? once : twice, j));
  }
}

/** t += Σ x[i]·(row i of the table). */
export function addRows(t: Row, x: Row, table: Row, limbs: number): void {
  const width = table.length / x.length;
  for (const i of x.indices()) for (const j of range(limbs)) t.add(j, product(x, i, table, i * width + j));
}

/** The digits of constant·b^i mod m for each i below `count`, each with an even length. */
export function rowsOf({ limbs, limbBits, modulus }: Plan, constant: bigint, count: number): number[][] {
  return range(count).map((i) => [
    ...balancedDigits(centred(constant << BigInt(i * limbBits), modulus as bigint), limbBits, limbs),
    ...(limbs % 2 === 1 ? [0] : []),
  ]);
}

/** What each of the columns below the last of Montgomery's steps is worth there: row i is b^(i − n + 1) mod m. */
export function reductionRows(plan: Plan): number[][] {
  const m = plan.modulus as bigint;
  return rowsOf(plan, modPow((m + 1n) / 2n, BigInt((plan.limbs - 1) * plan.limbBits), m), plan.limbs - 1);
}
