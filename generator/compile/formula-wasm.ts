import type { FormulaTarget } from "../emit/formula/binary.js";
import { integerKernels } from "../emit/formula/integer-kernels.js";
import type { FormulaProgram } from "../formula/program.js";
import { type Schedule, scheduleFormulas } from "../formula/schedule.js";
import { RING_SUMS, SQUARE, type Sum } from "../formula/sum.js";
import { at } from "../ir/at.js";
import { INT64, powerOfTwo } from "../ir/target.js";
import { cross, selectByCell } from "../kernels/formula/moves.js";
import { Kernel } from "../kernels/kernel.js";
import { ProgramBuilder } from "../kernels/program-builder.js";
import { crossesWithinBounds, crossingOf } from "../layout/crossing.js";
import type { Plan } from "../layout/plan.js";
import { limbWidths } from "../plan/candidates.js";
import type { FixedSpec } from "../spec/spec.js";
import { plansFor } from "./best-plan.js";
import { SumKernels } from "./sum-kernels.js";

/** (a + b)·(c − d), by which layouts are compared: one with no room for sums would spend its time on carries. */
const TYPICAL: Sum = [{ coefficient: 1n, left: [1n, 1n], right: [1n, -1n] }];

/** Balanced limbs cost two more operations each, and leave room for four times as many products in a column. */
function balanced(plan: Plan): Plan {
  const Element = { ...plan.bounds.Element, limb: powerOfTwo(plan.limbBits - 1) };
  return { ...plan, bounds: { ...plan.bounds, Element } };
}

/** The cheapest layout in 64-bit integers that can do every formula. It is private, so it need not be the module's kind. */
function chooseLayout(spec: FixedSpec, host: Plan): SumKernels {
  for (const reduction of ["auto", "barrett"] as const) {
    const plans = plansFor({ ...spec, reduction }, INT64, limbWidths(INT64)).map(balanced);
    const candidates = plans
      .filter((plan) => crossesWithinBounds(host, plan))
      .map((plan) => new SumKernels(plan, false));
    const ranked = candidates
      .map((kernels) => ({ kernels, cost: kernels.cost(TYPICAL) }))
      .sort((x, y) => x.cost - y.cost);
    const best = ranked.find(({ kernels }) => Object.values(RING_SUMS).every((sum) => kernels.fits(sum)));
    if (best) return best.kernels;
  }
  throw new Error("internal error: no WebAssembly layout could be proved for formulas");
}

/** The square that a module takes before it trusts a binary. Only its kernel is used. */
function knownAnswerCheck(schedules: readonly Schedule[]): Schedule {
  const out = { op: "temporary", temporary: 0 } as const;
  const steps = [{ op: "sum", sum: SQUARE, out, operands: [out], times: 1 } as const];
  return { ...at(schedules, 0), body: [{ kind: "steps", steps }] };
}

/** The formulas on unsaturated limbs in 64-bit integers, which every engine can run. */
export function compileForIntegers(spec: FixedSpec, host: Plan, formulas: FormulaProgram): FormulaTarget {
  const sums = chooseLayout(spec, host);
  const { plan } = sums;
  const schedules = scheduleFormulas(formulas, sums);
  const program = new ProgramBuilder();
  const kernels = sums.addTo(program, [...schedules, knownAnswerCheck(schedules)]);
  const { enter, leave } = crossingOf(host, plan);
  const builders: Record<string, (kernel: Kernel) => undefined> = {
    select: selectByCell,
    enter: (kernel) => cross(kernel, "enter", enter),
    leave: (kernel) => cross(kernel, "leave", leave),
  };
  for (const [name, build] of Object.entries(builders)) {
    const kernel = new Kernel(plan, program, name);
    program.routines.set(name, kernel.finish(build(kernel)));
  }
  return { schedules, kernels, ...integerKernels(plan, program.finish()) };
}
