import type { RoutineBuilder } from "./builder.js";
import type { Operation, ValueId } from "./program.js";
import { powerOfTwo, type Target } from "./target.js";

interface Code {
  readonly routine: RoutineBuilder;
  readonly id: ValueId;
  /** The length of the longest chain of operations that leads here. */
  readonly depth: number;
}

/**
 * A number inside a kernel under construction: a constant, the result of an instruction, or just a bound.
 * `bound` is an estimate of the magnitude that steers the builders. The proof does not rely on it.
 */
export class Value {
  private constructor(
    readonly bound: number,
    readonly constant: number | undefined,
    private readonly code: Code | undefined,
    /** A pending change of sign, which the next addition absorbs by becoming a subtraction. */
    private readonly negative: boolean,
  ) {}

  static of(constant: number): Value {
    return new Value(Math.abs(constant), constant + 0, undefined, false);
  }

  static bounded(bound: number): Value {
    return bound === 0 ? Value.of(0) : new Value(bound, undefined, undefined, false);
  }

  static emitted(routine: RoutineBuilder, operation: Operation, bound: number, depth = 0): Value {
    return new Value(bound, undefined, { routine, id: routine.emit(operation), depth }, false);
  }

  /** Adds terms from left to right, those that are ready last coming last. A tree would need more registers. */
  static sum(terms: readonly Value[]): Value {
    return terms.toSorted((x, y) => x.depth - y.depth).reduce((sum, term) => sum.plus(term), Value.of(0));
  }

  private get depth(): number {
    return this.code?.depth ?? 0;
  }

  negated(): Value {
    if (this.constant !== undefined) return Value.of(0 - this.constant);
    return new Value(this.bound, undefined, this.code, !this.negative);
  }

  plus(other: Value): Value {
    if (this.constant !== undefined && other.constant !== undefined) return Value.of(this.constant + other.constant);
    if (other.constant === 0) return this;
    if (this.constant === 0) return other;
    const bound = this.bound + other.bound;
    if (this.negative === other.negative) return this.combine("add", other, bound, this.negative);
    return this.negative ? other.combine("sub", this, bound, false) : this.combine("sub", other, bound, false);
  }

  minus(other: Value): Value {
    return this.plus(other.negated());
  }

  times(other: Value): Value {
    if (this.constant !== undefined) {
      return other.constant === undefined ? other.times(this) : Value.of(this.constant * other.constant);
    }
    if (other.constant === 0) return other;
    if (other.constant === 1) return this;
    if (other.constant !== undefined && other.constant < 0) return this.times(other.negated()).negated();
    return this.combine("mul", other, this.bound * other.bound, this.negative !== other.negative);
  }

  /** Splits the value into `low + carry · 2^bits`, with `low` balanced (`round`) or non-negative (`floor`). */
  split(bits: number, mode: Target["carry"], name: string): { low: Value; carry: Value } {
    const unit = powerOfTwo(bits);
    const whole = this.settled();
    const high = whole.unary(mode, bits, (Math.floor(this.bound / unit) + 1) * unit).named(name);
    const low = whole.combine("sub", high, mode === "round" ? unit / 2 : unit, false);
    return { low, carry: high.times(Value.of(1 / unit)) };
  }

  /** The same value, with the claim that it fits in 32 bits. */
  narrowed(): Value {
    if (!this.code) return this;
    const { routine } = this.code;
    return Value.emitted(routine, { op: "narrow", operand: this.idIn(routine) }, this.bound, this.depth);
  }

  /** The same value, with a better estimate of its magnitude than its operands give. */
  atMost(bound: number): Value {
    return new Value(Math.min(bound, this.bound), this.constant, this.code, this.negative);
  }

  named(name: string): Value {
    this.code?.routine.label(this.code.id, name);
    return this;
  }

  /** The instruction of `routine` that holds this value. */
  idIn(routine: RoutineBuilder): ValueId {
    return this.settled().magnitudeIn(routine);
  }

  private settled(): Value {
    return this.negative ? Value.of(0).combine("sub", this, this.bound, false) : this;
  }

  private magnitudeIn(routine: RoutineBuilder): ValueId {
    if (this.code) return this.code.id;
    if (this.constant === undefined) throw new Error("internal error: a bare bound reached the IR");
    return routine.emit({ op: "const", value: this.constant });
  }

  private unary(op: "round" | "floor", bits: number, bound: number): Value {
    if (!this.code) return Value.bounded(bound);
    return Value.emitted(this.code.routine, { op, operand: this.code.id, bits }, bound, this.depth + 2);
  }

  /** Applies `op` to the two values with their pending signs ignored. */
  private combine(op: "add" | "sub" | "mul", other: Value, bound: number, negative: boolean): Value {
    const routine = (this.code ?? other.code)?.routine;
    if (!routine) return Value.bounded(bound);
    const id = routine.emit({ op, left: this.magnitudeIn(routine), right: other.magnitudeIn(routine) });
    return new Value(bound, undefined, { routine, id, depth: Math.max(this.depth, other.depth) + 1 }, negative);
  }
}
