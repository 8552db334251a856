import type { Branch, Call, Edge, Effect, Node, Step, Throw } from "../graph.js";

export type Operation = Node | Effect | Call;

/** Live code in a straight line. Only its end can have moves. */
export interface Run {
  readonly kind: "run";
  readonly nodes: Operation[];
  readonly moves: Edge["moves"];
}

export type Live =
  | Run
  | Throw
  | (Omit<Branch, "ifTrue" | "ifFalse"> & { readonly ifTrue: Live[]; readonly ifFalse: Live[] })
  | (Omit<Step & { kind: "loop" | "scope" }, "body"> & { readonly body: Live[] })
  | (Step & { kind: "break" });

function jumpsTo(label: object, steps: readonly Live[]): boolean {
  return steps.some((step) => {
    if (step.kind === "if") return jumpsTo(label, step.ifTrue) || jumpsTo(label, step.ifFalse);
    return step.kind === "break" ? step.label === label : "body" in step && jumpsTo(label, step.body);
  });
}

/** A run that has no moves and the run after it become one. */
export function append(list: Live[], steps: readonly Live[]): Live[] {
  for (const step of steps) {
    const last = list.at(-1);
    if (step.kind === "run" && last?.kind === "run" && last.moves.length === 0) {
      for (const node of step.nodes) last.nodes.push(node);
      for (const move of step.moves) last.moves.push(move);
    } else {
      list.push(step);
    }
  }
  return list;
}

/** The steps without a last `break` to the label, which comes straight after them. */
function withoutLastJump(label: object, steps: readonly Live[]): Live[] {
  const last = steps.at(-1);
  if (last?.kind === "break" && last.label === label) return steps.slice(0, -1);
  if (last?.kind !== "if") return [...steps];
  const [ifTrue, ifFalse] = [withoutLastJump(label, last.ifTrue), withoutLastJump(label, last.ifFalse)];
  return [...steps.slice(0, -1), { ...last, ifTrue, ifFalse }];
}

/** A scope starts as late as it can, so as not to split a block. One with a single early exit becomes an `else`. */
export function tidyScope(scope: Live & { kind: "loop" | "scope" }): Live[] {
  const { label } = scope;
  const body = withoutLastJump(label, scope.body);
  const start = body.findIndex((step) => jumpsTo(label, [step]));
  if (start < 0) return body;
  const [before, [first, ...rest]] = [body.slice(0, start), body.slice(start)];
  if (first?.kind === "if" && first.ifTrue.at(-1)?.kind === "break") {
    const ifTrue = withoutLastJump(label, first.ifTrue);
    if (![ifTrue, first.ifFalse, rest].some((steps) => jumpsTo(label, steps))) {
      return [...before, { ...first, ifTrue, ifFalse: append(first.ifFalse, rest) }];
    }
  }
  return [...before, { ...scope, body: body.slice(start) }];
}
