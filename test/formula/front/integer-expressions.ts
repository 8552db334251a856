import type { Dice } from "./dice.js";

/** The names that code may use, and those of them that it may assign or change. */
export interface Vocabulary {
  readonly bigints: readonly string[];
  readonly numbers: readonly string[];
  /** Arrays of run-time length: of bigints, of objects { x, y }, and typed ones. */
  readonly lists: readonly string[];
  readonly records: readonly string[];
  readonly typed: readonly string[];
  readonly points: readonly string[];
  readonly mutable: readonly string[];
  /** Functions (bigint, bigint, number) => bigint. */
  readonly functions: readonly string[];
  readonly inLoop: boolean;
}

const ORDERS = ["<", "<=", ">", ">="];

/**
 * Expressions that use `bigint`s as integers. They may throw, as a division by zero does, but never leave 32 bits or
 * index out of range. Many are reductions as libraries spell them, or miss being one by a little.
 */
export class IntegerExpressions {
  constructor(
    readonly dice: Dice,
    readonly modulus: bigint,
  ) {}

  constant(): string {
    const { dice } = this;
    return dice.either(
      () => dice.pick(["0n", "0n", "1n", "2n", "3n", "(-1n)", "ZERO", "255n"]),
      () => dice.pick(["P", "P", "field.p", "(P - 1n)", "(P + 1n)", "(-P)", "(2n * P)", "(P / 2n)"]),
      () => `(${dice.oneIn(3) ? dice.integer(this.modulus) : dice.below(9) - 3}n)`,
    );
  }

  /** Mostly the one given, and otherwise a near miss. */
  private about(usual: string, ...misses: string[]): string {
    return this.dice.oneIn(6) ? this.dice.pick(misses) : usual;
  }

  /** `x` and `y` are names, since each is written several times. */
  private reduction(x: string, y: string): string {
    const { dice } = this;
    const p = () => this.about(dice.pick(["P", "P", "field.p"]), "(P - 1n)", "(P + 1n)", "(2n * P)");
    const zero = () => this.about(dice.pick(["0n", "0", "ZERO"]), "1n", "(-1n)");
    const is = (usual: string) => this.about(usual, ...ORDERS);
    return dice.either(
      () => `(${x} ${is("<")} ${zero()} ? ${x} + ${p()} : ${x})`,
      () => `(${x} ${is(">=")} ${zero()} ? ${x} : ${p()} + ${x})`,
      () => `(${x} ${is(">=")} ${p()} ? ${x} - ${p()} : ${x})`,
      () => `(${x} + ${y} ${is("<")} ${p()} ? ${x} + ${y} : ${x} + ${y} - ${p()})`,
      () => `(${x} ${is(">=")} ${y} ? ${x} - ${y} : ${p()} - ${y} + ${x})`,
      () => `(${x} ? ${p()} - ${x} : ${dice.pick([x, "0n"])})`,
      () =>
        `(${x} ${dice.pick(["===", "!=="])} ${this.constant()} ? ${this.constant()} : ${dice.pick([x, `${p()} - ${x}`])})`,
      () => `(${x} ${is(">")} P / 2n ? ${dice.pick([`${x} - P`, `P - ${x}`])} : ${x})`,
      () => `(((${x} % ${p()}) + ${p()}) % ${p()})`,
    );
  }

  /** An entry of an array, or `otherwise` if it has none. */
  entry(names: Vocabulary, array: string, field: string, otherwise: string): string {
    return this.dice.oneIn(6)
      ? `(${array}.length > 0 ? ${array}.at(-1)!${field} : ${otherwise})`
      : `(${array}.length > 0 ? ${array}[${this.index(names, array)}]${field} : ${otherwise})`;
  }

  index(names: Vocabulary, array: string): string {
    return this.dice.pick(["0", `${array}.length - 1`, `(${this.number(names, 0)} & 63) % ${array}.length`]);
  }

  /** A value that is no larger than the modulus or 2^70, so that a loop can store it. */
  bounded(names: Vocabulary, depth = 2): string {
    const x = this.bigint(names, depth);
    return this.dice.either(
      () => `(${x} % P)`,
      () => `mod(${x}, P)`,
      () => `${this.dice.pick(["reduce1", "reduce2", "reduce3"])}(${x})`,
      () => this.dice.pick([`(${x} & 0xffffn)`, `BigInt.asIntN(70, ${x})`, `(${x} % 1000003n)`, `(${x} % (2n * P))`]),
    );
  }

  bigint(names: Vocabulary, depth = 2): string {
    const { dice } = this;
    const name = () => dice.pick(names.bigints);
    if (depth <= 0) return dice.oneIn(4) ? this.constant() : name();
    const inner = () => this.bigint(names, depth - 1 - dice.below(2));
    const arithmetic = () => `(${inner()} ${dice.pick(["+", "-", "*"])} ${inner()})`;
    const onIntegers = () =>
      dice.either(
        () => `(${inner()} ${dice.pick(["&", "|", "^"])} ${inner()})`,
        () => `(${inner()} ${dice.pick(["/", "%"])} ${dice.oneIn(4) ? inner() : `(${inner()} | 1n)`})`,
        () => `(${inner()} ${dice.pick(["/", "%"])} ${dice.pick(["2n", "3n", "P", "(-P)", "(-2n)"])})`,
        () => `(${inner()} ${dice.pick([">>", ">>", "<<"])} ${dice.pick(["1n", "4n", "(-1n)", `(${name()} % 9n)`])})`,
        () => `BigInt.${dice.pick(["asUintN", "asIntN"])}(${dice.pick([0, 1, 8, 64])}, ${inner()})`,
        () =>
          dice.pick([
            `(-${inner()})`,
            `(~${inner()})`,
            `(${inner()} ** ${dice.pick(["2n", "0n", `(${name()} & 3n)`])})`,
          ]),
        () => `BigInt(${dice.oneIn(3) ? this.flag(names, depth - 1) : this.number(names, depth - 1)})`,
        () =>
          dice.pick([
            `inv(${inner()}, P)`,
            `pow(${inner()}, ${inner()}, P)`,
            `mod(${inner()}, 10n)`,
            `(${name()} || ${inner()})`,
          ]),
      );
    const fromData = [
      ...names.lists.map((list) => () => this.entry(names, list, "", inner())),
      ...names.lists.map((list) => () => `${list}.reduce((s, x) => (s * 3n + x) % P, ${name()})`),
      ...names.records.map((records) => () => this.entry(names, records, dice.pick([".x", ".y"]), inner())),
      ...names.points.map((point) => () => `${point}.${dice.pick(["x", "y"])}`),
    ];
    const call = () => `${dice.pick(names.functions)}(${inner()}, ${name()}, ${this.number(names, 0)})`;
    return dice.either(
      arithmetic,
      arithmetic,
      onIntegers,
      () => this.bounded(names, depth - 1),
      () => this.reduction(name(), name()),
      () => `(${this.flag(names, depth - 1)} ? ${inner()} : ${inner()})`,
      ...(fromData.length > 0 ? [() => dice.either(...fromData), () => dice.either(...fromData)] : []),
      ...(names.functions.length > 0 ? [call, call] : []),
    );
  }

  number(names: Vocabulary, depth = 1): string {
    const { dice } = this;
    if (depth <= 0) return dice.oneIn(4) ? String(dice.below(5)) : dice.pick(names.numbers);
    return dice.either(
      () => `Number(${this.bigint(names, depth - 1)} ${dice.pick(["& 255n", "% 7n", "& 1n"])})`,
      () => `((${this.number(names, 0)} ${dice.pick(["+", "-", "^"])} ${this.number(names, depth - 1)}) % 500)`,
      () => `Number(${this.flag(names, depth - 1)})`,
      ...[...names.lists, ...names.records].map((array) => () => `${array}.length`),
      ...names.typed.map((array) => () => `(${this.entry(names, array, "", "0")} % 999)`),
    );
  }

  flag(names: Vocabulary, depth = 1): string {
    const { dice } = this;
    const side = () => this.bigint(names, depth);
    const order = () => dice.pick([...ORDERS, "===", "!=="]);
    const x = dice.pick(names.bigints);
    const simple = [
      () => `(${side()} ${order()} ${this.constant()})`,
      () => `(${side()} ${order()} ${side()})`,
      () => dice.pick([`(${x} < 0n || ${x} >= P)`, `(0n <= ${x} && ${x} < P)`, `(!${x})`, `((${x} & 1n) === 1n)`]),
      () => `(${this.number(names, 0)} ${order()} ${dice.oneIn(4) ? dice.pick(names.numbers) : dice.below(4)})`,
      () => `(${side()} ${dice.pick([...ORDERS, "=="])} ${this.number(names, 0)})`,
    ];
    if (depth <= 0) return dice.either(...simple);
    return dice.either(
      ...simple,
      () => `(${this.flag(names, depth - 1)} ${dice.pick(["&&", "||"])} ${this.flag(names, depth - 1)})`,
      ...names.lists.map((list) => () => `${list}.${dice.pick(["some", "every"])}((x) => x % P ${order()} 0n)`),
    );
  }
}
