import { type Int, type Node, operandsOf, type Term } from "../graph.js";
import type { Live, Operation, Run } from "./runs.js";

/** Statements, and then one block. */
export interface Phase {
  readonly statements: Operation[];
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

/** Whether it is 32-bit arithmetic, which may be part of an expression. */
export function isArithmetic(node: Operation): node is Int {
  return node.kind === "int" && node.op !== "apply" && node.op !== "isZero";
}

/** Whether it uses an array or may throw, and so keeps its place among the others that do. */
function isOrdered(node: Operation): boolean {
  if (node.kind === "call") return !node.body.isHarmless;
  if (node.op === "apply" && (node.column || /array/i.test(node.primitive))) return true;
  return node.kind !== "term" && node.kind !== "effect" && node.throws === true;
}

/** Statements come as early as they can. A new block starts only for what needs a test or a slot of the one before. */
function phasesOf({ nodes }: Run): { phases: Phase[]; last: Phase } {
  const phases: Phase[] = [];
  const phase = (index: number): Phase => {
    phases[index] ??= { statements: [], terms: [], tests: [] };
    return phases[index];
  };
  const ready = new Map<Operation, number>();
  const isInBlock = (node: Operation): node is Term =>
    node.kind === "term" && node.op !== "apply" && node.op !== "input";
  let [current, ordered, latest] = [0, 0, 0];
  for (const node of nodes) {
    const isTest = node.kind === "int" && node.op === "isZero";
    const needsSlots = !isTest && (!isInBlock(node) || node.op === "pick");
    const wait = (operand: Node): number => {
      const from = ready.get(operand);
      return from === undefined ? 0 : from + Number(needsSlots && isInBlock(operand));
    };
    const earliest = operandsOf(node).reduce(
      (last, operand) => Math.max(last, wait(operand)),
      isOrdered(node) ? ordered : 0,
    );
    if (isTest || isInBlock(node)) current = Math.max(current, earliest);
    if (isTest) {
      phase(current).tests.push(node);
      ready.set(node, current + 1);
    } else if (isInBlock(node)) {
      phase(current).terms.push(node);
      ready.set(node, current);
    } else {
      phase(earliest).statements.push(node);
      for (const made of node.kind === "call" ? node.results : [node]) ready.set(made, earliest);
      if (isArithmetic(node)) continue;
      latest = Math.max(latest, earliest);
      if (isOrdered(node)) ordered = earliest;
    }
  }
  return { last: phase(Math.max(current, latest)), phases };
}

export function schedule(code: readonly Live[]): Schedule {
  const result: Schedule = { runs: new Map(), stored: new Set(), inlined: new Set() };
  const homes = new Map<Term, Phase>();
  /** For each use of an integer: the run in whose expressions it is used, if it need not be a variable there. */
  const uses = new Map<Int, (Run | undefined)[]>();
  const use = (node: Node, block: Phase | undefined, run: Run | undefined): void => {
    if (node.kind === "int") (uses.get(node) ?? uses.set(node, []).get(node))?.push(run);
    else if (node.kind === "term" && node.op !== "constant" && (!block || homes.get(node) !== block))
      result.stored.add(node);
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
          for (const node of phase.statements)
            for (const operand of operandsOf(node)) use(operand, undefined, isArithmetic(node) ? step : undefined);
        }
        for (const { from } of step.moves) use(from, last, step);
      } else if ("body" in step) {
        visit(step.body);
      }
    }
  };
  visit(code);
  const depths = new Map<Node, number>();
  for (const run of result.runs.keys()) {
    for (const node of run.nodes) {
      if (!isArithmetic(node)) continue;
      const [only, ...others] = uses.get(node) ?? [];
      const depth = 1 + Math.max(0, ...operandsOf(node).map((operand) => depths.get(operand) ?? 0));
      if (only !== run || others.length > 0 || depth > MAX_INLINED_DEPTH) continue;
      result.inlined.add(node);
      depths.set(node, depth);
    }
  }
  return result;
}
