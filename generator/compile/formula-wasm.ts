import { integerKernels } from "../emit/formula-wasm/integer-kernels.js";
import type { FormulaProgram } from "../formula/program.js";
import { scheduleFormulas } from "../formula/schedule.js";
import { RING_SUMS, type Sum } from "../formula/sum.js";
import { cross, selectByCell } from "../kernels/formula/moves.js";
import { Kernel } from "../kernels/kernel.js";
import { ProgramBuilder } from "../kernels/program-builder.js";
import { crossesWithinBounds, crossingOf } from "../layout/crossing.js";
import type { Plan } from "../layout/plan.js";
import type { FixedSpec } from "../spec/spec.js";
import { type FormulaTarget, needsSelect } from "./formula-target.js";
import { chooseIntegerLayout } from "./integer-layout.js";

/** The formulas on unsaturated limbs in 64-bit integers, which every engine can run. */
export function compileForIntegers(spec: FixedSpec, host: Plan, formulas: FormulaProgram): FormulaTarget {
  const onLimbs = spec.target !== "bigint";
  const sums = chooseIntegerLayout(spec, (plan) => !onLimbs || crossesWithinBounds(host, plan));
  const { plan } = sums;
  const schedules = scheduleFormulas(formulas, sums);
  const program = new ProgramBuilder();
  // A product takes a `bigint` across.
  const kernels = sums.addTo(program, schedules, [RING_SUMS.mul as Sum]);
  const { enter, leave } = crossingOf(host, plan);
  const builders: Record<string, (kernel: Kernel) => undefined> = {
    ...(needsSelect(schedules) && { select: selectByCell }),
    ...(onLimbs && {
      enter: (kernel) => cross(kernel, "enter", enter),
      leave: (kernel) => cross(kernel, "leave", leave),
    }),
  };
  for (const [name, build] of Object.entries(builders)) {
    const kernel = new Kernel(plan, program, name);
    program.routines.set(name, kernel.finish(build(kernel)));
  }
  return { schedules, kernels, ...integerKernels(plan, program.finish()) };
}
