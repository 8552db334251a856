import { at } from "../../ir/at.js";
import type { Instruction, Routine, ValueId } from "../../ir/program.js";
import { powerOfTwo } from "../../ir/target.js";
import { LIMB_BYTES, SINK_ADDRESS, WORD_BITS } from "../../layout/vectors/layout.js";
import { accessLimb, HIGH_WORDS, LOW_WORDS, parameterLocal } from "../../layout/vectors/sweep.js";

/** Engines reorder arithmetic until little stays in registers, but have to compute a sum before they store it. */
const SUMS_PER_PIN = 5;

/** The instructions that push one vector. */
type Code = readonly string[];

/** A value on four lanes is one vector of 32-bit lanes, or the `low` and `high` vectors of two 64-bit lanes each. */
type Form = "narrow" | "low" | "high";

/** The constants of a binary, each repeated across a vector. Engines rebuild a literal vector at every use, but not a load. */
export class ConstantPool {
  /** The first is the sink. */
  readonly vectors: Buffer[] = [Buffer.alloc(LIMB_BYTES)];

  load(value: number, bits: 32 | 64): Code {
    const lane = Buffer.alloc(8);
    lane.writeBigUInt64LE(BigInt.asUintN(bits, BigInt(value)));
    const vector = Buffer.alloc(LIMB_BYTES, lane.subarray(0, bits / 8));
    const known = this.vectors.findIndex((other, index) => index > 0 && other.equals(vector));
    return ["i32.const 0", accessLimb("load", known < 0 ? this.vectors.push(vector) - 1 : known)];
  }
}

/**
 * Prints a routine for four entries at once. Each value is computed in the width that its users need: modulo 2^32
 * unless it is, or is added into, a value whose carry is taken.
 */
class LanePrinter {
  readonly lines: string[] = [];
  locals = 0;
  private readonly known = new Map<string, Code>();

  constructor(
    private readonly routine: Routine,
    private readonly pool: ConstantPool,
    private readonly firstLocal: number,
  ) {
    const { body } = routine;
    const wide = this.wideValues();
    const stores: string[] = [];
    let sums = 0;
    body.forEach((instruction, id) => {
      if (instruction.op === "narrow") this.get(id, "narrow");
      else if (instruction.op === "store") {
        const { array, index } = instruction.place;
        stores.push(
          this.pointer(array),
          ...this.kept(this.get(instruction.operand, "narrow")),
          accessLimb("store", index),
        );
      } else if (wide.has(id) && "left" in instruction) {
        const halves = [this.get(id, "low"), this.get(id, "high")];
        if (instruction.op === "mul" || ++sums % SUMS_PER_PIN !== 0) return;
        for (const half of halves) this.lines.push(`i32.const ${SINK_ADDRESS}`, ...half, "v128.store");
      }
    });
    this.lines.push(...stores);
  }

  private wideValues(): Set<ValueId> {
    const { body } = this.routine;
    const wide = new Set<ValueId>();
    for (let id = body.length - 1; id >= 0; id--) {
      const instruction = at(body, id);
      if (instruction.op === "floor" && at(body, instruction.operand).op !== "narrow") wide.add(instruction.operand);
      if (wide.has(id) && (instruction.op === "add" || instruction.op === "sub")) {
        wide.add(instruction.left).add(instruction.right);
      }
    }
    return wide;
  }

  private pointer(array: string): string {
    return `local.get ${parameterLocal(this.routine.parameters.findIndex(({ name }) => name === array))}`;
  }

  /** Computes a value in one form, once, and gives the code that reads it. */
  private get(id: ValueId, form: Form): Code {
    const instruction = at(this.routine.body, id);
    if (instruction.op === "const") return this.pool.load(instruction.value, form === "narrow" ? 32 : 64);
    // A second load costs what a spilt register would, and saves the spill.
    if (instruction.op === "load" && form === "narrow") {
      return [this.pointer(instruction.place.array), accessLimb("load", instruction.place.index)];
    }
    const key = `${id} ${form}`;
    let code = this.known.get(key);
    if (!code) {
      code = this.kept(form === "narrow" ? this.narrow(id, instruction) : this.wide(id, instruction, form));
      this.known.set(key, code);
    }
    return code;
  }

  /** Runs the code now, and gives the code that reads its result. */
  private kept(code: Code): Code {
    if (code.length === 1) return code;
    const local = this.firstLocal + this.locals++;
    this.lines.push(...code, `local.set ${local}`);
    return [`local.get ${local}`];
  }

  private narrow(id: ValueId, instruction: Instruction): Code {
    const { body } = this.routine;
    const halves = (value: ValueId): Code => [...this.get(value, "low"), ...this.get(value, "high")];
    if (instruction.op === "narrow") return this.get(instruction.operand, "narrow");
    if (this.known.has(`${id} low`)) return [...halves(id), LOW_WORDS];
    if (!("left" in instruction)) throw new Error(`internal error: lanes have no ${instruction.op}`);

    const [left, right] = [at(body, instruction.left), at(body, instruction.right)];
    if (left.op === "floor") {
      if (at(body, left.operand).op === "narrow") {
        return [...this.get(left.operand, "narrow"), `i32.const ${left.bits}`, "i32x4.shr_s"];
      }
      return left.bits === WORD_BITS ? [...halves(left.operand), HIGH_WORDS] : [...halves(id), LOW_WORDS];
    }
    const first = this.get(instruction.left, "narrow");
    if (right.op === "floor") return [...first, ...this.pool.load(powerOfTwo(right.bits) - 1, 32), "v128.and"];
    if (right.op === "round") {
      const spare = `i32.const ${WORD_BITS - right.bits}`;
      return right.bits === WORD_BITS ? first : [...first, spare, "i32x4.shl", spare, "i32x4.shr_s"];
    }
    if (instruction.op !== "mul" && right.op === "const" && right.value % powerOfTwo(WORD_BITS) === 0) return first;
    return [...first, ...this.get(instruction.right, "narrow"), `i32x4.${instruction.op}`];
  }

  private wide(id: ValueId, instruction: Instruction, half: Form): Code {
    if (!("left" in instruction)) return [...this.get(id, "narrow"), `i64x2.extend_${half}_i32x4_s`];
    const { op, left, right } = instruction;
    const shifted = at(this.routine.body, left);
    if (shifted.op === "floor") return [...this.get(shifted.operand, half), `i32.const ${shifted.bits}`, "i64x2.shr_u"];
    if (op !== "mul") return [...this.get(left, half), ...this.get(right, half), `i64x2.${op}`];
    return [...this.get(left, "narrow"), ...this.get(right, "narrow"), `i64x2.extmul_${half}_i32x4_s`];
  }
}

/** The instructions of a kernel, and how many vector locals they use from `firstLocal` on. */
export function printLanes(
  routine: Routine,
  pool: ConstantPool,
  firstLocal: number,
): { lines: string[]; locals: number } {
  return new LanePrinter(routine, pool, firstLocal);
}
