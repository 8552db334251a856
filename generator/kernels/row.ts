import { at, range } from "../ir/at.js";
import type { RoutineBuilder } from "../ir/builder.js";
import { Value } from "../ir/value.js";

/** An array as a kernel builder sees it. */
export interface Cells {
  /** The array's name in the code. */
  readonly array: string;
  /** What the variables that hold its cells start with. */
  readonly prefix: string;
  get(index: number): Value;
  set(index: number, value: Value): void;
  add(index: number, value: Value): void;
  bound(index: number): number;
}

/** Cells that tiles work on, seen from the schedule that calls the tiles: only their bounds are followed. */
export class BoundCells implements Cells {
  readonly prefix: string = "";
  private readonly bounds: number[];

  constructor(
    readonly array: string,
    bounds: readonly number[],
  ) {
    this.bounds = [...bounds];
  }

  get(index: number): Value {
    return Value.bounded(this.bound(index));
  }

  set(index: number, value: Value): void {
    this.bounds[index] = value.bound;
  }

  add(index: number, value: Value): void {
    this.bounds[index] = this.bound(index) + value.bound;
  }

  bound(index: number): number {
    return at(this.bounds, index);
  }
}

/** Cells held in local variables. Each is loaded once, summed when it is read, and stored once, by `flush`. */
export class LocalCells implements Cells {
  /** The terms of each cell that was touched. `"memory"` stands for its value on entry, not loaded yet. */
  private readonly terms = new Map<number, (Value | "memory")[]>();
  private readonly written = new Set<number>();

  /** @param initial the bound of each cell in memory, or its value when it needs no load */
  constructor(
    private readonly routine: RoutineBuilder,
    readonly array: string,
    readonly prefix: string,
    private readonly initial: (index: number) => number | Value,
  ) {}

  get(index: number): Value {
    const terms = this.termsOf(index).map((term) => (term === "memory" ? this.load(index) : term));
    const value = Value.sum(terms);
    if (terms.length > 1) value.named(`${this.prefix}${index}`);
    this.terms.set(index, [value]);
    return value;
  }

  set(index: number, value: Value): void {
    this.terms.set(index, [value]);
    this.written.add(index);
  }

  add(index: number, value: Value): void {
    this.terms.set(index, [...this.termsOf(index), value]);
    this.written.add(index);
  }

  bound(index: number): number {
    return this.termsOf(index).reduce<number>(
      (sum, term) => sum + (term === "memory" ? (this.initial(index) as number) : term.bound),
      0,
    );
  }

  flush(): void {
    for (const index of [...this.written].sort((x, y) => x - y)) {
      const terms = this.termsOf(index);
      const fresh = Value.sum(terms.filter((term) => term !== "memory"));
      const value = terms.includes("memory") ? this.load(index, false).plus(fresh) : fresh;
      this.routine.emit({ op: "store", place: { array: this.array, index }, operand: value.idIn(this.routine) });
    }
  }

  private termsOf(index: number): (Value | "memory")[] {
    const initial = this.initial(index);
    return this.terms.get(index) ?? [typeof initial === "number" ? "memory" : initial];
  }

  private load(index: number, named = true): Value {
    const place = { array: this.array, index };
    const value = Value.emitted(this.routine, { op: "load", place }, this.initial(index) as number);
    return named ? value.named(`${this.prefix}${index}`) : value;
  }
}

/** A run of cells that stands for Σ cell[i]·b^i. */
export class Row {
  constructor(
    readonly cells: Cells,
    readonly offset: number,
    readonly length: number,
  ) {}

  get(index: number): Value {
    return this.cells.get(this.position(index));
  }

  set(index: number, value: Value): void {
    this.cells.set(this.position(index), value);
  }

  add(index: number, value: Value): void {
    this.cells.add(this.position(index), value);
  }

  bound(index: number): number {
    return this.cells.bound(this.position(index));
  }

  bounds(): number[] {
    return this.indices().map((index) => this.bound(index));
  }

  largestBound(): number {
    return Math.max(0, ...this.indices().map((index) => this.bound(index)));
  }

  /** A variable name for something derived from a cell, such as `t3Low`. */
  nameOf(index: number, role: string): string {
    return `${this.cells.prefix}${this.offset + index}${role}`;
  }

  indices(): number[] {
    return range(this.length);
  }

  /** Cells `from` up to `to`, or to the end if that comes first. */
  slice(from: number, to: number = this.length): Row {
    return new Row(this.cells, this.offset + from, Math.max(Math.min(to, this.length) - from, 0));
  }

  /** Without the high cells that are known to be zero. */
  trimmed(): Row {
    return this.slice(0, this.indices().findLastIndex((index) => this.bound(index) > 0) + 1);
  }

  private position(index: number): number {
    if (index < 0 || index >= this.length) throw new Error(`internal error: no cell ${index} among ${this.length}`);
    return this.offset + index;
  }
}
