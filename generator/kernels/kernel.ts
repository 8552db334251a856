import { at, range } from "../ir/at.js";
import { RoutineBuilder } from "../ir/builder.js";
import { pinConstants } from "../ir/pin-constants.js";
import { CONTEXT_PARAMETER, QUOTIENT, type Routine } from "../ir/program.js";
import { hoistLoads, inlineLoads, sinkToStores } from "../ir/reorder.js";
import { digitBound, powerOfTwo } from "../ir/target.js";
import { Value } from "../ir/value.js";
import { type ConstantName, contextConstant, contextTable, fixedConstant } from "../layout/constants.js";
import { type Bounds, boundsOf, type Plan, spreadBounds } from "../layout/plan.js";
import type { ProgramBuilder } from "./program-builder.js";
import { BoundCells, type Cells, LocalCells, Row } from "./row.js";

/** A scratch array: its name when it is in memory, and the prefix of its variables when it is not. */
export interface ScratchName {
  readonly array: string;
  readonly prefix: string;
}

export const COLUMNS: ScratchName = { array: "COLUMNS", prefix: "t" };
export const OPERAND: ScratchName = { array: "OPERAND", prefix: "x" };
export const FACTOR: ScratchName = { array: "FACTOR", prefix: "k" };

/**
 * A kernel under construction. Algorithms are written once, as steps on rows, through `tile`.
 * In a small plan each step is inlined and scratch lives in local variables. In a tiled plan each distinct step
 * becomes a routine, and the kernel is the schedule that calls them.
 */
export class Kernel {
  /** Set by a kernel whose results do not depend on one another: storing each when it is ready saves registers. */
  storesEarly = false;
  /** The parameters that may be one array, if it does. */
  aliases: readonly string[] = [];
  private readonly routine: RoutineBuilder;
  private readonly inMemory: LocalCells[] = [];
  private pinned = 0;
  private context: Cells | undefined;

  constructor(
    readonly plan: Plan,
    private readonly program: ProgramBuilder,
    name: string,
  ) {
    this.routine = new RoutineBuilder(name);
  }

  /** The magnitude of a digit that a carry leaves. */
  get digitBound(): number {
    return digitBound(this.plan.target, this.plan.limbBits);
  }

  /** Declares the next parameter, an array of a type or with the given bounds. `typeName` replaces `Limbs`. */
  array(name: string, type: keyof Bounds | readonly number[], typeName?: string): Row {
    const bounds = typeof type === "string" ? boundsOf(this.plan, type) : type;
    this.routine.parameters.push({ name, kind: "array", type: typeName });
    return new Row(this.memory(name, name, bounds), 0, bounds.length);
  }

  /** Declares the next parameter, a table with two constants of these sizes in each cell. */
  pairs(name: string, bounds: readonly number[]): Row {
    const { routine } = this;
    routine.parameters.push({ name, kind: "array" });
    const halves = bounds.map((bound, i) =>
      Value.emitted(routine, { op: "load", place: { array: name, index: i >> 1 }, half: i % 2 ? 1 : 0 }, bound),
    );
    return new Row(new LocalCells(routine, name, name, (index) => at(halves, index)), 0, bounds.length);
  }

  /** Declares the next parameter, an integer, and gives it as a row of one cell. */
  number(name: string, bound: number): Row {
    this.routine.parameters.push({ name, kind: "number" });
    return this.factors([Value.emitted(this.routine, { op: "number", parameter: name }, bound)]);
  }

  /** Declares the next parameter, a flag, and gives the cells [1, 0] when it is 0 and [0, 1] when it is not. */
  flag(name: string): Row {
    this.routine.parameters.push({ name, kind: "number" });
    const on = Value.emitted(this.routine, { op: "bit", parameter: name }, 1).named("on");
    return this.factors([Value.of(1).minus(on).named("off"), on]);
  }

  /** Scratch cells, all zero. `cleared` may be false if the caller sets each cell before it reads it. */
  scratch({ array, prefix }: ScratchName, length: number, cleared = true): Row {
    if (this.plan.tile === undefined) {
      return new Row(new LocalCells(this.routine, array, prefix, () => Value.of(0)), 0, length);
    }
    this.program.reserve(array, length);
    const row = new Row(new BoundCells(array, new Array(length).fill(0)), 0, length);
    for (const [from, to] of cleared ? this.blocks(length, 4) : []) {
      this.tile(`clear${to - from}`, "Sets t to zero.", { t: row.slice(from, to) }, ({ t }) => {
        for (const index of t.indices()) t.set(index, Value.of(0));
      });
    }
    return row;
  }

  /** Leaves the digits of a Barrett quotient where the proof looks for them. A tiled kernel has them there already. */
  publishQuotient(quotient: Row): void {
    if (this.plan.tile !== undefined) return;
    this.program.reserve(QUOTIENT.array, QUOTIENT.start + quotient.length);
    const cells = this.memory(QUOTIENT.array, "q", new Array(QUOTIENT.start + quotient.length).fill(0));
    for (const index of quotient.indices()) cells.set(QUOTIENT.start + index, quotient.get(index));
  }

  /** Stores a value that nothing reads back. Engines reorder arithmetic freely, but have to compute it before this store. */
  pinOrder(value: Value): void {
    const place = { array: "PARTIAL_SUMS", index: this.pinned++ };
    this.program.reserve(place.array, this.pinned);
    this.routine.emit({ op: "store", place, operand: value.idIn(this.routine) });
  }

  /** The digits of a constant: inlined, in a table of the module, or in the table of a context. */
  constant(name: ConstantName): Row {
    const { plan } = this;
    if (plan.modulus === undefined) {
      const digit = powerOfTwo(plan.limbBits - 1);
      const bounds = contextTable(plan).flatMap(({ top, length }) => spreadBounds({ limb: digit, top }, length));
      this.context ??= this.memory(CONTEXT_PARAMETER, "c", bounds);
      const { offset, length } = contextConstant(plan, name);
      return new Row(this.context, offset, length);
    }
    const { digits, meaning } = fixedConstant(plan, plan.modulus, name);
    const array = `${name.replace(/[A-Z]/g, "_$&").toUpperCase()}_DIGITS`;
    if (plan.tile === undefined) {
      return new Row(new LocalCells(this.routine, array, "", (i) => Value.of(at(digits, i))), 0, digits.length);
    }
    this.program.arrays.set(array, { length: digits.length, values: digits, summary: `The digits of ${meaning}.` });
    return new Row(new BoundCells(array, digits.map(Math.abs)), 0, digits.length);
  }

  /** Cuts `length` cells into the ranges [from, to) that one tile handles. Cheap steps may take `scale` at once. */
  blocks(length: number, scale = 1): [number, number][] {
    const side = this.plan.tile === undefined ? Math.max(length, 1) : this.plan.tile * scale;
    return range(Math.ceil(length / side)).map((block) => [block * side, Math.min((block + 1) * side, length)]);
  }

  /** Runs one step. Steps of one `name` must have the same code, so the name spells out the shape. */
  tile<Name extends string>(
    name: string,
    summary: string,
    rows: Record<Name, Row>,
    step: (rows: Record<Name, Row>) => void,
  ): void {
    step(rows);
    if (this.plan.tile === undefined) return;
    const entries = Object.entries<Row>(rows);
    if (!this.program.routines.has(name)) {
      const routine = new RoutineBuilder(name);
      const windows = entries.map(([parameter, { length, cells }]): [string, Row] => {
        const type = this.routine.parameters.find((outer) => outer.name === cells.array)?.type;
        routine.parameters.push({ name: parameter, kind: "window", type });
        return [parameter, new Row(new LocalCells(routine, parameter, parameter, () => 1), 0, length)];
      });
      step(Object.fromEntries(windows) as Record<Name, Row>);
      for (const [, { cells }] of windows) (cells as LocalCells).flush();
      this.program.routines.set(name, routine.finish(sinkToStores, summary));
    }
    const args = entries.map(([, { cells, offset }]) => ({ array: cells.array, index: offset }));
    this.routine.emit({ op: "call", routine: name, args });
  }

  /** Runs a stage of an algorithm. In a tiled plan its schedule is a routine that kernels share. */
  stage<Result>(name: string, summary: string, build: () => Result): Result {
    if (this.plan.tile === undefined) {
      this.comment(summary);
      return build();
    }
    const start = this.routine.body.length;
    const result = build();
    this.routine.emit(this.program.callSchedule(name, summary, this.routine.body.splice(start)));
    return result;
  }

  comment(text: string): void {
    this.routine.emit({ op: "comment", text });
  }

  /** A comment that only a single-function kernel needs, to find one's way in it. */
  landmark(text: string): void {
    if (this.plan.tile === undefined) this.comment(text);
  }

  finish(testForZero: Row | undefined): Routine {
    const { routine } = this;
    if (this.context) routine.parameters.push({ name: CONTEXT_PARAMETER, kind: "array" });
    for (const cells of this.inMemory) cells.flush();
    if (testForZero) {
      const place = { array: testForZero.cells.array, index: testForZero.offset };
      const operand =
        this.plan.tile === undefined ? testForZero.get(0).idIn(routine) : routine.emit({ op: "load", place });
      routine.emit({ op: "returnIsZero", operand });
    }
    return routine.finish((body) => {
      if (this.plan.tile !== undefined) return body;
      if (this.storesEarly) return inlineLoads(sinkToStores(body, this.aliases));
      return this.plan.target.name === "double" ? pinConstants(hoistLoads(body)) : hoistLoads(body);
    });
  }

  /** Numbers reach tiles through memory, since engines box a double that is passed as an argument. */
  private factors(values: readonly Value[]): Row {
    const row = this.scratch({ array: "SCALARS", prefix: "s" }, values.length, false);
    values.forEach((value, index) => {
      row.set(index, value);
      if (this.plan.tile === undefined) return;
      this.routine.emit({
        op: "store",
        place: { array: row.cells.array, index },
        operand: value.idIn(this.routine),
      });
    });
    return row;
  }

  private memory(array: string, prefix: string, bounds: readonly number[]): Cells {
    if (this.plan.tile !== undefined) return new BoundCells(array, bounds);
    const cells = new LocalCells(this.routine, array, prefix, (index) => at(bounds, index) || Value.of(0));
    this.inMemory.push(cells);
    return cells;
  }
}
