import { at, range } from "../../ir/at.js";
import { exactLog2, powerOfTwo } from "../../ir/target.js";
import { LANES, LIMB_BYTES, SINK_ADDRESS, WORD_BITS } from "../../layout/vectors/layout.js";
import type { Node } from "../trace.js";
import { Violation } from "../violation.js";
import type { LaneValues } from "./lane-values.js";

/** One WebAssembly instruction of a lane kernel. `operand` pushes the address of an operand, by its position. */
export interface LaneInstruction {
  readonly name: string;
  readonly immediates: readonly number[];
}

/** The limbs of one operand, each on every lane. */
export interface LaneCells {
  readonly name: string;
  readonly isWritable: boolean;
  readonly limbs: (readonly Node[] | undefined)[];
}

type Entry =
  /** Four lanes of 32 bits, or two of 64. `shifted` is what a shift to the left was given. */
  | { readonly lanes: readonly Node[]; readonly shifted?: { readonly lanes: readonly Node[]; readonly by: number } }
  | { readonly bytes: Buffer }
  | { readonly integer: number }
  | { readonly cells: LaneCells };

function fail(reason: string): never {
  throw new Violation("shape", reason);
}

/** Runs straight-line SIMD code on symbolic values, each lane on its own. Any other instruction is a violation. */
export class LaneMachine {
  private readonly stack: Entry[] = [];
  private readonly locals = new Map<number, Entry>();
  private hasStored = false;

  /** @param constants the start of memory, of which a kernel can write only the sink */
  constructor(
    private readonly values: LaneValues,
    private readonly operands: readonly LaneCells[],
    private readonly constants: Buffer,
  ) {}

  run(code: readonly LaneInstruction[]): void {
    for (const { name, immediates } of code) {
      const [first = 0] = immediates;
      if (name === "local.set") this.locals.set(first, this.pop());
      else if (name === "v128.store") this.store(first);
      else this.stack.push(this.result(name, first, immediates));
    }
    if (this.stack.length > 0) fail("a kernel leaves a value on the stack");
  }

  private result(name: string, first: number, immediates: readonly number[]): Entry {
    if (name === "operand") return { cells: at(this.operands, first) };
    if (name === "i32.const") return { integer: first };
    if (name === "local.get") return this.locals.get(first) ?? fail("a local is read before it is set");
    if (name === "v128.load") return this.load(first);
    if (name === "i32x4.shl") {
      const [by, lanes] = [this.popCount(WORD_BITS), this.popLanes(LANES)];
      return {
        lanes: lanes.map((x) => this.values.trace.mul(x, this.values.constant(powerOfTwo(by)))),
        shifted: { lanes, by },
      };
    }
    return { lanes: name === "i8x16.shuffle" ? this.shuffle(immediates) : this.arithmetic(name) };
  }

  private arithmetic(name: string): Node[] {
    const { values } = this;
    const { trace } = values;
    const pairs = (count: number, combine: (x: Node, y: Node) => Node): Node[] => {
      const [right, left] = [this.popLanes(count), this.popLanes(count)];
      return left.map((x, lane) => combine(x, at(right, lane)));
    };
    const word = (x: Node): Node => values.noted(values.signed(x, WORD_BITS));
    const popHalf = (): Node[] => this.popLanes(LANES).filter((_, lane) => lane < 2 === name.includes("_low_"));
    switch (name) {
      case "i32x4.add":
      case "i64x2.add":
        return pairs(name === "i32x4.add" ? LANES : 2, (x, y) => trace.add(x, y));
      case "i32x4.sub":
      case "i64x2.sub":
        return pairs(name === "i32x4.sub" ? LANES : 2, (x, y) => trace.sub(x, y));
      case "i32x4.mul":
        return pairs(LANES, (x, y) => trace.mul(x, y));
      case "v128.and":
        return pairs(LANES, (x, mask) => {
          const bits = trace.isConstant(mask) ? exactLog2(trace.low(mask) + 1) : undefined;
          return values.low(x, bits ?? fail("a mask does not keep just the low bits"));
        });
      case "i64x2.extmul_low_i32x4_s":
      case "i64x2.extmul_high_i32x4_s": {
        const [right, left] = [popHalf(), popHalf()];
        return left.map((x, lane) => values.noted(trace.mul(word(x), word(at(right, lane)))));
      }
      case "i64x2.extend_low_i32x4_s":
      case "i64x2.extend_high_i32x4_s":
        return popHalf().map(word);
      case "i64x2.shr_u": {
        const by = this.popCount(64);
        return this.popLanes(2).map((x) => values.high(values.unsigned(x), by));
      }
      case "i32x4.shr_s": {
        const by = this.popCount(WORD_BITS);
        const top = this.stack.at(-1);
        const shifted = top && "shifted" in top && top.shifted?.by === by ? top.shifted : undefined;
        const lanes = this.popLanes(LANES);
        return (
          shifted?.lanes.map((x) => values.signed(x, WORD_BITS - by)) ?? lanes.map((x) => values.high(word(x), by))
        );
      }
      default:
        throw new Violation("syntax", `${name} is not straight-line lane arithmetic`);
    }
  }

  /** A choice among the eight 32-bit halves of four 64-bit lanes. */
  private shuffle(bytes: readonly number[]): Node[] {
    const [right, left] = [this.popLanes(2), this.popLanes(2)];
    return range(LANES).map((lane) => {
      const start = at(bytes, 4 * lane);
      if (start % 4 !== 0 || range(4).some((i) => bytes[4 * lane + i] !== start + i)) fail("a shuffle splits a word");
      const whole = at([...left, ...right], start >> 3);
      return start % 8 === 0 ? this.values.truncated(whole) : this.values.high(whole, WORD_BITS);
    });
  }

  private load(offset: number): Entry {
    const address = this.pop();
    if ("integer" in address) {
      const start = address.integer + offset;
      const inRange = start >= SINK_ADDRESS + LIMB_BYTES && start + LIMB_BYTES <= this.constants.length;
      return inRange
        ? { bytes: this.constants.subarray(start, start + LIMB_BYTES) }
        : fail("a load is past the constants");
    }
    const { name, limbs } = "cells" in address ? address.cells : fail("an address depends on a value");
    if (this.hasStored) fail(`${name} is read after a result is written, and they may be one register`);
    return { lanes: limbs[offset / LIMB_BYTES] ?? fail(`byte ${offset} of ${name} is no limb that may be read`) };
  }

  private store(offset: number): void {
    const target = this.stack.at(-2);
    if (target && "integer" in target && target.integer + offset === SINK_ADDRESS) {
      this.stack.length -= 2;
      return;
    }
    const [lanes, address] = [this.popLanes(LANES), this.pop()];
    const { name, isWritable, limbs } = "cells" in address ? address.cells : fail("a store is to no operand");
    const index = offset / LIMB_BYTES;
    if (!isWritable || !Number.isInteger(index) || index >= limbs.length) {
      fail(`byte ${offset} of ${name} is no limb that may be written`);
    }
    limbs[index] = lanes.map((x) => this.values.noted(this.values.signed(x, WORD_BITS)));
    this.hasStored = true;
  }

  private pop(): Entry {
    return this.stack.pop() ?? fail("the stack is empty");
  }

  private popCount(width: number): number {
    const top = this.pop();
    return "integer" in top && top.integer > 0 && top.integer < width ? top.integer : fail("a shift is out of range");
  }

  private popLanes(count: number): readonly Node[] {
    const top = this.pop();
    if (!("bytes" in top)) {
      return "lanes" in top && top.lanes.length === count
        ? top.lanes
        : fail("a vector is used with lanes of another width");
    }
    return range(count).map((lane) => {
      const value = count === LANES ? BigInt(top.bytes.readInt32LE(4 * lane)) : top.bytes.readBigUInt64LE(8 * lane);
      return BigInt(Number(value)) === value
        ? this.values.constant(Number(value))
        : fail("a constant has too many digits");
    });
  }
}
