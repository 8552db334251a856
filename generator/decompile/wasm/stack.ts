import { type Instruction, type Place, QUOTIENT, type ValueId } from "../../ir/program.js";
import type { Layout } from "../../layout/plan.js";
import { quotientCells } from "../../layout/wasm-memory.js";
import { reject } from "./binary.js";
import { MEMORY } from "./memory.js";

/** A byte address: a parameter plus an offset, or an offset alone. */
export interface Address {
  readonly parameter: string | undefined;
  readonly offset: number;
}

export type Lanes = readonly [ValueId, ValueId];

/** A 64-bit value, an address, a vector of two 64-bit values, or the first two 32-bit lanes of one, and perhaps the rest. */
export type Operand =
  { readonly value: ValueId } | Address | { readonly wide: Lanes } | { readonly narrow: Lanes; readonly upper?: Lanes };

/** WebAssembly's operand stack, over the IR that the instructions so far amount to. */
export class OperandStack {
  readonly body: Instruction[] = [];
  readonly operands: Operand[] = [];

  constructor(private readonly layout: Layout) {}

  emit(instruction: Instruction): ValueId {
    return this.body.push(instruction) - 1;
  }

  pushValue(instruction: Instruction): void {
    this.operands.push({ value: this.emit(instruction) });
  }

  popValue(): ValueId {
    const top = this.operands.pop();
    return top && "value" in top ? top.value : reject("an address or a vector is used as a number");
  }

  popConstant(): number {
    const instruction = this.body[this.popValue()];
    return instruction?.op === "const" ? instruction.value : reject("a shift or mask is not constant");
  }

  popLanes(kind: "wide" | "narrow" | "upper"): Lanes {
    const top = this.operands.pop() as Partial<Record<typeof kind, Lanes>> | undefined;
    return top?.[kind] ?? reject("a vector is used with lanes of another width");
  }

  popAddress(): Address {
    const top = this.operands.pop();
    return top && "offset" in top ? top : reject("an address depends on a value");
  }

  /** The cell that is `extra` bytes past an address. */
  placeOf({ parameter, offset }: Address, extra: number): Place {
    const index = (offset + extra) / 8;
    if (parameter !== undefined) return { array: parameter, index };
    const quotient = quotientCells(this.layout);
    return index < quotient ? { array: QUOTIENT.array, index } : { array: MEMORY, index: index - quotient };
  }

  popPlace(extra: number): Place {
    return this.placeOf(this.popAddress(), extra);
  }
}
