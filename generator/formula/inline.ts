/** Puts routines back where they are called, for lanes, which have no calls. It knows no primitive and no exact. */
import { at } from "../ir/at.js";
import type { Atom, Block, Formula, Integer, Place, ResidueNode, Routine, Statement, Unit } from "./program.js";
import { routinesIn, statementsOf } from "./units.js";

/** What a function's slots, variables, tables and labels are called in the formula. */
interface Renaming {
  slot(slot: number): number;
  readonly variables: number;
  readonly tables: number;
  readonly integerTables: number;
  readonly labels: Map<number, number>;
}

function renamedInteger(value: Integer, to: Renaming): Integer {
  if (value.op === "variable") return { ...value, variable: to.variables + value.variable };
  if (value.op === "binary")
    return { ...value, left: renamedInteger(value.left, to), right: renamedInteger(value.right, to) };
  if (value.op === "entry")
    return { ...value, table: to.integerTables + value.table, index: renamedInteger(value.index, to) };
  return "index" in value ? { ...value, index: renamedInteger(value.index, to) } : value;
}

function renamedNode(node: ResidueNode, to: Renaming): ResidueNode {
  if (node.op === "slot") return { ...node, slot: to.slot(node.slot) };
  if (node.op === "pick") return { ...node, table: to.tables + node.table, index: to.variables + node.index };
  return node.op === "select" ? { ...node, flag: to.variables + node.flag } : node;
}

function renamedBlock({ nodes, assigns, tests }: Block, to: Renaming): Block {
  return {
    kind: "block",
    nodes: nodes.map((node) => renamedNode(node, to)),
    assigns: assigns.map(({ slot, node }) => ({ slot: to.slot(slot), node })),
    tests: tests.map(({ variable, node }) => ({ variable: to.variables + variable, node })),
  };
}

type Call = Extract<Statement, { kind: "call" }>;

class Inliner {
  readonly parts: { -readonly [Part in "slots" | "variables" | "tables" | "integerTables"]: Unit[Part] };
  private readonly places = new Map<Routine, Renaming>();
  private labels = 0;

  constructor({ slots, variables, tables, integerTables }: Formula) {
    this.parts = { slots, variables, tables, integerTables };
  }

  statements(body: readonly Statement[], to: Renaming): Statement[] {
    return body.flatMap((statement): Statement | Statement[] => {
      switch (statement.kind) {
        case "block":
          return renamedBlock(statement, to);
        case "set":
          return {
            ...statement,
            variable: to.variables + statement.variable,
            value: renamedInteger(statement.value, to),
          };
        case "if": {
          const [ifTrue, ifFalse] = [this.statements(statement.ifTrue, to), this.statements(statement.ifFalse, to)];
          return { ...statement, condition: renamedInteger(statement.condition, to), ifTrue, ifFalse };
        }
        case "loop":
        case "scope": {
          const label = this.labels++;
          to.labels.set(statement.label, label);
          return { ...statement, label, body: this.statements(statement.body, to) };
        }
        case "break":
          return { ...statement, label: to.labels.get(statement.label) as number };
        case "call":
          return this.call(statement, to);
        default:
          return statement;
      }
    });
  }

  /** No routine calls itself, so all its copies share one set of slots and variables. */
  private placesOf(routine: Routine): Renaming {
    const known = this.places.get(routine);
    if (known) return known;
    const { parts } = this;
    const own = new Map<number, number>();
    const slot = (index: number): number => {
      if (!own.has(index)) {
        own.set(index, parts.slots.length);
        parts.slots = [...parts.slots, routine.slots[index]];
      }
      return own.get(index) as number;
    };
    const { variables, tables, integerTables } = parts;
    const counts = { variables: variables.length, tables: tables.length, integerTables: integerTables.length };
    const moved = routine.tables.map(({ name, entries }) => ({
      name,
      entries: entries.map((entry) => (entry.op === "slot" ? { ...entry, slot: slot(entry.slot) } : entry)),
    }));
    parts.variables = [...variables, ...routine.variables];
    parts.tables = [...tables, ...moved];
    parts.integerTables = [...integerTables, ...routine.integerTables];
    const places = { slot, ...counts, labels: new Map() };
    return this.places.set(routine, places).get(routine) as Renaming;
  }

  /** The body is in a scope of its own, so that its blocks stay apart from the caller's. */
  private call({ routine, operands, results, origin }: Call, from: Renaming): Statement[] {
    const own = this.placesOf(routine);
    const passed = new Map<number, number>();
    const [before, after]: [Statement[], Statement[]] = [[], []];
    const bind = (inner: Place, outer: Atom, isResult: boolean): void => {
      if (inner.op === "slot" && outer.op === "slot") passed.set(inner.slot, from.slot(outer.slot));
      else if (inner.op === "slot" && outer.op === "constant") {
        const assigns = [{ slot: own.slot(inner.slot), node: 0 }];
        before.push({ kind: "block", nodes: [{ ...outer, origin }], assigns, tests: [] });
      } else if (inner.op === "variable" && isResult && outer.op === "variable")
        after.push({
          kind: "set",
          variable: from.variables + outer.variable,
          value: renamedInteger(inner, own),
          origin,
        });
      else if (inner.op === "variable") {
        const value = renamedInteger(outer as Integer, from);
        before.push({ kind: "set", variable: own.variables + inner.variable, value, origin });
      }
    };
    for (const [index, place] of routine.parameters.entries()) bind(place, at(operands, index), false);
    for (const [index, place] of routine.results.entries()) bind(place, at(results, index), true);
    const label = this.labels++;
    const body = this.statements(routine.body, { ...own, slot: (slot) => passed.get(slot) ?? own.slot(slot) });
    return [...before, { kind: "scope", label, body: [...body, { kind: "break", label }], origin }, ...after];
  }
}

/** How many statements and nodes a function has once its calls are inlined. */
export function inlinedSize(formula: Formula): number {
  const sizes = new Map<Unit, number>();
  for (const unit of [...routinesIn([formula]), formula]) {
    const each = statementsOf(unit).map((statement) =>
      statement.kind === "call"
        ? (sizes.get(statement.routine) ?? 0)
        : statement.kind === "block"
          ? statement.nodes.length
          : 1,
    );
    sizes.set(
      unit,
      each.reduce((sum, size) => sum + size, 0),
    );
  }
  return sizes.get(formula) ?? 0;
}

/** The same formula without calls. Its own slots and variables keep their numbers. */
export function inlineCalls(formula: Formula): Formula {
  if (routinesIn([formula]).length === 0) return formula;
  const inliner = new Inliner(formula);
  const unchanged = {
    slot: (slot: number): number => slot,
    variables: 0,
    tables: 0,
    integerTables: 0,
    labels: new Map(),
  };
  const body = inliner.statements(formula.body, unchanged);
  return { ...formula, ...inliner.parts, body };
}
