import { mergeCommonTerms } from "./passes/common-terms.js";
import { groupSums } from "./passes/fuse.js";
import { countUses, type Graph } from "./passes/graph.js";
import { Reductions } from "./passes/reductions.js";
import { allocateRegisters } from "./passes/registers.js";
import type { Block, Formula, FormulaProgram } from "./program.js";
import { mapBlocks, type Scheduled, walk } from "./steps.js";
import { isSmall, type Sum } from "./sum.js";

/** All that the passes know of limbs. */
export interface Capacity {
  /** Whether a sum can be one kernel. */
  fits(sum: Sum): boolean;
  /** How many large constants may be built into kernels. Each is as much code as a product. */
  readonly preparedConstants: number;
  /** Whether few kernels matter more than speed. */
  readonly compact?: boolean;
}

/** A formula, and its statements as calls of kernels. */
export interface Schedule {
  readonly formula: Formula;
  readonly body: readonly Scheduled[];
}

function largeCoefficients(graph: Graph): bigint[] {
  const vertices = [...countUses(graph).keys()];
  return vertices.flatMap((vertex) => (vertex.op === "linear" ? vertex.coefficients.filter((c) => !isSmall(c)) : []));
}

/** Runs the passes on every block. The blocks that are deepest in loops are the first to get prepared constants. */
export function scheduleFormulas({ modulus, formulas }: FormulaProgram, capacity: Capacity): Schedule[] {
  const blocks = formulas
    .flatMap(({ body }) => [...walk<Block>(body)])
    .sort((x, y) => y.depth - x.depth)
    .flatMap(({ statement }) => (statement.kind === "block" ? statement : []));
  const graphs = new Map(blocks.map((block) => [block, mergeCommonTerms(block, modulus)]));
  const preparing = new Set<Block>();
  let prepared = 0;
  for (const [block, graph] of graphs) {
    const count = new Set(largeCoefficients(graph)).size;
    if (count === 0 || prepared + count > capacity.preparedConstants) continue;
    prepared += count;
    preparing.add(block);
  }
  return formulas.map((formula) => ({
    formula,
    body: mapBlocks(formula.body, (block) => {
      const reductions = new Reductions(modulus, (sum) => capacity.fits(sum), preparing.has(block));
      const assigns = groupSums(graphs.get(block) as Graph, modulus, reductions, capacity.compact ?? false);
      return { kind: "steps", steps: allocateRegisters(reductions.steps, assigns, formula.tables) };
    }),
  }));
}
