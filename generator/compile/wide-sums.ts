import { printWordRoutine } from "../emit/wasm/extensions/print.js";
import { sumsByHeat, withSums } from "../formula/heat.js";
import type { Schedule } from "../formula/schedule.js";
import { COPY, type Sum, spellSum } from "../formula/sum.js";
import { sumKernel } from "../kernels/extensions/formula-kernels.js";
import { SharedStages } from "../kernels/extensions/shared-stages.js";
import { isLinear, type Room, roomFor } from "../kernels/extensions/sum-room.js";
import type { SumLayout } from "../layout/extensions/formulas.js";
import type { SumKernel } from "../proof/formula/sum-proof.js";

/** The hottest sums are one function each, as long as they come to this many products of limbs. */
const OWN_LIMB_PRODUCTS = 1000;

/** The kernels of some formulas' sums, and those of `extra`, on wide arithmetic. `tables` is the size of their scratch. */
export function buildWideSums(
  layout: SumLayout,
  schedules: readonly Schedule[],
  extra: readonly Sum[],
): { kernels: Map<string, SumKernel>; fields: string[]; tables: number } {
  const stages = new SharedStages(layout);
  const kernels = new Map<string, SumKernel>();
  let spent = 0;
  const routines = withSums(sumsByHeat(schedules), extra).map((sum, index) => {
    const [routine, room] = [`sum$${index}`, roomFor(layout, sum) as Room];
    kernels.set(spellSum(sum), { sum, routine, peak: undefined });
    spent += (sum.filter((term) => !isLinear(term)).length + 1) * layout.limbs ** 2;
    const shares = spent > OWN_LIMB_PRODUCTS && spellSum(sum) !== spellSum(COPY) && SharedStages.takes(sum, room);
    return shares ? stages.sumKernel(routine, sum, room) : sumKernel(layout, routine, sum, room);
  });
  return {
    kernels,
    fields: [...routines, ...stages.routines.values()].map((routine) => printWordRoutine(routine, stages.addresses)),
    tables: stages.routines.size > 0 ? stages.scratchBytes : 0,
  };
}
