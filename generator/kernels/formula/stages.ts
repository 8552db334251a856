import { at, range } from "../../ir/at.js";
import type { Operation, Program, Routine } from "../../ir/program.js";
import type { Plan } from "../../layout/plan.js";
import { Kernel } from "../kernel.js";
import { ProgramBuilder } from "../program-builder.js";
import { BoundCells, Row } from "../row.js";

/** An array between two stages, with the bound of each cell. A cell whose bound is 0 counts as 0, and is not read. */
export interface Held {
  readonly array: string;
  bounds: readonly number[];
  /** Whether each two bounds are those of the halves of one constant cell. */
  readonly paired?: boolean;
  /** Whether stages name it in their code, and do not take it as a parameter. That spares WebAssembly an addition a cell. */
  readonly fixed?: boolean;
}

/** A routine, and the bounds that it leaves in each of its arguments. */
interface Built {
  readonly routine: Routine;
  readonly after: readonly (readonly number[])[];
  /** The scratch that it has to itself. */
  readonly own: Program["arrays"];
}

/** The routine with some of its parameters replaced by the arrays that it is always given. */
function specialised(routine: Routine, arrays: ReadonlyMap<string, string>): Routine {
  const body = routine.body.map((step) =>
    "place" in step
      ? { ...step, place: { ...step.place, array: arrays.get(step.place.array) ?? step.place.array } }
      : step,
  );
  return { ...routine, parameters: routine.parameters.filter(({ name }) => !arrays.has(name)), body };
}

type Build<Name extends string> = (kernel: Kernel, rows: Record<Name, Row>) => void;

function buildStage<Name extends string>(
  plan: Plan,
  name: string,
  summary: string,
  args: Record<Name, Held>,
  build: Build<Name>,
): Built {
  const entries = Object.entries<Held>(args);
  const own = new ProgramBuilder();
  const kernel = new Kernel(plan, own, `${name}$`);
  const rows = entries.map(([parameter, { bounds, paired }]): [string, Row] => [
    parameter,
    paired ? kernel.pairs(parameter, bounds) : kernel.array(parameter, bounds),
  ]);
  build(kernel, Object.fromEntries(rows) as Record<Name, Row>);
  const after = rows.map(([, row]) => row.bounds());
  const arrays = new Map(entries.flatMap(([parameter, { array, fixed }]) => (fixed ? [[parameter, array]] : [])));
  return { routine: specialised({ ...kernel.finish(undefined), summary }, arrays), after, own: own.arrays };
}

const built = new WeakMap<Plan, Map<string, Built>>();

/** A kernel as a list of calls, whose routines hand values on in scratch. Stages with the same code are one routine. */
export class Stages {
  readonly calls: Operation[] = [];

  constructor(
    readonly plan: Plan,
    private readonly program: ProgramBuilder,
  ) {}

  /** Scratch in which nothing has been written yet. */
  scratch(array: string, length: number): Held {
    this.program.reserve(array, length);
    return { array, bounds: new Array(length).fill(0) };
  }

  /** Scratch that always has the same part in the stages that touch it. */
  columns(array: string, length: number): Held {
    return { ...this.scratch(array, length), fixed: this.plan.target.name === "int64" };
  }

  /** Constants of 32 bits, two to a cell. Each row has an even length. A table with a name is fixed. */
  table(rows: readonly (readonly number[])[], summary: string, array?: string): Held {
    const halves = rows.flat();
    const half = (index: number): bigint => BigInt(halves[index] ?? 0);
    const values = range(halves.length / 2).map((i) => BigInt.asUintN(32, half(2 * i)) + (half(2 * i + 1) << 32n));
    const table = { length: values.length, values, summary };
    if (array) this.program.arrays.set(array, table);
    const bounds = halves.map((value) => Math.abs(value) || 1);
    return { array: array ?? this.program.shareTable(table), bounds, paired: true, fixed: array !== undefined };
  }

  /**
   * Calls a stage, and updates the bounds of its arguments.
   * @param summary what it does. With the bounds, this has to decide its code
   */
  run<Name extends string>(name: string, summary: string, args: Record<Name, Held>, build: Build<Name>): void {
    const { after } = this.call(name, summary, args, build, String);
    for (const [index, held] of Object.values<Held>(args).entries()) held.bounds = at(after, index);
  }

  /** `run` for a stage that takes no carry, so that its code only depends on which cells are zero. It is built far less often. */
  accumulate<Name extends string>(name: string, summary: string, args: Record<Name, Held>, build: Build<Name>): void {
    const storingEarly: Build<Name> = (kernel, rows) => {
      kernel.storesEarly = true;
      build(kernel, rows);
    };
    this.call(name, summary, args, storingEarly, (bounds) => bounds.map((bound) => Number(bound > 0)).join(""));
    const entries = Object.entries<Held>(args);
    const rows = entries.map(
      ([key, { array, bounds }]) => [key, new Row(new BoundCells(array, bounds), 0, bounds.length)] as const,
    );
    build(new Kernel(this.plan, this.program, name), Object.fromEntries(rows) as Record<Name, Row>);
    for (const [index, [, held]] of entries.entries()) held.bounds = at(rows, index)[1].bounds();
  }

  /** @param keyOf what of an argument's bounds the code depends on */
  private call<Name extends string>(
    name: string,
    summary: string,
    args: Record<Name, Held>,
    build: Build<Name>,
    keyOf: (bounds: readonly number[]) => string,
  ): Built {
    const entries = Object.entries<Held>(args);
    const known = built.get(this.plan) ?? new Map<string, Built>();
    built.set(this.plan, known);
    const key = `${summary} ${entries.map(([parameter, { array, fixed, bounds }]) => `${fixed ? array : parameter} ${keyOf(bounds)}`)}`;
    const stage = known.get(key) ?? buildStage(this.plan, name, summary, args, build);
    known.set(key, stage);
    for (const [array, { length }] of stage.own) this.program.reserve(array, length);
    const places = entries.flatMap(([, { array, fixed }]) => (fixed ? [] : { array, index: 0 }));
    this.calls.push({ op: "call", routine: this.program.share(stage.routine), args: places });
    return stage;
  }
}
