import type { Atom, Formula, Place, Routine, Stored } from "../../program.js";
import type { Body, Exact, Int, Node, Term } from "../graph.js";
import type { Fields } from "./fields.js";

/** Numbers things from 0, in the order in which they are first asked for. */
export class Numbering<Key> {
  readonly numbers = new Map<Key, number>();

  of(key: Key): number {
    const number = this.numbers.get(key) ?? this.numbers.size;
    this.numbers.set(key, number);
    return number;
  }
}

/** The slots, variables, labels and tables of one function. Tables with the same entries are one. */
export class Storage {
  readonly slots = new Numbering<Term>();
  readonly variables = new Numbering<Int | { readonly name?: undefined }>();
  readonly exacts = new Numbering<Exact | { readonly name?: undefined }>();
  readonly labels = new Numbering<object>();
  readonly tables: Formula["tables"][number][] = [];
  readonly integerTables: Formula["integerTables"][number][] = [];
  private readonly terms = new Numbering<Term>();
  private readonly tableKeys = new Numbering<string>();
  private readonly integerTableKeys = new Numbering<string>();

  readonly fields: Fields;
  readonly routineOf: (body: Body) => Routine;

  constructor(fields: Fields, routineOf: (body: Body) => Routine) {
    this.fields = fields;
    this.routineOf = routineOf;
  }

  place(node: Node): Place {
    if (node.kind === "term") return { op: "slot", slot: this.slots.of(node) };
    if (node.kind === "exact") return { op: "exact", exact: this.exacts.of(node) };
    return { op: "variable", variable: this.variables.of(node) };
  }

  atom(node: Node): Atom {
    if (node.op === "literal") return { op: "literal", value: node.value };
    return node.op === "constant" || node.op === "bigint" ? { op: node.op, value: node.value } : this.place(node);
  }

  stored(term: Term): Stored {
    return term.op === "constant" ? { op: "constant", value: term.value } : { op: "slot", slot: this.slots.of(term) };
  }

  table(name: string | undefined, entries: readonly Term[]): number {
    const table = this.tableKeys.of(entries.map((entry) => this.terms.of(entry)).join());
    this.tables[table] ??= { name, entries: entries.map((entry) => this.stored(entry)) };
    return table;
  }

  integerTable(name: string | undefined, entries: readonly number[]): number {
    const table = this.integerTableKeys.of(entries.join());
    this.integerTables[table] ??= { name, entries };
    return table;
  }
}
