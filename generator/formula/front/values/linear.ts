import type { Node } from "../graph.js";

/** A constant plus multiples of a few nodes. No multiple is 0. */
export interface Linear<T extends Node> {
  readonly parts: ReadonlyMap<T, bigint>;
  readonly constant: bigint;
}

export function only<T extends Node>(node: T): Linear<T> {
  return { parts: new Map([[node, 1n]]), constant: 0n };
}

export function constantForm<T extends Node>(constant: bigint): Linear<T> {
  return { parts: new Map(), constant };
}

/** a + factor·b. */
export function plus<T extends Node>(a: Linear<T>, factor: bigint, b: Linear<T>): Linear<T> {
  const parts = new Map(a.parts);
  for (const [node, multiple] of b.parts) {
    const total = (parts.get(node) ?? 0n) + factor * multiple;
    if (total === 0n) parts.delete(node);
    else parts.set(node, total);
  }
  return { parts, constant: a.constant + factor * b.constant };
}

/** The product, if one of the two is a constant. */
export function times<T extends Node>(a: Linear<T>, b: Linear<T>): Linear<T> | undefined {
  if (a.parts.size > 0 && b.parts.size > 0) return undefined;
  return a.parts.size === 0 ? plus(constantForm(0n), a.constant, b) : plus(constantForm(0n), b.constant, a);
}
