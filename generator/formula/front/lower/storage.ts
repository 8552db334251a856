import type { Formula, Shape, Stored } from "../../program.js";
import type { Int, Term } from "../graph.js";
import type { Layout } from "../signature/leaves.js";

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
  readonly labels = new Numbering<object>();
  readonly tables: Formula["tables"][number][] = [];
  readonly integerTables: Formula["integerTables"][number][] = [];
  private readonly terms = new Numbering<Term>();
  private readonly tableKeys = new Numbering<string>();
  private readonly integerTableKeys = new Numbering<string>();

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

  shape(layout: Layout): Shape {
    switch (layout.kind) {
      case "residue":
        return { kind: "residue", slot: this.slots.of(layout.node) };
      case "number":
      case "boolean":
        return { kind: layout.kind, variable: this.variables.of(layout.node) };
      case "list":
        return { ...layout, items: layout.items.map((item) => this.shape(item)) };
      case "object":
        return {
          kind: "object",
          fields: layout.fields.map(({ name, layout }) => ({ name, shape: this.shape(layout) })),
        };
      default:
        return layout;
    }
  }
}
