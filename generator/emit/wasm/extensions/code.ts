import { at } from "../../../ir/at.js";
import type { Place } from "../../../ir/program.js";
import { type Cell, cellBytes, type WordRoutine } from "../../../ir/wasm/routine.js";

type LocalType = "i64" | "v128";

const LOCAL = /(?<=\$v)\d+/g;

/** Gives a local that is dead to the next value of its type. One of the first 128 takes one byte to name. */
export function withSharedLocals(
  declared: readonly LocalType[],
  statements: readonly string[],
): { types: LocalType[]; statements: string[] } {
  const lastUse = new Map(
    statements.flatMap((text, line) => (text.match(LOCAL) ?? []).map((id) => [id, line] as const)),
  );
  const slots: { type: LocalType; busyUntil: number }[] = [];
  const slotOf = new Map<string, number>();
  const assign = (id: string, line: number): number => {
    const type = at(declared, Number(id));
    const free = slots.findIndex((slot) => slot.type === type && slot.busyUntil < line);
    const index = free < 0 ? slots.length : free;
    slots[index] = { type, busyUntil: lastUse.get(id) ?? line };
    slotOf.set(id, index);
    return index;
  };
  const renamed = statements.map((text, line) => text.replace(LOCAL, (id) => `${slotOf.get(id) ?? assign(id, line)}`));
  return { types: slots.map(({ type }) => type), statements: renamed };
}

/** The text of one function, as it is written. */
export class FunctionText {
  readonly statements: string[] = [];
  private readonly types: LocalType[] = [];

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

  declare(type: LocalType): string {
    return `$v${this.types.push(type) - 1}`;
  }

  /** Computes an expression now, and gives one that reads the result. */
  keep(expression: string, type: LocalType): string {
    const name = this.declare(type);
    this.statements.push(`(local.set ${name} ${expression})`);
    return `(local.get ${name})`;
  }

  toString(): string {
    const { name, parameters, summary } = this.routine;
    const head = [`(func $${name}`, ...(summary === undefined ? [`(export "${name}")`] : [])];
    const signature = parameters.map((parameter) => `(param $${parameter.name} i32)`);
    const { types, statements } = withSharedLocals(this.types, this.statements);
    const locals = types.map((type, index) => `(local $v${index} ${type})`);
    return `${[[...head, ...signature].join(" "), locals.join(" "), ...statements].join("\n")})`;
  }
}
