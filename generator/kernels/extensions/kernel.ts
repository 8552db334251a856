import { negativeInverse } from "../../common/integers.js";
import { range } from "../../ir/at.js";
import { RoutineBuilder } from "../../ir/builder.js";
import type { Place } from "../../ir/program.js";
import { Value } from "../../ir/value.js";
import type { Cell, WordRoutine } from "../../ir/wasm/routine.js";

/** A routine on machine words under construction. */
export class WordKernel {
  private readonly routine: RoutineBuilder;

  /** @param parameters its arrays, in order */
  constructor(
    name: string,
    private readonly parameters: Readonly<Record<string, Cell>>,
    private readonly unsigned = false,
  ) {
    this.routine = new RoutineBuilder(name);
    for (const parameter of Object.keys(parameters)) this.routine.parameters.push({ name: parameter, kind: "window" });
  }

  /** A cell that is read where it is used. */
  load(array: string, index: number): Value {
    return Value.emitted(this.routine, { op: "load", place: { array, index } }, 1);
  }

  /** Cells that are read now, so that later stores do not change them. */
  loadAll(array: string, count: number): Value[] {
    return range(count).map((index) => this.load(array, index).named(`${array}${index}`));
  }

  /** Any word. The IR's constants are doubles, so one of more than 53 bits is a sum of two, which engines fold. */
  constant(value: bigint): Value {
    const rounded = Number(value);
    if (BigInt(rounded) === value) return Value.of(rounded);
    const [left, right] = [rounded, Number(value - BigInt(rounded))].map((part) => Value.of(part).idIn(this.routine));
    return Value.emitted(this.routine, { op: "add", left: left ?? 0, right: right ?? 0 }, Math.abs(rounded));
  }

  /** Balanced digits, so that a number near a power of two has many that are zero. The last takes the rest. */
  digits(value: bigint, bits: number, count: number): Value[] {
    let rest = value;
    return range(count).map((index) => {
      const digit = index < count - 1 ? BigInt.asIntN(bits, rest) : rest;
      rest = (rest - digit) >> BigInt(bits);
      return this.constant(digit);
    });
  }

  /** −1 / m modulo 2^bits. */
  mPrime(modulus: bigint, bits: number): Value {
    return this.constant(BigInt.asIntN(bits, negativeInverse(modulus, bits)));
  }

  store(array: string, index: number, value: Value): void {
    this.routine.emit({ op: "store", place: { array, index }, operand: value.idIn(this.routine) });
  }

  storeAll(array: string, values: readonly Value[]): void {
    for (const [index, value] of values.entries()) this.store(array, index, value);
  }

  call(routine: string, args: readonly Place[]): void {
    this.routine.emit({ op: "call", routine, args });
  }

  /** @param summary what a tile does. A kernel has a contract instead, and is exported */
  finish(summary?: string): WordRoutine {
    return { ...this.routine.finish((body) => body, summary), cells: this.parameters, unsigned: this.unsigned };
  }
}

export function split(value: Value, bits: number): { low: Value; carry: Value } {
  return value.constant === 0 ? { low: value, carry: value } : value.split(bits, "floor", "");
}

/** Splits a sum of a few products of digits. With digits of up to 30 bits it is one word, and needs no wide arithmetic. */
export function splitColumn(column: Value, bits: number): { low: Value; carry: Value } {
  return split(bits > 30 ? column : column.narrowed(), bits);
}

/** The digits of the number with these columns. The last takes the rest. */
export function carried(columns: readonly Value[], bits: number, narrow = false): Value[] {
  let carry = Value.of(0);
  return columns.map((column, index) => {
    const sum = column.plus(carry);
    if (index === columns.length - 1) return sum;
    const parts = split(narrow ? sum.narrowed() : sum, bits);
    carry = parts.carry;
    return parts.low;
  });
}
