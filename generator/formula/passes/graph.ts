import type { Origin, Residue } from "../program.js";

/** A block's arithmetic between passes. Equal values are one object. */
export type Operation =
  | { readonly op: "leaf"; readonly leaf: Extract<Residue, { op: "constant" | "slot" | "pick" }> }
  /** Σ coefficients[i]·operands[i]. The coefficients are the representatives nearest to zero. */
  | { readonly op: "linear"; readonly coefficients: readonly bigint[] }
  | { readonly op: "product" | "inv" }
  /** The operand, squared this many times. */
  | { readonly op: "squarings"; readonly times: number }
  | { readonly op: "select"; readonly flag: number };

export type Vertex = Operation & {
  readonly operands: readonly Vertex[];
  readonly origin: Origin;
  name?: string | undefined;
};

export interface Graph {
  readonly assigns: readonly { readonly slot: number; readonly value: Vertex }[];
  readonly tests: readonly { readonly variable: number; readonly value: Vertex }[];
  /** Operands come before their results. Some may be unused. */
  readonly vertices: readonly Vertex[];
  /** The values that the proof knows by name, each of which has to be the result of a step. */
  readonly pinned: ReadonlySet<Vertex>;
}

/** How often each vertex that the block's results depend on is used. */
export function countUses({ assigns, tests, vertices }: Graph): Map<Vertex, number> {
  const uses = new Map<Vertex, number>();
  const use = (vertex: Vertex): void => void uses.set(vertex, (uses.get(vertex) ?? 0) + 1);
  for (const { value } of [...assigns, ...tests]) use(value);
  for (const vertex of vertices.toReversed()) if (uses.has(vertex)) new Set(vertex.operands).forEach(use);
  return uses;
}
