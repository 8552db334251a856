import { at } from "./at.js";

/** The cell `array[(base & mask) + index]`, where `base` names a parameter that every caller fixes to a literal. */
export interface Place {
  readonly array: string;
  readonly base?: string | undefined;
  readonly mask?: number | undefined;
  readonly index: number;
}

/** The position in its routine's body of the instruction that made a value. */
export type ValueId = number;

export type Operation =
  | { readonly op: "const"; readonly value: number }
  /** A numeric parameter as it is (`number`), or squeezed to 0 or 1 (`bit`). */
  | { readonly op: "number" | "bit"; readonly parameter: string }
  /** With `half`, the low or the high 32 bits of a cell of a table, as a signed number. */
  | { readonly op: "load"; readonly place: Place; readonly half?: 0 | 1 }
  | { readonly op: "add" | "sub" | "mul"; readonly left: ValueId; readonly right: ValueId }
  /** The nearest multiple of 2^bits (`round`), or the nearest that is not above (`floor`). */
  | { readonly op: "round" | "floor"; readonly operand: ValueId; readonly bits: number }
  /** The operand, which has to fit in a signed 32-bit integer. JavaScript then floors it with masks and shifts. */
  | { readonly op: "narrow"; readonly operand: ValueId }
  | { readonly op: "store"; readonly place: Place; readonly operand: ValueId }
  /** An argument is an array seen from an index on, or a literal. */
  | { readonly op: "call"; readonly routine: string; readonly args: readonly (Place | number)[] }
  | { readonly op: "returnIsZero"; readonly operand: ValueId }
  | { readonly op: "comment"; readonly text: string };

/** `name` is the variable that holds the value in text; `line` is where text that was read back had it. */
export type Instruction = Operation & { name?: string | undefined; readonly line?: number | undefined };

export interface Parameter {
  readonly name: string;
  /** A `window` is an array that the caller may pass from any index on. */
  readonly kind: "array" | "window" | "number";
  /** The TypeScript type of an array that is not `Limbs`, such as `Uint8Array`. */
  readonly type?: string | undefined;
}

/** Straight-line code: the IR has no way to express a branch, a loop or a computed index. */
export interface Routine {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly body: readonly Instruction[];
  /** What a tile or a shared schedule does. Kernels have a contract instead. */
  readonly summary?: string | undefined;
}

/** A module-level array. Cells with a value are constants; the others are scratch. A `bigint` is only read by halves. */
export interface GlobalArray {
  readonly length: number;
  readonly values?: readonly (number | bigint | undefined)[] | undefined;
  readonly summary?: string | undefined;
}

export interface Program {
  readonly routines: ReadonlyMap<string, Routine>;
  readonly arrays: ReadonlyMap<string, GlobalArray>;
}

/** Barrett kernels leave their quotient in this array from `start` on. The proof takes it as an untrusted hint. */
export const QUOTIENT = { array: "QUOTIENT", start: 4 } as const;

/** The parameter through which the kernels of a limb-count module get their context's constants. */
export const CONTEXT_PARAMETER = "constants";

export function operandsOf(instruction: Instruction): ValueId[] {
  if ("left" in instruction) return [instruction.left, instruction.right];
  return "operand" in instruction ? [instruction.operand] : [];
}

/** The instruction with each operand replaced by its new position. */
export function renumbered(instruction: Instruction, moved: readonly ValueId[]): Instruction {
  if ("left" in instruction) {
    // Most instructions are these, and a spread would take several times as long.
    const { op, left, right, name, line } = instruction;
    return { op, left: at(moved, left), right: at(moved, right), name, line };
  }
  return "operand" in instruction ? { ...instruction, operand: at(moved, instruction.operand) } : instruction;
}

/** The names of the arrays that an instruction touches. */
export function arraysOf(instruction: Instruction): string[] {
  if ("place" in instruction) return [instruction.place.array];
  return instruction.op === "call" ? instruction.args.flatMap((arg) => (typeof arg === "number" ? [] : arg.array)) : [];
}
