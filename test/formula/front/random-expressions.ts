import type { Dice } from "./dice.js";

/** The names that code may use. Rows are arrays of three bigints, and points are objects { x, y }. */
export interface Names {
  readonly residues: readonly string[];
  readonly numbers: readonly string[];
  readonly flags: readonly string[];
  readonly rows: readonly string[];
  readonly points: readonly string[];
  /** Those of the above that may be assigned, and those whose entries may. */
  readonly variables: readonly string[];
  readonly mutable: readonly string[];
  /** Functions (row, bigint, number) => bigint, which may change their row. */
  readonly functions: readonly string[];
  readonly inLoop: boolean;
}

/** Expressions that never leave 32 bits or index out of range, though a side that is not taken may. */
export class Expressions {
  constructor(
    readonly dice: Dice,
    readonly modulus: bigint,
  ) {}

  constant(): string {
    return `(${this.dice.oneIn(2) ? BigInt(this.dice.below(24) - 4) : this.dice.integer(this.modulus)}n)`;
  }

  index(names: Names, length: number): string {
    return this.dice.oneIn(2) ? String(this.dice.below(length)) : `(${this.number(names, 1)} & 255) % ${length}`;
  }

  /** At most 2^16 in size. */
  number(names: Names, depth = 2): string {
    const { dice } = this;
    if (depth <= 0) return dice.oneIn(4) ? `(${dice.below(12) - 2})` : dice.pick(names.numbers);
    const inner = () => this.number(names, depth - 1 - dice.below(2));
    return dice.either(
      inner,
      () => `((${inner()} ${dice.pick(["+", "-"])} ${inner()}) % 1000)`,
      () => `((${inner()} % 200) * (${inner()} >> 9))`,
      () => `(${inner()} ${dice.pick(["&", "|", "^"])} ${inner()})`,
      () => `((${inner()} ${dice.pick(["<<", ">>"])} ${inner()}) >>> 17)`,
      () => `Math.${dice.pick(["floor", "trunc", "ceil"])}(${inner()} / (${inner()} | 1))`,
      () => `Math.${dice.pick(["min", "max"])}(${inner()}, ${inner()})`,
      () => dice.pick([`Math.abs(${inner()})`, `(-${inner()})`, `(~${inner()})`]),
      () => `Number(${this.flag(names, depth - 1)})`,
      () => `(${this.flag(names, depth - 1)} ? ${inner()} : ${inner()})`,
      () => `(n !== 0 ? ${inner()} % n : 7)`,
      () => `(k[${inner()} % 5] ?? 3)`,
      () => `(k.length > 1 ? k[1] : k.length)`,
      () => `digits[${this.index(names, 4)}]`,
      () => `STEPS[${this.index(names, 5)}]`,
    );
  }

  flag(names: Names, depth = 2): string {
    const { dice } = this;
    if (depth <= 0)
      return dice.oneIn(2) ? dice.pick(names.flags) : `(${dice.pick(names.numbers)} & 1) === ${dice.below(2)}`;
    const inner = () => this.flag(names, depth - 1);
    return dice.either(
      inner,
      () =>
        `${this.number(names, depth - 1)} ${dice.pick(["<", "<=", ">", ">=", "===", "!=="])} ${this.number(names, 0)}`,
      () => `!(${inner()})`,
      () => `(${inner()} ${dice.pick(["&&", "||"])} ${inner()})`,
      () => `${this.residue(names, depth - 1)} % P ${dice.pick(["===", "!=="])} 0n`,
      () => `mod(${this.residue(names, 0)}, P) === mod(${this.residue(names, depth - 1)}, P)`,
    );
  }

  residue(names: Names, depth = 2): string {
    const { dice } = this;
    if (depth <= 0) {
      return dice.either(
        () => dice.pick(names.residues),
        () => dice.pick(names.residues),
        () => this.constant(),
        () => `${dice.pick(names.rows)}[${dice.below(3)}]`,
        () => `${dice.pick(names.points)}.${dice.pick(["x", "y"])}`,
      );
    }
    const inner = () => this.residue(names, depth - 1 - dice.below(2));
    const arithmetic = () => `(${inner()} ${dice.pick(["+", "-", "*", "*"])} ${inner()})`;
    const rare = () =>
      dice.either(
        () => `inv(${inner()}, P)`,
        () => `pow(${inner()}, ${dice.pick([0, 1, 2, 7, 255, 65537, -1, -3])}n, P)`,
        () => `BigInt(${this.number(names, 0)} & 7)`,
        () => `(n >= 0 && n < 3 ? ${dice.pick(names.rows)}[n] : ${inner()})`,
        () => `(${this.row(names, 0)}.reduce((sum, item, at) => sum + item * MATRIX[1][at], ${inner()}) % P)`,
      );
    return dice.either(
      arithmetic,
      arithmetic,
      arithmetic,
      () => `(${inner()} * ${inner()} ${dice.pick(["+", "-"])} ${inner()} * ${inner()})`,
      () => `(-${inner()})`,
      () => `(${inner()} ** ${dice.pick([0, 1, 2, 2, 3, 5])}n % P)`,
      () => `(${this.flag(names, depth - 1)} ? ${inner()} : ${inner()})`,
      () => `${this.row(names, depth - 1)}[${this.index(names, 3)}]`,
      () => `${this.point(names, depth - 1)}.x`,
      () => (names.functions.length > 0 ? this.call(names, depth - 1) : inner()),
      rare,
    );
  }

  private call(names: Names, depth: number): string {
    const own = names.rows.filter((name) => names.mutable.includes(name) && !names.variables.includes(name));
    const row = own.length > 0 && this.dice.oneIn(2) ? this.dice.pick(own) : `[...${this.row(names, 0)}]`;
    return `${this.dice.pick(names.functions)}(${row}, ${this.reduced(names, depth)}, ${this.number(names, 0)}, k, digits)`;
  }

  /** A residue that is safe to store, since plain `bigint` would grow without end otherwise. */
  reduced(names: Names, depth = 2): string {
    return this.dice.oneIn(4) ? `mod(${this.residue(names, depth)}, P)` : `${this.residue(names, depth)} % P`;
  }

  newRow(names: Names, depth = 1): string {
    return this.dice.either(
      () => `[${[0, 1, 2].map(() => this.reduced(names, depth)).join(", ")}]`,
      () => `[...${this.row(names, 0)}]`,
      () => `${this.row(names, 0)}.slice().reverse()`,
      () => `[...${this.row(names, 0)}].map((item, at) => (item * ${this.residue(names, 0)} + TABLE[at]) % P)`,
      () => `mix(${this.row(names, 0)})`,
    );
  }

  row(names: Names, depth = 1): string {
    const { dice } = this;
    if (depth <= 0) return dice.pick(names.rows);
    return dice.either(
      () => dice.pick(names.rows),
      () => `MATRIX[${this.index(names, 3)}]`,
      () => `[${this.row(names, 0)}, ${this.newRow(names, 0)}][${this.index(names, 2)}]`,
      () => `[...(${this.flag(names, 0)} ? ${this.row(names, 0)} : ${this.newRow(names, 0)})]`,
    );
  }

  newPoint(names: Names, depth = 1): string {
    return this.dice.either(
      () => `{ x: ${this.reduced(names, depth)}, y: ${this.reduced(names, depth)} }`,
      () => `{ ...${this.point(names, depth)}, y: ${this.reduced(names, 0)} }`,
      () => `turn(${this.point(names, depth)}, ${this.point(names, 0)})`,
    );
  }

  point(names: Names, depth = 1): string {
    const { dice } = this;
    if (depth <= 0) return dice.pick(names.points);
    return dice.either(
      () => dice.pick(names.points),
      () => `(${this.flag(names, 0)} ? ${this.point(names, 0)} : ${this.newPoint(names, 0)})`,
      () => `[${this.point(names, 0)}, ${this.point(names, 0)}, ORIGIN][${this.index(names, 3)}]`,
    );
  }
}
