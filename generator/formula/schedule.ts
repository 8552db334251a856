import { allocateRegisters } from "./passes/allocation.js";
import { mergeCommonTerms } from "./passes/common-terms.js";
import { groupSums } from "./passes/fuse.js";
import type { Graph } from "./passes/graph.js";
import { blocksToPrepare } from "./passes/prepared.js";
import { Reductions } from "./passes/reductions.js";
import type { Block, Formula, FormulaProgram, Routine, Unit } from "./program.js";
import { mapBlocks, type Scheduled, type Step, stepsIn, walk } from "./steps.js";
import type { Sum } from "./sum.js";
import { routinesIn } from "./units.js";

/** All that the passes know of limbs. */
export interface Capacity {
  /** Whether a sum can be one kernel. */
  fits(sum: Sum): boolean;
  /** How many large constants may be built into kernels. Each is as much code as a product. */
  readonly preparedConstants: number;
  /** Whether few kernels matter more than speed. */
  readonly compact?: boolean;
}

/** A routine, and its statements as calls of kernels. */
export interface RoutineSchedule {
  readonly routine: Routine;
  readonly body: readonly Scheduled[];
}

/** A formula, and its statements as calls of kernels. */
export interface Schedule {
  readonly formula: Formula;
  readonly body: readonly Scheduled[];
  /** All that it reaches, each after those that it calls. Formulas that reach one routine share its schedule. */
  readonly routines: readonly RoutineSchedule[];
}

export function unitOf(schedule: Schedule | RoutineSchedule): Formula | Routine {
  return "formula" in schedule ? schedule.formula : schedule.routine;
}

/** The routines of some formulas, each once, after those that it calls. */
export function routinesOf(schedules: readonly Schedule[]): RoutineSchedule[] {
  return [...new Set(schedules.flatMap(({ routines }) => routines))];
}

/** The steps of some formulas and of their routines. */
export function stepsOf(schedules: readonly Schedule[]): Step[] {
  return [...schedules, ...routinesOf(schedules)].flatMap(({ body }) => stepsIn(body));
}

/** Every block, from the deepest in loops to the shallowest. The loops round a call count for its routine. */
function blocksByDepth(formulas: readonly Formula[]): { block: Block; depth: number }[] {
  const depths = new Map<Unit, number>();
  const blocks: { block: Block; depth: number }[] = [];
  for (const unit of [...formulas, ...routinesIn(formulas).reverse()]) {
    for (const { statement, depth } of walk<Block>(unit.body, depths.get(unit))) {
      if (statement.kind === "block") blocks.push({ block: statement, depth });
      if (statement.kind === "call") depths.set(statement.routine, Math.max(depth, depths.get(statement.routine) ?? 0));
    }
  }
  return blocks.sort((x, y) => y.depth - x.depth);
}

/** Runs the passes on every block. The blocks that are deepest in loops are the first to get prepared constants. */
export function scheduleFormulas({ modulus, formulas }: FormulaProgram, capacity: Capacity): Schedule[] {
  const blocks = blocksByDepth(formulas).map((one) => ({ ...one, graph: mergeCommonTerms(one.block, modulus) }));
  const graphs = new Map(blocks.map(({ block, graph }) => [block, graph]));
  const preparing = blocksToPrepare(blocks, capacity.preparedConstants);
  const schedule = ({ body, tables }: Unit): Scheduled[] =>
    mapBlocks(body, (block) => {
      const graph = graphs.get(block) as Graph;
      const reductions = new Reductions(modulus, (sum) => capacity.fits(sum), preparing.has(graph));
      const assigns = groupSums(graph, modulus, reductions, capacity.compact ?? false);
      return { kind: "steps", steps: allocateRegisters(reductions.steps, assigns, tables) };
    });
  const routines = new Map(routinesIn(formulas).map((routine) => [routine, { routine, body: schedule(routine) }]));
  return formulas.map((formula) => ({
    formula,
    body: schedule(formula),
    routines: routinesIn([formula]).map((routine) => routines.get(routine) as RoutineSchedule),
  }));
}
