import type { Place } from "../../../ir/program.js";
import { type Cell, cellBytes, type WordRoutine } from "../../../ir/wasm/routine.js";

/** The text of one function, as it is written. */
export class FunctionText {
  readonly statements: string[] = [];
  private readonly locals: string[] = [];

  /** @param addresses the byte address of each array that is not a parameter */
  constructor(
    private readonly routine: WordRoutine,
    private readonly addresses: ReadonlyMap<string, number>,
  ) {}

  cellOf({ array }: Place): Cell {
    return this.routine.cells[array] ?? "word";
  }

  /** The operands of a load or a store, `extra` bytes into a cell. */
  access(place: Place, extra = 0): string {
    const offset = cellBytes(this.cellOf(place)) * place.index + extra;
    const address = this.addresses.get(place.array);
    return address === undefined ? `offset=${offset} (local.get $${place.array})` : `(i32.const ${address + offset})`;
  }

  pointer(place: Place): string {
    if (this.addresses.has(place.array)) return this.access(place);
    const offset = cellBytes(this.cellOf(place)) * place.index;
    return offset === 0 ? `(local.get $${place.array})` : `(i32.add (local.get $${place.array}) (i32.const ${offset}))`;
  }

  declare(type: "i64" | "v128"): string {
    const name = `$v${this.locals.length}`;
    this.locals.push(`(local ${name} ${type})`);
    return name;
  }

  /** Computes an expression now, and gives one that reads the result. */
  keep(expression: string, type: "i64" | "v128"): string {
    const name = this.declare(type);
    this.statements.push(`(local.set ${name} ${expression})`);
    return `(local.get ${name})`;
  }

  toString(): string {
    const { name, parameters, summary } = this.routine;
    const head = [`(func $${name}`, ...(summary === undefined ? [`(export "${name}")`] : [])];
    const signature = parameters.map((parameter) => `(param $${parameter.name} i32)`);
    return `${[[...head, ...signature].join(" "), this.locals.join(" "), ...this.statements].join("\n")})`;
  }
}
