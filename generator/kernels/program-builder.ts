import {
  arraysOf,
  type GlobalArray,
  type Instruction,
  type Operation,
  type Program,
  type Routine,
} from "../ir/program.js";

const contents = new WeakMap<Routine, string>();

/** The routines and arrays that the kernels of one plan share. */
export class ProgramBuilder {
  readonly routines: Map<string, Routine>;
  readonly arrays: Map<string, GlobalArray>;
  /** The names of schedules and of shared routines, by their content. */
  private readonly schedules = new Map<string, string>();

  /** @param base a program of the same plan to add to */
  constructor(base?: Program) {
    this.routines = new Map(base?.routines);
    this.arrays = new Map(base?.arrays);
  }

  /** Makes a scratch array at least this long. */
  reserve(array: string, length: number): void {
    this.arrays.set(array, { length: Math.max(length, this.arrays.get(array)?.length ?? 0) });
  }

  /** A call of the routine that makes these calls. Kernels that need the same schedule get the same routine. */
  callSchedule(name: string, summary: string, body: readonly Instruction[]): Operation {
    const outer = [...new Set(body.flatMap(arraysOf))].filter((array) => !this.arrays.has(array));
    const content = JSON.stringify(body);
    let routine = this.schedules.get(content);
    if (routine === undefined) {
      routine = name;
      for (let variant = 2; this.routines.has(routine); variant++) routine = `${name}${variant}`;
      this.schedules.set(content, routine);
      const parameters = outer.map((array) => ({ name: array, kind: "array" as const }));
      this.routines.set(routine, { name: routine, parameters, body, summary });
    }
    return { op: "call", routine, args: outer.map((array) => ({ array, index: 0 })) };
  }

  /** Adds a routine, unless one has its code already. Returns its name: the one that it has, with a number after it. */
  share(routine: Routine): string {
    const content = contents.get(routine) ?? JSON.stringify([routine.parameters, routine.body]);
    contents.set(routine, content);
    let name = this.schedules.get(content);
    for (let count = 1; name === undefined; count++) {
      if (this.routines.has(`${routine.name}${count}`)) continue;
      name = `${routine.name}${count}`;
      this.schedules.set(content, name);
      this.routines.set(name, { ...routine, name });
    }
    return name;
  }

  /** Adds a table of constants, unless one has them already. Returns its name. */
  shareTable(table: GlobalArray): string {
    const content = `${table.values}`;
    const name = this.schedules.get(content) ?? `TABLE_${this.arrays.size}`;
    this.schedules.set(content, name);
    this.arrays.set(name, table);
    return name;
  }

  /** The program, without the arrays that no routine touches. */
  finish(): Program {
    const used = new Set([...this.routines.values()].flatMap(({ body }) => body.flatMap(arraysOf)));
    return { routines: this.routines, arrays: new Map([...this.arrays].filter(([name]) => used.has(name))) };
  }
}
