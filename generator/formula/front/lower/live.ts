import { type Branch, type Edge, type Node, operandsOf, type Step } from "../graph.js";
import { append, tidyScope } from "./tidy.js";

/** Live code in a straight line. Only its end can have moves. */
export interface Run {
  readonly kind: "run";
  readonly nodes: Node[];
  readonly moves: Edge["moves"];
}

export type Live =
  | Run
  | (Omit<Branch, "ifTrue" | "ifFalse"> & { readonly ifTrue: Live[]; readonly ifFalse: Live[] })
  | (Omit<Step & { kind: "loop" | "scope" }, "body"> & { readonly body: Live[] })
  | (Step & { kind: "break" });

/** What the results need, with every loop, every jump and every check that can throw. */
function findLive(code: readonly Step[], results: readonly Node[]): Set<Node | Branch> {
  const pending: (Node | Branch | undefined)[] = [...results];
  /** Besides its operands, a node needs the `if` round it, and an input needs what is moved to it. */
  const needs = new Map<Node | Branch, (Node | Branch | undefined)[]>();
  const visit = (steps: readonly Step[], round: Branch | undefined): void => {
    for (const step of steps) {
      if (step.kind === "term" || step.kind === "int") {
        needs.set(step, [round]);
        if (step.kind === "int" && step.throws) pending.push(step);
      } else if (step.kind === "edge") {
        visit(step.code, round);
        for (const { to, from } of step.moves) (needs.get(to) ?? needs.set(to, []).get(to))?.push(from, round);
      } else if (step.kind === "if") {
        needs.set(step, [round, step.condition]);
        visit(step.ifTrue, step);
        visit(step.ifFalse, step);
      } else {
        pending.push(round);
        if (step.kind !== "break") visit(step.body, round);
      }
    }
  };
  visit(code, undefined);
  const live = new Set<Node | Branch>();
  while (pending.length > 0) {
    const next = pending.pop();
    if (!next || live.has(next)) continue;
    live.add(next);
    for (const needed of needs.get(next) ?? []) pending.push(needed);
    if (next.kind !== "if") for (const operand of operandsOf(next)) pending.push(operand);
  }
  return live;
}

/** Drops what is dead, and gathers what is left between branches into runs. */
export function liveCode(code: readonly Step[], results: readonly Node[]): Live[] {
  const live = findLive(code, results);
  const keep = (steps: readonly Step[], kept: Live[] = []): Live[] => {
    for (const step of steps) {
      if (step.kind === "term" || step.kind === "int") {
        if (live.has(step)) append(kept, [{ kind: "run", nodes: [step], moves: [] }]);
      } else if (step.kind === "edge") {
        keep(step.code, kept);
        const moves = step.moves.filter(({ to, from }) => live.has(to) && to !== from);
        if (moves.length > 0) append(kept, [{ kind: "run", nodes: [], moves }]);
      } else if (step.kind === "if") {
        if (live.has(step)) kept.push({ ...step, ifTrue: keep(step.ifTrue), ifFalse: keep(step.ifFalse) });
      } else if (step.kind === "break") {
        kept.push(step);
      } else {
        const inner = { ...step, body: keep(step.body) };
        append(kept, step.kind === "scope" ? tidyScope(inner) : [inner]);
      }
    }
    return kept;
  };
  return keep(code);
}
