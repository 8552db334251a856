import { at } from "../../../ir/at.js";
import type { Instruction, Place, ValueId } from "../../../ir/program.js";
import { exactLog2 } from "../../../ir/target.js";
import type { WordRoutine } from "../../../ir/wasm/routine.js";
import { FunctionText } from "./code.js";
import { type Cut, cutOf, demandsOf } from "./demands.js";
import { printFusedTile } from "./fused.js";

/** Expressions for the two words of a value. A value that is only ever read whole has all of it in `low`. */
interface Words {
  readonly low: string;
  readonly high: string;
}

const constant = (value: bigint | number): string => `(i64.const ${BigInt.asIntN(64, BigInt(value))})`;

function printScalar(routine: WordRoutine, text: FunctionText): void {
  const { body, unsigned } = routine;
  const demands = demandsOf(routine);
  const values: Words[] = [];
  const word = (id: ValueId): string => at(values, id).low;
  const pair = (id: ValueId): string => `${word(id)} ${at(values, id).high}`;
  const sign = unsigned ? "u" : "s";

  const define = (instruction: Instruction, id: ValueId): Words | undefined => {
    const demand = at(demands, id);
    const wide = demand.high + demand.pair > 0;
    const shared = demand.low + demand.high + demand.pair > 1;
    /** A value of one word. Its high word is its sign. */
    const single = (expression: string, signed = !unsigned, pinned = false): Words => {
      const local = pinned || shared || (wide && signed);
      const low = local && !expression.startsWith("(local.get") ? text.keep(expression, "i64") : expression;
      return { low, high: signed ? `(i64.shr_s ${low} ${constant(63)})` : constant(0) };
    };
    const double = (expression: string): Words => {
      if (!shared && demand.pair === 1) return { low: expression, high: "" };
      const [low, high] = [text.declare("i64"), text.declare("i64")];
      text.statements.push(`${expression} (local.set ${high}) (local.set ${low})`);
      return { low: `(local.get ${low})`, high: `(local.get ${high})` };
    };
    const cutOut = ({ part, operand, bits, ofWord }: Cut): Words => {
      const { low, high } = at(values, operand);
      if (part === "low")
        return single(bits === 64 ? low : `(i64.and ${low} ${constant((1n << BigInt(bits)) - 1n)})`, false);
      if (ofWord) return single(`(i64.shr_${sign} ${low} ${constant(bits)})`);
      if (bits === 64) return single(high);
      const shifted = `(i64.or (i64.shr_u ${low} ${constant(bits)}) (i64.shl ${high} ${constant(64 - bits)}))`;
      return wide ? double(`${shifted} (i64.shr_s ${high} ${constant(bits)})`) : single(shifted);
    };

    const cut = cutOf(body, instruction);
    if (cut) return cutOut(cut);
    if (instruction.op === "const") {
      const value = BigInt(Math.trunc(instruction.value));
      return { low: constant(value), high: constant(value >> 64n) };
    }
    if (instruction.op === "narrow") return single(word(instruction.operand));
    if (instruction.op === "load") {
      const { place, name } = instruction;
      const [cell, load] = [text.cellOf(place), `(i64.load ${text.access(place)})`];
      if (cell === "pair" && wide) return double(`${load} (i64.load ${text.access(place, 8)})`);
      const expression = cell === "double" ? `(i64.trunc_f64_s (f64.load ${text.access(place)}))` : load;
      return single(expression, !unsigned, name !== undefined);
    }
    if (!("left" in instruction)) return undefined;
    const { op, left, right } = instruction;
    const factor = at(body, right);
    const shift = op === "mul" && factor.op === "const" ? exactLog2(factor.value) : undefined;
    if (!wide && shift) return single(`(i64.shl ${word(left)} ${constant(shift)})`);
    if (!wide) return single(`(i64.${op} ${word(left)} ${word(right)})`);
    if (op === "mul") return double(`(i64.mul_wide_${sign} ${word(left)} ${word(right)})`);
    return double(`(i64.${op}128 ${pair(left)} ${pair(right)})`);
  };

  const store = (place: Place, { low, high }: Words): string => {
    const cell = text.cellOf(place);
    if (cell === "double") return `(f64.store ${text.access(place)} (f64.convert_i64_s ${low}))`;
    const upper = cell === "pair" ? ` (i64.store ${text.access(place, 8)} ${high})` : "";
    return `(i64.store ${text.access(place)} ${low})${upper}`;
  };

  body.forEach((instruction, id) => {
    if (instruction.op === "store") text.statements.push(store(instruction.place, at(values, instruction.operand)));
    if (instruction.op === "call") {
      const args = instruction.args.map((arg) => text.pointer(arg as Place));
      text.statements.push(`(call $${instruction.routine} ${args.join(" ")})`);
    }
    values[id] = define(instruction, id) ?? { low: "", high: "" };
  });
}

/**
 * A routine on machine words in WebAssembly's text format. Kernels are exported, and tiles are not.
 * @param addresses the byte address of each array that is not a parameter
 */
export function printWordRoutine(routine: WordRoutine, addresses: ReadonlyMap<string, number> = new Map()): string {
  const text = new FunctionText(routine, addresses);
  const { body, cells } = routine;
  const isProduct = (instruction: Instruction): boolean => instruction.op === "mul" && !cutOf(body, instruction);
  if (cells.x === "double" && body.some(isProduct)) printFusedTile(routine, text);
  else printScalar(routine, text);
  return text.toString();
}
