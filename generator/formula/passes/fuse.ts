import { centred, magnitude } from "../../common/integers.js";
import { at } from "../../ir/at.js";
import { isSmall, SQUARE } from "../sum.js";
import {
  alone,
  collect,
  type Expression,
  type Linear,
  type Part,
  plain,
  plainValue,
  type Value,
} from "./expression.js";
import { countUses, type Graph, type Vertex } from "./graph.js";
import type { Reductions } from "./reductions.js";

/** Up to these sizes, adding a factor up inside a product's kernel costs less than reducing it first. */
const MAX_FACTOR_TERMS = 4;
const MAX_FACTOR_WEIGHT = 8n;
/** A sum of two that is used more often than this is computed once. */
const MAX_REPEATS = 3;

function asFactor(expression: Expression, most: number): Linear | undefined {
  const terms = expression.flatMap((part) => {
    const value = plainValue(part);
    return value ? [[part.coefficient, value] as const] : [];
  });
  const weight = terms.reduce((sum, [coefficient]) => sum + magnitude(coefficient), 0n);
  const light = terms.length === expression.length && terms.length <= most && weight <= MAX_FACTOR_WEIGHT;
  return light ? terms : undefined;
}

/**
 * Gathers a block into sums of products. A value stays unreduced until it is multiplied, is needed twice, or leaves the
 * block, so each sum takes one reduction however it was written. Returns the value of each assignment.
 * @param compact whether every factor is reduced first, which takes fewer kernels
 */
export function groupSums(graph: Graph, modulus: bigint, reductions: Reductions, compact: boolean): Map<number, Value> {
  const uses = countUses(graph);
  const vertices = graph.vertices.filter((vertex) => uses.has(vertex));
  const stored = new Set([
    ...graph.pinned,
    ...[...graph.assigns, ...graph.tests].map(({ value }) => value),
    ...vertices.flatMap(({ op, operands }) => (op === "linear" || op === "product" ? [] : operands)),
  ]);
  // Each shape of factor would take another copy of a prepared constant, so a shared one is added up first.
  const prepared = new Set(
    vertices.flatMap((vertex) =>
      reductions.prepares && vertex.op === "linear" && !vertex.coefficients.every(isSmall) ? vertex.operands : [],
    ),
  );
  const expressions = new Map<Vertex, Expression>();
  const expressionOf = (vertex: Vertex): Expression => expressions.get(vertex) as Expression;
  const reduced = (vertex: Vertex): Value => {
    const value = reductions.reduce(expressionOf(vertex), vertex.origin);
    value.name ??= vertex.name;
    expressions.set(vertex, [plain(value)]);
    return value;
  };
  const factor = (vertex: Vertex): Linear =>
    asFactor(expressionOf(vertex), compact ? 1 : MAX_FACTOR_TERMS) ?? alone(reduced(vertex));

  /** A coefficient never moves into or out of a factor: that would change the normal form that the proof compares. */
  const scaled = (vertex: Vertex, scale: bigint): Expression => {
    const parts = expressionOf(vertex);
    const times = (part: Part): Part => ({ ...part, coefficient: centred(part.coefficient * scale, modulus) });
    const staysCheap = (part: Part): boolean =>
      part.right
        ? magnitude(times(part).coefficient) <= MAX_FACTOR_WEIGHT || magnitude(scale) === 1n
        : parts.length === 1 || !isSmall(part.coefficient) || isSmall(times(part).coefficient);
    return parts.every(staysCheap) ? parts.map(times) : [{ coefficient: scale, left: factor(vertex) }];
  };

  const expand = (vertex: Vertex): Expression => {
    const { operands, origin } = vertex;
    const out = {};
    switch (vertex.op) {
      case "leaf":
        return [plain({ leaf: vertex.leaf })];
      case "linear":
        return collect(
          operands.flatMap((operand, index) => scaled(operand, at(vertex.coefficients, index))),
          modulus,
        );
      case "product": {
        const [left, right] = [at(operands, 0), at(operands, 1)];
        return [{ coefficient: 1n, left: factor(left), right: left === right ? "square" : factor(right) }];
      }
      case "squarings":
        reductions.steps.push({
          op: "sum",
          sum: SQUARE,
          times: vertex.times,
          out,
          operands: operands.map(reduced),
          origin,
        });
        return [plain(out)];
      case "select":
        reductions.steps.push({ op: "select", flag: vertex.flag, out, operands: operands.map(reduced), origin });
        return [plain(out)];
      case "inv":
        reductions.steps.push({ op: "inv", out, operands: operands.map(reduced), origin });
        return [plain(out)];
    }
  };

  for (const vertex of vertices) {
    const expression = expand(vertex);
    expressions.set(vertex, expression);
    const count = uses.get(vertex) ?? 0;
    const repeatable =
      count <= MAX_REPEATS && asFactor(expression, compact || prepared.has(vertex) ? 1 : 2) !== undefined;
    if (stored.has(vertex) || (count > 1 && !repeatable)) reduced(vertex);
  }
  for (const { variable, value } of graph.tests) {
    reductions.steps.push({ op: "test", variable, operands: [reduced(value)], origin: value.origin });
  }
  return new Map(graph.assigns.map(({ slot, value }) => [slot, reduced(value)]));
}
