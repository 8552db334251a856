import type { Atom, Place, Stored } from "../../formula/program.js";
import { inputsOf, leavesOf } from "../../formula/shapes.js";
import type { Operand } from "../../formula/steps.js";
import { at } from "../../ir/at.js";
import {
  argumentOrder,
  type Callable,
  isRoutine,
  partNames,
  placeKey,
  returnedBy,
} from "../../layout/formula-spelling.js";
import { arrayLiteral } from "../../text/format.js";
import type { IntegerNames } from "./integers.js";
import { exactLiteral } from "./literals.js";
import { Names } from "./names.js";

/** Where a function's residues are in its array `r`: its slots, then temporaries up to `registers`, then its constants. */
export interface Frame {
  readonly registers: number;
  readonly constants: readonly bigint[];
}

/** The names inside the function that runs the steps of a formula or a routine. A register has one name. */
export class Scope implements IntegerNames {
  /** The declarations of the tables, which stand outside the function. */
  readonly tables: string[] = [];
  protected readonly names: Names;
  /** The names of the variables, the exacts, and the residues that are arguments of the function, by `placeKey`. */
  protected readonly places = new Map<string, string>();
  protected readonly read = new Set<string>();
  protected readonly written = new Set<string>();
  private readonly tableNames: Names = new Names(new Set());
  private readonly known = new Map<unknown, string>();
  private readonly declarations: string[] = [];
  private readonly constants: Map<bigint, number>;
  private readsRegisters = false;

  /** @param byValue whether residues are `bigint`s, and not arrays of limbs */
  constructor(
    readonly unit: Callable,
    protected readonly frame: Frame,
    taken: ReadonlySet<string>,
    readonly byValue: boolean = false,
  ) {
    this.names = new Names(taken, ["r"]);
    for (const place of [...this.arguments(), ...this.numbers()]) {
      if (this.places.has(placeKey(place))) continue;
      const [name, fallback] =
        place.op === "slot"
          ? [unit.slots[place.slot], `s${place.slot}`]
          : place.op === "exact"
            ? [unit.exacts[place.exact], `e${place.exact}`]
            : [unit.variables[place.variable], `n${place.variable}`];
      this.places.set(placeKey(place), this.names.fresh(name, fallback));
    }
    this.constants = new Map(frame.constants.map((value, index) => [value, frame.registers + index]));
  }

  variable(variable: number): string {
    return this.atom({ op: "variable", variable });
  }

  atom(atom: Atom): string {
    if (atom.op === "literal") return String(atom.value);
    if (atom.op === "bigint") return exactLiteral(atom.value);
    if (atom.op === "slot" || atom.op === "constant") return this.operand(atom);
    this.read.add(placeKey(atom));
    return this.places.get(placeKey(atom)) as string;
  }

  /** What to assign to, or what to pass to a function that writes a residue. */
  target(place: Place | Extract<Operand, { op: "temporary" }>): string {
    if (place.op === "slot" || place.op === "temporary") return this.operand(place);
    this.written.add(placeKey(place));
    return this.places.get(placeKey(place)) as string;
  }

  array(array: number): string {
    const owner = (isRoutine(this.unit) ? [] : this.unit.parameters).find(({ shape }) =>
      leavesOf(shape).some((leaf) => "array" in leaf && leaf.array === array),
    );
    return this.local(`array ${array}`, owner?.name, "bytes", `FORMULA_ARRAYS[${array}]!`);
  }

  table(table: number): string {
    const { name, entries } = at(this.unit.integerTables, table);
    return this.declareTable(entries, name, () => entries);
  }

  operand(operand: Operand): string {
    if (operand.op === "pick") {
      const { entries, index } = operand;
      const name = this.unit.tables.find((table) => table.entries === entries)?.name;
      const table = this.declareTable(entries, name, () => entries.map((entry) => this.position(entry)));
      return this.register(`${table}[${this.variable(index)}]!`);
    }
    if (operand.op === "temporary") {
      const position = this.unit.slots.length + operand.temporary;
      return this.local(position, undefined, `t${operand.temporary}`, this.register(position));
    }
    const passed = operand.op === "slot" ? this.places.get(placeKey(operand)) : undefined;
    if (operand.op === "slot") this.read.add(placeKey(operand));
    return passed ?? this.local(this.position(operand), ...this.nameOf(operand), this.register(this.position(operand)));
  }

  /** The function's parameters, and the statements that go before its body and after it. */
  frameStatements(register: string): { parameters: string[]; before: string[]; after: string[] } {
    const { unit } = this;
    const after = returnedBy(unit, this.byValue).map(
      ({ place, array, index }) => `${array}[${index}] = ${this.atom(place)};`,
    );
    const unread = [...this.places].flatMap(([key, name]) => (this.read.has(key) ? [] : `void ${name};`));
    const passed = new Set(this.arguments().map(placeKey));
    const inputs = isRoutine(unit) ? undefined : inputsOf(unit);
    const numbers = this.numbers().flatMap((place) => {
      const key = placeKey(place);
      const start =
        place.op === "exact"
          ? `: bigint = ${inputs?.exacts.includes(place.exact) ? `FORMULA_EXACTS[${place.exact}]!` : "0n"}`
          : ` = ${inputs?.variables.includes(place.variable) ? `FORMULA_INTEGERS[${place.variable}]!` : 0}`;
      return passed.has(key) ? [] : `${this.written.has(key) ? "let" : "const"} ${this.places.get(key)}${start};`;
    });
    const types = { slot: this.byValue ? "bigint" : register, variable: "number", exact: "bigint" };
    const parameters = this.arguments().map((place) => `${this.places.get(placeKey(place))}: ${types[place.op]}`);
    const before = [...numbers, ...this.residueDeclarations(), ...this.declarations];
    if (this.readsRegisters && isRoutine(unit)) before.unshift(`const r = frameOf(${partNames(unit).descriptor});`);
    else if (this.readsRegisters) parameters.push(`r: readonly ${register}[]`);
    return { parameters, before, after: [...after, ...unread] };
  }

  protected residueDeclarations(): string[] {
    return [];
  }

  protected register(position: number | string): string {
    this.readsRegisters = true;
    return `r[${position}]!`;
  }

  protected position(entry: Stored): number {
    return entry.op === "slot" ? entry.slot : (this.constants.get(entry.value) as number);
  }

  protected nameOf(entry: Stored): [wanted: string | undefined, fallback: string] {
    if (entry.op === "slot") return [this.unit.slots[entry.slot], `s${entry.slot}`];
    return [undefined, `c${this.position(entry) - this.frame.registers}`];
  }

  private arguments(): Place[] {
    const { unit } = this;
    return isRoutine(unit) ? argumentOrder(unit.results, unit.parameters, this.byValue) : [];
  }

  /** The exacts and then the variables, in the order in which the reader numbers their declarations. */
  private numbers(): Exclude<Place, { op: "slot" }>[] {
    return [
      ...this.unit.exacts.map((_, exact) => ({ op: "exact", exact }) as const),
      ...this.unit.variables.map((_, variable) => ({ op: "variable", variable }) as const),
    ];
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
      const name = partNames(this.unit).tables + this.tableNames.fresh(wanted, "entries");
      this.known.set(key, name);
      this.tables.push(`const ${name}: readonly number[] = ${arrayLiteral(entries())};`);
    }
    return this.known.get(key) as string;
  }
}
