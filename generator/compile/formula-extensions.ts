import { printWordRoutine } from "../emit/wasm/extensions/print.js";
import type { FormulaProgram } from "../formula/program.js";
import { scheduleFormulas } from "../formula/schedule.js";
import { RING_SUMS, type Sum } from "../formula/sum.js";
import { selectKernel } from "../kernels/extensions/formula-kernels.js";
import { buildCrossings } from "../kernels/extensions/index.js";
import { roomFor } from "../kernels/extensions/sum-room.js";
import { planSums, sumCrossings, sumType } from "../layout/extensions/formulas.js";
import type { Plan } from "../layout/plan.js";
import { wideResidues } from "../layout/residue-kernels.js";
import type { FixedSpec } from "../spec/spec.js";
import { type FormulaTarget, needsSelect } from "./formula-target.js";
import { buildWideSums } from "./wide-sums.js";

/** The formulas on wide arithmetic, if the modulus is odd and of a size at which that pays. */
export function compileForWide(spec: FixedSpec, host: Plan, formulas: FormulaProgram): FormulaTarget | undefined {
  const onLimbs = spec.target !== "bigint";
  const layout = planSums(host.modulus as bigint, host.bits);
  if (!layout) return undefined;
  const { limbs, limbBits } = layout;
  const schedules = scheduleFormulas(formulas, {
    fits: (sum) => roomFor(layout, sum) !== undefined,
    // A constant that is built in takes as many products as one in memory, and a kernel of its own.
    preparedConstants: 0,
  });
  // A product takes a `bigint` across.
  const { kernels, fields, tables } = buildWideSums(layout, schedules, [RING_SUMS.mul as Sum]);
  const routines = [
    ...(needsSelect(schedules) ? [selectKernel(layout)] : []),
    ...buildCrossings(onLimbs ? sumCrossings(host, sumType(layout)) : []),
  ];
  return {
    name: "wide",
    description: `${layout.reduction}; ${limbs} limbs of ${limbBits} bits`,
    schedules,
    kernels,
    residues: wideResidues(layout),
    tables,
    end: tables,
    // The binary's frame exports them, under names of its own.
    fields: [...fields, ...routines.map((routine) => printWordRoutine({ ...routine, summary: routine.name }))],
  };
}
