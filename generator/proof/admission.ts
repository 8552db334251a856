import type { Program } from "../ir/program.js";
import { type KernelEntry, SINCE_FORMAT_2 } from "../layout/kernel-names.js";
import type { Plan } from "../layout/plan.js";
import { CONTRACTS } from "./contracts.js";
import { proveKernel } from "./prove.js";
import { Violation } from "./violation.js";

/**
 * Proves as much of a kernel as decides whether the planner takes a plan, and returns the largest intermediate.
 * Users store values that depend on the plan, so what has been added to the proof since format 1 may never turn one
 * down. The results of `canonical` and of the divsteps are left to the proof of the text.
 * @throws Violation if the planner should go on to the next plan
 */
export function admitKernel(program: Program, plan: Plan, entry: KernelEntry): number {
  const contract = { ...CONTRACTS[entry.operation], givesResidue: undefined, dividesByRadix: undefined };
  try {
    return proveKernel(program, plan, entry, contract);
  } catch (error) {
    if (!(error instanceof Violation && SINCE_FORMAT_2.has(entry.operation))) throw error;
    throw new Error(`internal error: ${entry.routine} fails its proof: ${error.property}: ${error.message}`);
  }
}
