import { sumsByHeat, withSums } from "../formula/heat.js";
import type { Capacity, Schedule } from "../formula/schedule.js";
import { MAX_OPERANDS, operandCount, type Sum, spellSum } from "../formula/sum.js";
import { countOperations, totalOperations } from "../ir/count.js";
import { hasLanes, methodsFor } from "../kernels/formula/methods.js";
import { buildSum, type Method } from "../kernels/formula/sum-kernel.js";
import { ProgramBuilder } from "../kernels/program-builder.js";
import type { Plan } from "../layout/plan.js";
import { proveSum, type SumKernel } from "../proof/formula/sum-proof.js";
import { Violation } from "../proof/violation.js";

/**
 * Prepared constants may add this many products of limbs to a module. More cost more in the cache than they save:
 * soonest in JavaScript, where each digit takes two instructions to load, and last in the tables of SIMD lanes.
 */
const PREPARED_LIMB_PRODUCTS = { double: 500, int64: 1000, lanes: 2100 } as const;

/** The hottest sums get code of their own, as much as this many products of limbs. The others share all theirs. */
const OWN_LIMB_PRODUCTS = { double: 6000, compact: 250, int64: 3200 } as const;

interface Recipe extends Method {
  readonly peak: number;
}

/** Which sums a plan's limbs can take. A sum fits if its kernel can be proved. */
export class SumKernels implements Capacity {
  readonly preparedConstants: number;
  private readonly recipes = new Map<string, Recipe | undefined>();
  private readonly existing: ReadonlyMap<string, string>;

  /** @param existing the kernels that are there already, by name */
  constructor(
    readonly plan: Plan,
    readonly compact: boolean,
    existing: Readonly<Record<string, Sum>> = {},
  ) {
    const budget = PREPARED_LIMB_PRODUCTS[hasLanes(plan) ? "lanes" : plan.target.name];
    this.preparedConstants = !compact && plan.tile === undefined ? Math.floor(budget / plan.limbs ** 2) : 0;
    this.existing = new Map(Object.entries(existing).map(([name, sum]) => [spellSum(sum), name]));
  }

  fits(sum: Sum): boolean {
    return this.existing.has(spellSum(sum)) || (this.recipeFor(sum, true) ?? this.recipeFor(sum, false)) !== undefined;
  }

  /** The operations in a sum's kernel, whether or not it can be proved. */
  cost(sum: Sum): number {
    const program = new ProgramBuilder();
    buildSum(program, this.plan, "sum", sum, { shrinking: "fold" });
    return totalOperations(countOperations(program, "sum"));
  }

  /** Adds the kernels that some schedules call, and those of `extra`, to a program. Returns them by their spelling. */
  addTo(program: ProgramBuilder, schedules: readonly Schedule[], extra: readonly Sum[] = []): Map<string, SumKernel> {
    const { plan } = this;
    const own = OWN_LIMB_PRODUCTS[this.compact ? "compact" : plan.target.name] / plan.limbs ** 2;
    const kernels = new Map<string, SumKernel>();
    let count = 0;
    for (const sum of withSums(sumsByHeat(schedules), extra)) {
      const existing = this.existing.get(spellSum(sum));
      const routine = existing ?? `sum$${++count}`;
      const lean = count > own;
      const recipe = existing ? undefined : (this.recipeFor(sum, lean) ?? this.recipeFor(sum, !lean));
      if (recipe) buildSum(program, plan, routine, sum, recipe);
      kernels.set(spellSum(sum), { sum, routine, peak: recipe?.peak });
    }
    return kernels;
  }

  private recipeFor(sum: Sum, lean: boolean): Recipe | undefined {
    const key = `${lean && this.plan.tile === undefined} ${spellSum(sum)}`;
    if (!this.recipes.has(key)) this.recipes.set(key, this.findRecipe(sum, lean));
    return this.recipes.get(key);
  }

  private findRecipe(sum: Sum, lean: boolean): Recipe | undefined {
    const { plan } = this;
    if (operandCount(sum) > MAX_OPERANDS) return undefined;
    for (const method of methodsFor(plan, sum, lean)) {
      const builder = new ProgramBuilder();
      buildSum(builder, plan, "sum", sum, method);
      try {
        return { ...method, peak: proveSum(builder, plan, plan.reductions.includes("montgomery"), "sum", sum) };
      } catch (error) {
        if (!(error instanceof Violation)) throw error;
      }
    }
    return undefined;
  }
}
