import { twoTo } from "../../common/integers.js";
import { bindOperands, operandCount, operandName, type Sum, spellSum } from "../../formula/sum.js";
import { at, range } from "../../ir/at.js";
import type { Program } from "../../ir/program.js";
import { boundsOf, type Layout } from "../../layout/plan.js";
import type { Claim, ClaimTerm } from "../claim.js";
import { proveWithinBounds } from "../closure.js";
import { proveCongruence } from "../congruence.js";
import { proveRemainder, quotientDigits } from "../quotient.js";
import type { Node } from "../trace.js";
import { SymbolicCall } from "./call.js";

/** The kernel that computes a sum. */
export interface SumKernel {
  readonly sum: Sum;
  readonly routine: string;
  /** The largest intermediate. Undefined for a kernel that the module has anyway. */
  readonly peak: number | undefined;
}

/** The sum multiplied out. Its terms with one factor are scaled by `linearScale`. */
function claimTerms(sum: Sum, operands: readonly (readonly Node[])[], linearScale: bigint): ClaimTerm[] {
  const terms = bindOperands(sum, operands, (weights, digits) => weights.map((w, i) => [w, at(digits, i)] as const));
  return terms.flatMap(({ coefficient, left, right }) =>
    left.flatMap(([xWeight, x]): ClaimTerm[] =>
      right
        ? right.map(([yWeight, y]) => ({
            negative: false,
            coefficient: coefficient * xWeight * yWeight,
            factors: [x, y],
          }))
        : [{ negative: false, coefficient: coefficient * xWeight * linearScale, factors: [x] }],
    ),
  );
}

/**
 * Proves that `routine(out, ...operands)` is exact, closed under the bounds of an element, and computes the sum on the
 * values that its arguments stand for. Returns the largest intermediate.
 * @param montgomery whether a value x is stored as x·R
 * @throws Violation
 */
export function proveSum(program: Program, layout: Layout, montgomery: boolean, routine: string, sum: Sum): number {
  const bounds = boundsOf(layout, "Element");
  const call = new SymbolicCall(program, layout.target);
  const { trace, machine } = call;
  const zero = trace.constant(0);
  const operands = range(operandCount(sum)).map((index) => call.input(operandName(index), bounds));
  const result = call.run(routine, layout.limbs);
  const timesR = montgomery && sum.some(({ right }) => right !== undefined);
  const expected = claimTerms(sum, operands, timesR ? twoTo(layout.limbs * layout.limbBits) : 1n);
  const claim: Claim = { trace, layout, result, timesR, expected, text: `out ≡ ${spellSum(sum)} (mod m)` };
  if (machine.quotient && !timesR) {
    proveWithinBounds(
      claim,
      "out",
      bounds,
      proveRemainder(claim, quotientDigits(trace, machine.quotient, zero)).magnitude,
    );
  } else {
    proveWithinBounds(claim, "out", bounds);
    proveCongruence(claim);
  }
  trace.release();
  return trace.peak;
}

/** Proves that `routine(out, flag, a, b)` copies a when the cell `flag[0]` holds 0, and b when it holds 1. */
export function proveSelect(program: Program, layout: Layout, routine: string): number {
  const bounds = boundsOf(layout, "Element");
  for (const flag of [0, 1]) {
    const call = new SymbolicCall(program, layout.target);
    call.known("flag", [flag]);
    const operands = [call.input("a", bounds), call.input("b", bounds)];
    const result = call.run(routine, layout.limbs);
    const expected: ClaimTerm[] = [{ negative: false, factors: [at(operands, flag)] }];
    const claim: Claim = { trace: call.trace, layout, result, timesR: false, expected, text: `out ≡ ${"ab"[flag]}` };
    proveWithinBounds(claim, "out", bounds);
    proveCongruence(claim);
  }
  return Math.max(...bounds);
}
