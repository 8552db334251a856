import { at } from "../../../ir/at.js";
import type { Instruction, ValueId } from "../../../ir/program.js";
import type { WordRoutine } from "../../../ir/wasm/routine.js";

/** How often a value's low word is read on its own, its high word is, and the two are read together. */
export interface Demand {
  low: number;
  high: number;
  pair: number;
}

/** A floor is never computed on its own: what is left below it is a mask, and what it carries is a shift. */
export interface Cut {
  readonly part: "low" | "carry";
  readonly operand: ValueId;
  readonly bits: number;
  readonly ofWord: boolean;
}

export function cutOf(body: readonly Instruction[], instruction: Instruction): Cut | undefined {
  if (instruction.op !== "sub" && instruction.op !== "mul") return undefined;
  const floor = at(body, instruction.op === "sub" ? instruction.right : instruction.left);
  if (floor.op !== "floor") return undefined;
  const { operand, bits } = floor;
  return { part: instruction.op === "sub" ? "low" : "carry", operand, bits, ofWord: at(body, operand).op === "narrow" };
}

/** Works backwards from the stores, so that arithmetic has 128 bits only where something reads the high word. */
export function demandsOf({ body, cells }: WordRoutine): Demand[] {
  const demands = body.map((): Demand => ({ low: 0, high: 0, pair: 0 }));
  for (const [id, instruction] of [...body.entries()].reverse()) {
    const own = at(demands, id);
    const wide = own.high + own.pair > 0;
    const cut = cutOf(body, instruction);
    if (cut) {
      const demand = at(demands, cut.operand);
      if (cut.part === "low" || cut.bits < 64) demand.low++;
      if (cut.part === "carry" && !cut.ofWord) demand.high += 2;
    } else if ("left" in instruction) {
      const kind = wide && instruction.op !== "mul" ? "pair" : "low";
      for (const operand of [instruction.left, instruction.right]) at(demands, operand)[kind]++;
    } else if (instruction.op === "store") {
      at(demands, instruction.operand).low++;
      if (cells[instruction.place.array] === "pair") at(demands, instruction.operand).high++;
    } else if (instruction.op === "narrow") at(demands, instruction.operand).low++;
  }
  return demands;
}
