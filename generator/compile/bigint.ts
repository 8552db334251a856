import { printBigintModule } from "../emit/bigint/module.js";
import type { EmittedModule } from "../emit/finish.js";
import { assembleWasm } from "../emit/wasm/assemble.js";
import { readFormulas } from "../formula/front/index.js";
import { type Capacity, scheduleFormulas } from "../formula/schedule.js";
import { isWanted } from "../formula/shapes.js";
import { MAX_OPERANDS, operandCount } from "../formula/sum.js";
import { longHost } from "../layout/extensions/longs.js";
import type { Plan } from "../layout/plan.js";
import type { Spec } from "../spec/spec.js";
import type { Progress } from "./best-plan.js";
import { chooseWasmPlan } from "./best-wasm-plan.js";
import type { ScheduledFormulas } from "./compiled-formulas.js";
import { compileVectors } from "./vectors/vectors.js";
import { withBinaries } from "./with-binaries.js";

/** A `bigint` holds any sum. Adding costs nearly as much as multiplying, so each factor is added up once, on its own. */
const BIGINT: Capacity = { preparedConstants: 0, compact: true, fits: (sum) => operandCount(sum) <= MAX_OPERANDS };

/** Compiles a module's formulas, if it has any, for native `bigint`. */
export function compileForBigint(spec: Spec, progress: Progress): ScheduledFormulas | undefined {
  if (spec.kind !== "fixed" || !spec.formulas) return undefined;
  progress("compiling the formulas");
  const { modulus, formulas } = readFormulas(spec.formulas, spec.modulus, spec.only);
  const wanted = formulas.filter((formula) => isWanted(formula, spec.only));
  return { sources: spec.formulas, formulas, schedules: scheduleFormulas({ modulus, formulas: wanted }, BIGINT) };
}

/** A module on `bigint`, whose constants and stored residues are those of `plan`. */
export async function buildOnBigint(spec: Spec, plan: Plan, progress: Progress): Promise<EmittedModule> {
  const formulas = await withBinaries(spec, plan, compileForBigint(spec, progress));
  const wasm = spec.wasm ? await assembleWasm(chooseWasmPlan(spec, longHost(plan), progress)) : undefined;
  const vectors = await compileVectors(spec, formulas);
  progress("laying out the module");
  return printBigintModule(spec, plan, { wasm, formulas, vectors });
}
