import { isSmall } from "../sum.js";
import { countUses, type Graph } from "./graph.js";

function largeCoefficients(graph: Graph): bigint[] {
  const vertices = [...countUses(graph).keys()];
  return vertices.flatMap((vertex) => (vertex.op === "linear" ? vertex.coefficients.filter((c) => !isSmall(c)) : []));
}

/**
 * The blocks whose large constants go into kernels, which makes a module larger. The deepest in loops come first, and
 * where there are loops, what runs only once is not worth it.
 * @param blocks each with the number of loops round it, the deepest first
 */
export function blocksToPrepare(blocks: readonly { graph: Graph; depth: number }[], budget: number): Set<Graph> {
  const chosen = new Set<Graph>();
  const constants = new Set<bigint>();
  const least = Math.min(blocks[0]?.depth ?? 0, 1);
  for (const { graph } of blocks.filter(({ depth }) => depth >= least)) {
    const own = largeCoefficients(graph);
    const added = new Set(own.filter((constant) => !constants.has(constant)));
    if (own.length === 0 || constants.size + added.size > budget) continue;
    for (const constant of added) constants.add(constant);
    chosen.add(graph);
  }
  return chosen;
}
