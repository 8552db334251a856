import type { Capacity, Schedule } from "../formula/schedule.js";
import { stepsIn } from "../formula/steps.js";
import { MAX_OPERANDS, operandCount, type Sum, spellSum } from "../formula/sum.js";
import { countOperations, totalOperations } from "../ir/count.js";
import type { Shrinking } from "../kernels/formula/reduce.js";
import { buildSum } from "../kernels/formula/sum-kernel.js";
import { ProgramBuilder } from "../kernels/program-builder.js";
import type { Plan } from "../layout/plan.js";
import { proveSum, type SumKernel } from "../proof/formula/sum-proof.js";
import { Violation } from "../proof/violation.js";

/**
 * Prepared constants may add this many products of limbs to the code. More cost more in the cache than they save, and
 * sooner in JavaScript, where each digit takes two instructions to load.
 */
const PREPARED_LIMB_PRODUCTS = { double: 500, int64: 1000 } as const;

interface Recipe {
  readonly shrinking: Shrinking;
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
    this.preparedConstants =
      !compact && plan.tile === undefined ? Math.floor(PREPARED_LIMB_PRODUCTS[plan.target.name] / plan.limbs ** 2) : 0;
    this.existing = new Map(Object.entries(existing).map(([name, sum]) => [spellSum(sum), name]));
  }

  fits(sum: Sum): boolean {
    return this.existing.has(spellSum(sum)) || this.recipeFor(sum) !== undefined;
  }

  /** The operations in a sum's kernel, whether or not it can be proved. */
  cost(sum: Sum): number {
    const program = new ProgramBuilder();
    buildSum(program, this.plan, "sum", sum, "fold");
    return totalOperations(countOperations(program, "sum"));
  }

  /** Adds the kernels that some schedules call to a program. Returns them by the spelling of their sums. */
  addTo(program: ProgramBuilder, schedules: readonly Schedule[]): Map<string, SumKernel> {
    const kernels = new Map<string, SumKernel>();
    let count = 0;
    for (const step of schedules.flatMap(({ body }) => stepsIn(body))) {
      if (step.op !== "sum" || kernels.has(spellSum(step.sum))) continue;
      const { sum } = step;
      const existing = this.existing.get(spellSum(sum));
      const recipe = existing ? undefined : this.recipeFor(sum);
      const routine = existing ?? `sum$${++count}`;
      if (recipe) buildSum(program, this.plan, routine, sum, recipe.shrinking);
      kernels.set(spellSum(sum), { sum, routine, peak: recipe?.peak });
    }
    return kernels;
  }

  private recipeFor(sum: Sum): Recipe | undefined {
    const key = spellSum(sum);
    if (!this.recipes.has(key)) this.recipes.set(key, this.findRecipe(sum));
    return this.recipes.get(key);
  }

  private findRecipe(sum: Sum): Recipe | undefined {
    const { reductions } = this.plan;
    const products = sum.filter(({ right }) => right !== undefined).length;
    if (operandCount(sum) > MAX_OPERANDS) return undefined;
    const ways: Shrinking[] = products > 0 || reductions.includes("solinas") ? ["fold"] : ["fold", "barrett"];
    for (const shrinking of ways) {
      const builder = new ProgramBuilder();
      buildSum(builder, this.plan, "sum", sum, shrinking);
      const program = builder.finish();
      try {
        const peak = proveSum(program, this.plan, reductions.includes("montgomery"), "sum", sum);
        return { shrinking, peak };
      } catch (error) {
        if (!(error instanceof Violation)) throw error;
      }
    }
    return undefined;
  }
}
