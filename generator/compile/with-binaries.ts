import { assembleFormulas } from "../emit/formula-wasm/binaries.js";
import type { Plan } from "../layout/plan.js";
import type { Spec } from "../spec/spec.js";
import type { ScheduledFormulas, WithBinaries } from "./compiled-formulas.js";
import { compileFormulaTargets } from "./formula-binaries.js";

/** Adds a binary for each instruction set of WebAssembly, if the module is to have them and a formula gains from it. */
export async function withBinaries<Formulas extends ScheduledFormulas>(
  spec: Spec,
  plan: Plan,
  compiled: Formulas | undefined,
): Promise<WithBinaries<Formulas> | undefined> {
  if (!compiled || spec.kind !== "fixed") return undefined;
  const { schedules } = compiled;
  const formulas = schedules.map(({ formula }) => formula);
  const targets = compileFormulaTargets(spec, plan, formulas);
  return { ...compiled, wasm: await assembleFormulas(plan, spec.target !== "bigint", schedules, targets) };
}
