import type { Block, Integer, NodeId, Residue, ResidueNode, Statement } from "../../program.js";
import { type Edge, type Int, type Node, operandsOf, type Term } from "../graph.js";
import { originOf } from "../refusal.js";
import { exactMoves, primitiveStatements } from "./applied.js";
import type { Live, Operation, Run } from "./runs.js";
import { isArithmetic, type Phase, type Schedule } from "./schedule.js";
import type { Storage } from "./storage.js";

interface Lowering extends Schedule {
  readonly storage: Storage;
}

function computed(lowering: Lowering, node: Int): Integer {
  const operand = (int: Int): Integer => integer(lowering, int);
  switch (node.op) {
    case "binary":
      return { op: "binary", operator: node.operator, left: operand(node.left), right: operand(node.right) };
    case "within":
      return { op: "within", index: operand(node.index), length: node.length, origin: originOf(node.site) };
    case "length":
      return { op: "length", array: node.array };
    case "byte":
      return { op: "byte", array: node.array, index: operand(node.index), origin: originOf(node.site) };
    case "entry":
      return {
        op: "entry",
        table: lowering.storage.integerTable(node.table, node.entries),
        index: operand(node.index),
        origin: originOf(node.site),
      };
    default:
      throw new Error(`internal error: \`${node.op}\` is not computed by an expression`);
  }
}

function integer(lowering: Lowering, node: Int): Integer {
  if (node.op === "literal") return { op: "literal", value: node.value };
  return lowering.inlined.has(node)
    ? computed(lowering, node)
    : { op: "variable", variable: lowering.storage.variables.of(node) };
}

function residue({ storage }: Lowering, term: Term, id: (operand: Term) => NodeId): Residue {
  switch (term.op) {
    case "constant":
    case "input":
    case "apply":
      return storage.stored(term);
    case "pick":
      return { op: "pick", table: storage.table(term.table, term.entries), index: storage.variables.of(term.index) };
    case "select":
      return { op: "select", flag: storage.variables.of(term.flag), ifZero: id(term.ifZero), ifOne: id(term.ifOne) };
    case "pow":
      return { op: "pow", operand: id(term.operand), exponent: term.exponent };
    case "neg":
    case "inv":
      return { op: term.op, operand: id(term.operand) };
    default:
      return { op: term.op, left: id(term.left), right: id(term.right) };
  }
}

function block(lowering: Lowering, { terms, tests }: Phase, moves: Edge["moves"]): Block[] {
  const { storage, stored } = lowering;
  const nodes: ResidueNode[] = [];
  const ids = new Map<Term, NodeId>();
  const add = (term: Term, made: Residue, { site }: Node): NodeId => {
    ids.set(term, nodes.length);
    return nodes.push({ ...made, origin: originOf(site), name: term.name }) - 1;
  };
  /** What comes from elsewhere is loaded on the line that first uses it. */
  const id = (term: Term, user: Node): NodeId => ids.get(term) ?? add(term, storage.stored(term), user);
  for (const term of terms)
    add(
      term,
      residue(lowering, term, (operand) => id(operand, term)),
      term,
    );
  const assigns = [
    ...terms.filter((term) => stored.has(term)).map((term) => ({ to: term, from: term })),
    ...moves,
  ].flatMap(({ to, from }) =>
    to.kind === "term" && from.kind === "term" ? [{ slot: storage.slots.of(to), node: id(from, to) }] : [],
  );
  const zeroTests = tests.map((test) => ({ variable: storage.variables.of(test), node: id(test.operand, test) }));
  return nodes.length > 0 ? [{ kind: "block", nodes, assigns, tests: zeroTests }] : [];
}

/** Moves happen all at once, so one that reads what an earlier one writes goes through a variable of its own. */
function integerMoves(lowering: Lowering, moves: Edge["moves"]): Statement[] {
  const { variables } = lowering.storage;
  const written = new Set<Node>();
  const isOverwritten = (node: Node): boolean =>
    written.has(node) || (node.kind === "int" && lowering.inlined.has(node) && operandsOf(node).some(isOverwritten));
  const [early, late]: [Statement[], Statement[]] = [[], []];
  for (const { to, from } of moves) {
    if (to.kind !== "int" || from.kind !== "int") continue;
    const origin = originOf(lowering.inlined.has(from) ? from.site : to.site);
    let value = integer(lowering, from);
    if (isOverwritten(from)) {
      const variable = variables.of({});
      early.push({ kind: "set", variable, value, origin });
      value = { op: "variable", variable };
    }
    late.push({ kind: "set", variable: variables.of(to), value, origin });
    written.add(to);
  }
  return [...early, ...late];
}

function runStatements(lowering: Lowering, run: Run): Statement[] {
  const { phases = [], last } = lowering.runs.get(run) ?? {};
  const statements = (node: Operation): Statement[] => {
    if (!isArithmetic(node)) return primitiveStatements(lowering.storage, node);
    if (lowering.inlined.has(node)) return [];
    const value = computed(lowering, node);
    return [{ kind: "set", variable: lowering.storage.variables.of(node), value, origin: originOf(node.site) }];
  };
  const work = phases.flatMap((phase) => [
    ...phase.statements.flatMap(statements),
    ...block(lowering, phase, phase === last ? run.moves : []),
  ]);
  return [...work, ...integerMoves(lowering, run.moves), ...exactMoves(lowering.storage, run.moves)];
}

export function statementsOf(lowering: Lowering, code: readonly Live[]): Statement[] {
  const { labels } = lowering.storage;
  return code.flatMap((step): Statement | Statement[] => {
    if (step.kind === "run") return runStatements(lowering, step);
    if (step.kind === "break") return { kind: "break", label: labels.of(step.label) };
    const origin = originOf(step.site);
    if (step.kind === "throw") return { kind: "throw", error: step.error, origin };
    if (step.kind !== "if")
      return { kind: step.kind, label: labels.of(step.label), body: statementsOf(lowering, step.body), origin };
    const condition = integer(lowering, step.condition);
    const [ifTrue, ifFalse] = [statementsOf(lowering, step.ifTrue), statementsOf(lowering, step.ifFalse)];
    return { kind: "if", condition, ifTrue, ifFalse, origin };
  });
}
