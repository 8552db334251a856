import { at } from "../../../ir/at.js";
import { type Call, isConversion, type Node, operandsOf, type Step, stepsIn } from "../graph.js";
import type { Item } from "./needs.js";
import { append, type Live, tidyScope } from "./runs.js";

/** A list of live code that is being made, with the conversions that it has so far. */
interface Level {
  readonly kept: Live[];
  readonly conversions: Set<Node>;
  readonly loop?: Step | undefined;
}

function assignedIn(loop: Step): Set<Step> {
  const assigned = new Set<Step>();
  for (const step of stepsIn([loop])) {
    const made = step.kind === "edge" ? step.moves.map(({ to }) => to) : step.kind === "call" ? step.results : [step];
    for (const node of made) assigned.add(node);
  }
  return assigned;
}

/** A call without the operands and the results that its function does not need. */
function trimmed(call: Call, live: ReadonlySet<Item>): Call {
  const { body, operands, results } = call;
  return {
    ...call,
    operands: operands.filter((_, index) => live.has(at(body.parameters, index))),
    results: results.filter((_, index) => live.has(at(body.results, index))),
  };
}

/**
 * Drops what is dead, and gathers what is left between branches into runs. A conversion goes before its first use, or
 * before the outermost loop round that use which leaves its operand alone.
 */
export function liveCode(code: readonly Step[], live: ReadonlySet<Item>): Live[] {
  const levels: Level[] = [];
  const assigned = new Map<Step, Set<Step>>();
  const changes = (loop: Step, node: Node): boolean => {
    if (isConversion(node)) return changes(loop, at(node.operands, 0));
    if (!assigned.has(loop)) assigned.set(loop, assignedIn(loop));
    return assigned.get(loop)?.has(node) === true;
  };
  const provide = (node: Node): void => {
    if (!isConversion(node) || levels.some(({ conversions }) => conversions.has(node))) return;
    provide(at(node.operands, 0));
    const outermost = levels.findIndex(({ loop }) => loop && !changes(loop, node));
    const { kept, conversions } = at(levels, (outermost < 0 ? levels.length : outermost) - 1);
    conversions.add(node);
    append(kept, [{ kind: "run", nodes: [node], moves: [] }]);
  };
  const inside = (steps: readonly Step[], loop?: Step): Live[] => {
    const kept: Live[] = [];
    levels.push({ kept, conversions: new Set(), loop });
    keep(steps, kept);
    levels.pop();
    return kept;
  };
  const keep = (steps: readonly Step[], kept: Live[]): void => {
    for (const step of steps) {
      if (step.kind === "edge") {
        keep(step.code, kept);
        const moves = step.moves.filter(({ to, from }) => live.has(to) && to !== from);
        for (const { from } of moves) provide(from);
        if (moves.length > 0) append(kept, [{ kind: "run", nodes: [], moves }]);
      } else if (step.kind === "if") {
        if (live.has(step)) kept.push({ ...step, ifTrue: inside(step.ifTrue), ifFalse: inside(step.ifFalse) });
      } else if (step.kind === "throw" || step.kind === "break") {
        if (step.kind === "throw" || live.has(step)) kept.push(step);
      } else if ("label" in step) {
        const inner = { ...step, body: inside(step.body, step.kind === "loop" ? step : undefined) };
        append(kept, step.kind === "scope" ? tidyScope(inner) : [inner]);
      } else if (live.has(step) && step.kind !== "call" && step.kind !== "effect" && isConversion(step)) {
        provide(step);
      } else if (live.has(step)) {
        const operation = step.kind === "call" ? trimmed(step, live) : step;
        for (const operand of operandsOf(operation)) provide(operand);
        append(kept, [{ kind: "run", nodes: [operation], moves: [] }]);
      }
    }
  };
  return inside(code);
}
