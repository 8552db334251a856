import { integerKernels } from "../emit/formula-wasm/integer-kernels.js";
import type { FormulaProgram } from "../formula/program.js";
import { routinesOf, type Schedule, scheduleFormulas } from "../formula/schedule.js";
import { RING_SUMS, type Sum } from "../formula/sum.js";
import { at } from "../ir/at.js";
import { cross, selectByCell } from "../kernels/formula/moves.js";
import { Kernel } from "../kernels/kernel.js";
import { ProgramBuilder } from "../kernels/program-builder.js";
import { crossesWithinBounds, crossingOf } from "../layout/crossing.js";
import type { Plan } from "../layout/plan.js";
import type { FixedSpec } from "../spec/spec.js";
import type { FormulaTarget } from "./formula-target.js";
import { chooseIntegerLayout } from "./integer-layout.js";

/** The product that takes a `bigint` across. Only its kernel is used. */
function crossingProduct(schedules: readonly Schedule[]): Schedule {
  const out = { op: "temporary", temporary: 0 } as const;
  const steps = [RING_SUMS.mul as Sum].map((sum) => ({ op: "sum", sum, out, operands: [out, out], times: 1 }) as const);
  return { ...at(schedules, 0), body: [{ kind: "steps", steps }] };
}

/** The formulas on unsaturated limbs in 64-bit integers, which every engine can run. */
export function compileForIntegers(spec: FixedSpec, host: Plan, formulas: FormulaProgram): FormulaTarget {
  const onLimbs = spec.target !== "bigint";
  const sums = chooseIntegerLayout(spec, (plan) => !onLimbs || crossesWithinBounds(host, plan));
  const { plan } = sums;
  const schedules = scheduleFormulas(formulas, sums);
  const program = new ProgramBuilder();
  const kernels = sums.addTo(program, [
    ...schedules,
    ...routinesOf(schedules).map(({ body }) => ({ ...at(schedules, 0), body })),
    crossingProduct(schedules),
  ]);
  const { enter, leave } = crossingOf(host, plan);
  const builders: Record<string, (kernel: Kernel) => undefined> = {
    select: selectByCell,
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
