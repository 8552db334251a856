import type { BigintFormulas } from "../emit/bigint/module.js";
import { readFormulas } from "../formula/front/index.js";
import { type Capacity, scheduleFormulas } from "../formula/schedule.js";
import { isWanted } from "../formula/shapes.js";
import { MAX_OPERANDS, operandCount } from "../formula/sum.js";
import type { Spec } from "../spec/spec.js";
import type { Progress } from "./best-plan.js";

/** A `bigint` holds any sum. Adding costs nearly as much as multiplying, so each factor is added up once, on its own. */
const BIGINT: Capacity = { preparedConstants: 0, compact: true, fits: (sum) => operandCount(sum) <= MAX_OPERANDS };

/** Compiles a module's formulas, if it has any, for native `bigint`. */
export function compileForBigint(spec: Spec, progress: Progress): BigintFormulas | undefined {
  if (spec.kind !== "fixed" || !spec.formulas) return undefined;
  progress("compiling the formulas");
  const { modulus, formulas } = readFormulas(spec.formulas, spec.modulus);
  const wanted = formulas.filter((formula) => isWanted(formula, spec.only));
  return { sources: spec.formulas, formulas, schedules: scheduleFormulas({ modulus, formulas: wanted }, BIGINT) };
}
