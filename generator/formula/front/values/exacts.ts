/**
 * In the whole language, each run-time `bigint` is computed twice: as a residue, and exactly as the source does. Only
 * what something needs is kept, so residue arithmetic leaves no trace of the one, and a scalar none of the other.
 */
import { mod } from "../../../common/integers.js";
import type { Primitive } from "../../primitives.js";
import type { Exact, ExactOperation, Node, Term } from "../graph.js";
import type { Machine } from "../machine.js";
import { type Facts, narrowed } from "./facts.js";
import { canonical, contains, type Range } from "./ranges.js";
import type { Residue } from "./value.js";

/** What a value comes from, since its last reduction. It is a set of these, and decides which form is converted. */
export const DESCENT = { integer: 1, argument: 2, reduction: 4 } as const;

/** All that is known of a run-time `bigint`. */
export interface Nature {
  readonly range: Range;
  readonly descent: number;
  readonly negative?: bigint | undefined;
}

const conversions = new WeakMap<Node, Node>();

/** It counts as no operation, since it is seldom kept. */
export function makeExact(machine: Machine, operation: ExactOperation, throws = false): Exact {
  const node: Exact = { kind: "exact", site: machine.now.site, throws, ...operation };
  if (operation.op !== "bigint" && operation.op !== "input") machine.now.code.push(node);
  return node;
}

export function applyExact(machine: Machine, primitive: Primitive, ...operands: readonly Node[]): Exact {
  return makeExact(machine, { op: "apply", primitive, operands });
}

export function constantTerm(machine: Machine, exact: bigint): Term {
  const value = mod(exact, machine.modulus);
  const key = value.toString(16);
  const node = machine.constants.get(key) ?? { kind: "term", op: "constant", value, site: machine.now.site };
  machine.constants.set(key, node);
  machine.spend(key.length / 64);
  return node;
}

function converted(machine: Machine, node: Term | Exact): Node {
  if (node.op === "constant") return makeExact(machine, { op: "bigint", value: node.value });
  if (node.op === "bigint") return constantTerm(machine, node.value);
  const made = { op: "apply", operands: [node], site: machine.now.site } as const;
  const conversion: Node =
    conversions.get(node) ??
    (node.kind === "term"
      ? { ...made, kind: "exact", primitive: "exactOfResidue" }
      : { ...made, kind: "term", primitive: "residueOfExact" });
  conversions.set(node, conversion);
  return conversion;
}

export function exactOf({ exact }: Residue): Exact {
  if (!exact) throw new Error("internal error: a residue has no exact form");
  return exact;
}

export function descentOf(...values: readonly Residue[]): number {
  return values.reduce((all, { descent = 0 }) => all | descent, 0);
}

/** Whether its residue is at hand, and its exact value would have to be worked out. */
export function isResidueFirst(descent: number): boolean {
  return (descent & (DESCENT.integer | DESCENT.reduction)) === DESCENT.reduction;
}

/** Makes the forms of a value that it is cheaper to compute than to convert, the exact one first. */
export function bothWays(machine: Machine, nature: Nature, term: () => Term, exact: () => Exact): Residue {
  const { range, descent, negative } = nature;
  if (!machine.isExtended) return { kind: "residue", node: term(), range, negative };
  const isConverted = isResidueFirst(descent) && contains(canonical(machine.modulus), range);
  const twin = isConverted ? undefined : exact();
  const node = twin && descent === DESCENT.integer ? (converted(machine, twin) as Term) : term();
  return { kind: "residue", node, exact: twin ?? (converted(machine, node) as Exact), range, descent, negative };
}

/** The value, with the range that it has where the facts hold. */
export function refined<T extends Residue>(value: T, facts: Facts): T {
  const range = value.exact ? narrowed(facts, value.exact, value.range) : value.range;
  return range === value.range ? value : { ...value, range };
}
