import type { Formula, Stored } from "../../formula/program.js";
import { inputsOf, leavesOf, outputsOf } from "../../formula/shapes.js";
import type { Operand } from "../../formula/steps.js";
import { at } from "../../ir/at.js";
import { arrayLiteral } from "../../text/format.js";
import type { IntegerNames } from "./integers.js";
import { Names } from "./names.js";

/** Where a formula's residues are in its array `r`: its slots, then temporaries up to `registers`, then its constants. */
export interface Frame {
  readonly registers: number;
  readonly constants: readonly bigint[];
}

/** The names inside the function that runs a formula's steps. Each is declared once it has been asked for. */
export class Scope implements IntegerNames {
  /** The declarations of the tables, which stand outside the function. */
  readonly tables: string[] = [];
  protected readonly names: Names;
  private readonly tableNames: Names = new Names(new Set());
  private readonly known = new Map<unknown, string>();
  private readonly declarations: string[] = [];
  private readonly variables: string[];
  private readonly read = new Set<number>();
  private readonly written = new Set<number>();
  private readonly constants: Map<bigint, number>;

  constructor(
    protected readonly formula: Formula,
    protected readonly frame: Frame,
    taken: ReadonlySet<string>,
  ) {
    this.names = new Names(new Set([...taken, "r"]));
    this.variables = formula.variables.map((name, index) => this.names.fresh(name, `n${index}`));
    this.constants = new Map(frame.constants.map((value, index) => [value, frame.registers + index]));
  }

  variable(variable: number): string {
    this.read.add(variable);
    return at(this.variables, variable);
  }

  assigned(variable: number): string {
    this.written.add(variable);
    return at(this.variables, variable);
  }

  array(array: number): string {
    const owner = this.formula.parameters.find(({ shape }) =>
      leavesOf(shape).some((leaf) => "array" in leaf && leaf.array === array),
    );
    return this.local(`array ${array}`, owner?.name, "bytes", `FORMULA_ARRAYS[${array}]!`);
  }

  table(table: number): string {
    const { name, entries } = at(this.formula.integerTables, table);
    return this.declareTable(entries, name, () => entries);
  }

  operand(operand: Operand): string {
    if (operand.op === "pick") {
      const { entries, index } = operand;
      const name = this.formula.tables.find((table) => table.entries === entries)?.name;
      const table = this.declareTable(entries, name, () => entries.map((entry) => this.position(entry)));
      return `r[${table}[${this.variable(index)}]!]!`;
    }
    if (operand.op === "temporary") {
      const { temporary, name } = operand;
      return this.local(
        `temporary ${temporary} ${name}`,
        name,
        `t${temporary}`,
        `r[${this.formula.slots.length + temporary}]!`,
      );
    }
    const position = this.position(operand);
    const [name, fallback] =
      operand.op === "slot"
        ? [this.formula.slots[position], `s${position}`]
        : [undefined, `c${position - this.frame.registers}`];
    return this.local(position, name, fallback, `r[${position}]!`);
  }

  /** Whether the function reads `r`. */
  get usesRegisters(): boolean {
    return this.formula.tables.length > 0 || this.declarations.some((line) => line.includes("= r["));
  }

  /** The statements that go before the body and after it. A variable that nothing reads is stored like a result. */
  frameStatements(): { before: string[]; after: string[] } {
    const [inputs, outputs] = [inputsOf(this.formula).variables, outputsOf(this.formula).variables];
    const variables = this.variables.map(
      (name, index) =>
        `${this.written.has(index) ? "let" : "const"} ${name} = ${inputs.includes(index) ? `FORMULA_INTEGERS[${index}]!` : 0};`,
    );
    const after = this.variables.flatMap((name, index) =>
      outputs.includes(index) || !this.read.has(index) ? `FORMULA_INTEGERS[${index}] = ${name};` : [],
    );
    return { before: [...this.declarations, ...variables], after };
  }

  protected position(entry: Stored): number {
    return entry.op === "slot" ? entry.slot : (this.constants.get(entry.value) as number);
  }

  private local(key: unknown, wanted: string | undefined, fallback: string, initializer: string): string {
    if (!this.known.has(key)) {
      const name = this.names.fresh(wanted, fallback);
      this.known.set(key, name);
      this.declarations.push(`const ${name} = ${initializer};`);
    }
    return this.known.get(key) as string;
  }

  private declareTable(key: unknown, wanted: string | undefined, entries: () => readonly number[]): string {
    if (!this.known.has(key)) {
      const name = `${this.formula.name}$table$${this.tableNames.fresh(wanted, "entries")}`;
      this.known.set(key, name);
      this.tables.push(`const ${name}: readonly number[] = ${arrayLiteral(entries())};`);
    }
    return this.known.get(key) as string;
  }
}
