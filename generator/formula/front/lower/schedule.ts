import { type Int, type Node, operandsOf, type Term } from "../graph.js";
import type { Live, Run } from "./live.js";

/** Integer statements, and then one block. */
export interface Phase {
  readonly integers: Int[];
  readonly terms: Term[];
  readonly tests: (Int & { op: "isZero" })[];
}

/** Where each node is computed and used. */
export interface Schedule {
  /** The run's moves of residues belong to the block of `last`. Integers that wait for its tests come after it. */
  readonly runs: Map<Run, { readonly phases: readonly Phase[]; readonly last: Phase }>;
  /** The residues that are used outside their block, or picked from a table. */
  readonly stored: Set<Term>;
  /** The integers that are written out inside the one expression that uses them. */
  readonly inlined: Set<Int>;
}

const MAX_INLINED_DEPTH = 8;

/** Integers come as early as they can. A new block starts only for what needs a test or a slot of the one before. */
function phasesOf({ nodes }: Run): { phases: Phase[]; last: Phase } {
  const phases: Phase[] = [];
  const phase = (index: number): Phase => {
    phases[index] ??= { integers: [], terms: [], tests: [] };
    return phases[index];
  };
  const ready = new Map<Node, number>();
  let current = 0;
  for (const node of nodes) {
    const wait = (operand: Node): number => {
      const from = ready.get(operand);
      return from === undefined ? 0 : from + Number(node.op === "pick" && operand.kind === "term");
    };
    const earliest = operandsOf(node).reduce((latest, operand) => Math.max(latest, wait(operand)), 0);
    if (node.kind === "term") {
      current = Math.max(current, earliest);
      phase(current).terms.push(node);
      ready.set(node, current);
    } else if (node.op === "isZero") {
      phase(current).tests.push(node);
      ready.set(node, current + 1);
    } else {
      phase(earliest).integers.push(node);
      ready.set(node, earliest);
    }
  }
  return { last: phase(current), phases };
}

export function schedule(code: readonly Live[]): Schedule {
  const result: Schedule = { runs: new Map(), stored: new Set(), inlined: new Set() };
  const homes = new Map<Term, Phase>();
  /** For each use of an integer: the run in whose expressions it is used, if it need not be a variable there. */
  const uses = new Map<Int, (Run | undefined)[]>();
  const use = (node: Node, block: Phase | undefined, run: Run | undefined): void => {
    if (node.kind === "int") (uses.get(node) ?? uses.set(node, []).get(node))?.push(run);
    else if (node.op !== "constant" && (!block || homes.get(node) !== block)) result.stored.add(node);
  };
  const visit = (steps: readonly Live[]): void => {
    for (const [index, step] of steps.entries()) {
      if (step.kind === "if") {
        const before = steps[index - 1];
        use(step.condition, undefined, before?.kind === "run" && before.moves.length === 0 ? before : undefined);
        visit(step.ifTrue);
        visit(step.ifFalse);
      } else if (step.kind === "run") {
        const { phases, last } = phasesOf(step);
        result.runs.set(step, { phases, last });
        for (const phase of phases) {
          for (const term of phase.terms) homes.set(term, phase);
          for (const node of [...phase.terms, ...phase.tests])
            for (const operand of operandsOf(node)) use(operand, phase, undefined);
          for (const node of phase.integers) for (const operand of operandsOf(node)) use(operand, undefined, step);
        }
        for (const { from } of step.moves) use(from, last, step);
      } else if (step.kind !== "break") {
        visit(step.body);
      }
    }
  };
  visit(code);
  const depths = new Map<Node, number>();
  for (const run of result.runs.keys()) {
    for (const node of run.nodes) {
      if (node.kind !== "int" || node.op === "isZero") continue;
      const [only, ...others] = uses.get(node) ?? [];
      const depth = 1 + Math.max(0, ...operandsOf(node).map((operand) => depths.get(operand) ?? 0));
      if (only !== run || others.length > 0 || depth > MAX_INLINED_DEPTH) continue;
      result.inlined.add(node);
      depths.set(node, depth);
    }
  }
  return result;
}
