import type { Formula } from "../../formula/program.js";
import { type Schedule, scheduleFormulas } from "../../formula/schedule.js";
import { type Scheduled, type Step, stepsIn, temporariesIn } from "../../formula/steps.js";
import { factorsOf, type Sum, spellSum } from "../../formula/sum.js";
import { buildLaneKernel } from "../../kernels/vectors/index.js";
import { fitsLanes, onLanes, sumOperation } from "../../layout/vectors/formulas.js";
import type { LaneLayout } from "../../layout/vectors/layout.js";
import { sumOfFactor, withFactorsFirst, withPlainFactors } from "./factors.js";

/** The formulas that run on lanes, and the sums that they call. */
export interface LaneFormulas {
  readonly schedules: readonly Schedule[];
  readonly sums: readonly Sum[];
}

/** Every operand is two arguments of a sweep. */
const MAX_TERMS = 8;

export function hasLaneKernel(layout: LaneLayout, sum: Sum): boolean {
  const operation = sum.length <= MAX_TERMS ? sumOperation(sum) : undefined;
  return operation !== undefined && buildLaneKernel(layout, operation) !== undefined;
}

function mapSteps(statements: readonly Scheduled[], replace: (steps: readonly Step[]) => Step[]): Scheduled[] {
  return statements.map((statement): Scheduled => {
    if (statement.kind === "steps") return { ...statement, steps: replace(statement.steps) };
    if (statement.kind === "if") {
      return {
        ...statement,
        ifTrue: mapSteps(statement.ifTrue, replace),
        ifFalse: mapSteps(statement.ifFalse, replace),
      };
    }
    return "body" in statement ? { ...statement, body: mapSteps(statement.body, replace) } : statement;
  });
}

/** Schedules for the lanes those formulas that fit them. */
export function compileForLanes(layout: LaneLayout, schedules: readonly Schedule[]): LaneFormulas {
  const formulas: Formula[] = schedules.flatMap(({ formula }) => (fitsLanes(formula) ? onLanes(formula) : []));
  const known = new Map<string, boolean>();
  const hasKernel = (sum: Sum): boolean => {
    if (!known.has(spellSum(sum))) known.set(spellSum(sum), hasLaneKernel(layout, sum));
    return known.get(spellSum(sum)) === true;
  };
  const fits = (sum: Sum): boolean =>
    [withPlainFactors(sum), ...sum.flatMap(factorsOf).map(sumOfFactor)].every(hasKernel);
  const lowered = scheduleFormulas({ modulus: layout.modulus, formulas }, { fits, preparedConstants: 0 }).map(
    (schedule) => {
      const spare = temporariesIn(stepsIn(schedule.body));
      return { ...schedule, body: mapSteps(schedule.body, (steps) => withFactorsFirst(steps, spare)) };
    },
  );
  const sums = lowered.flatMap(({ body }) => stepsIn(body)).flatMap((step) => (step.op === "sum" ? [step.sum] : []));
  return { schedules: lowered, sums: [...new Map(sums.map((sum) => [spellSum(sum), sum])).values()] };
}
