import { expect, test } from "vitest";
import { DOUBLE } from "../../generator/ir/target.js";
import { buildProgram } from "../../generator/kernels/index.js";
import { kernelEntries } from "../../generator/layout/kernel-names.js";
import { contextPlan, fixedPlans, limbWidths, productCanBeExact } from "../../generator/plan/candidates.js";
import { proveKernel } from "../../generator/proof/prove.js";
import { twoTo } from "../support/integers.js";
import { Random } from "../support/random.js";

function prove(plan, operations): void {
  const program = buildProgram(plan, operations);
  for (const entry of kernelEntries(plan).filter(({ operation }) => operations.includes(operation))) {
    proveKernel(program, plan, entry);
  }
}

function multiplies(plan): boolean {
  try {
    prove(plan, ["mul"]);
    return true;
  } catch {
    return false;
  }
}

test.each(limbWidths(DOUBLE))("the kernels of dot are proved wherever mul is, on limbs of %i bits", (width) => {
  const random = new Random(width);
  const plans = [1, 2, 3, 7, 13, 25].flatMap((limbs) => [
    contextPlan(DOUBLE, limbs, width),
    ...[0, 1, 2, 4, width - 2].flatMap((spare) => {
      const bits = limbs * width - spare;
      return [
        ...fixedPlans(DOUBLE, random.odd(bits), "montgomery", width),
        ...fixedPlans(DOUBLE, random.ofBits(bits), "barrett", width),
        ...fixedPlans(DOUBLE, twoTo(bits) - 1n, "solinas", width),
      ];
    }),
  ]);
  const failed = plans.filter(productCanBeExact).filter((plan) => {
    try {
      prove(plan, ["accumulate", "carrySum"]);
      return false;
    } catch {
      return multiplies(plan);
    }
  });
  expect(failed).toEqual([]);
});
