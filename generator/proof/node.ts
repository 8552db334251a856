import type { ContextConstant } from "../layout/constants.js";

/** The number of a value in a trace. Operands have smaller numbers than their results. */
export type Node = number;

export const Kind = { constant: 0, input: 1, add: 2, sub: 3, mul: 4, round: 5, floor: 6 } as const;

/** One digit of a constant whose value is only known at run time. */
export interface ContextDigit {
  readonly constant: ContextConstant;
  readonly index: number;
}

/** What is known of the values computed so far. */
export interface Nodes {
  /** The width of m′, when the kernel may assume a context with an odd modulus. */
  readonly oddContext: number | undefined;
  readonly contextDigits: ReadonlyMap<Node, ContextDigit>;
  kind(node: Node): number;
  left(node: Node): Node;
  right(node: Node): number;
  grain(node: Node): number;
  low(node: Node): number;
  isConstant(node: Node): boolean;
}
