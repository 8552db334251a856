import { type Instruction, type Place, QUOTIENT, type ValueId } from "../../ir/program.js";
import { exactLog2, powerOfTwo } from "../../ir/target.js";
import type { Layout } from "../../plan/plan.js";
import { quotientCells } from "../../plan/wasm-memory.js";
import { withoutDeadArithmetic } from "./dead-code.js";
import { reject } from "./wasm-binary.js";
import { MEMORY } from "./wasm-memory.js";

/** A 64-bit value, or a byte address: a parameter plus an offset, or an offset alone. */
type Operand = { value: ValueId } | { parameter: string | undefined; offset: number };

/** The IR of one function, from its instructions in stack form. */
export function liftWasmFunction(
  lines: readonly string[],
  arity: (index: string) => number,
  own: number,
  layout: Layout,
): Instruction[] {
  const body: Instruction[] = [];
  const stack: Operand[] = [];
  const locals = new Map<number, Operand>();
  const floors = new Map<string, ValueId>();
  const emit = (instruction: Instruction): ValueId => body.push(instruction) - 1;
  const push = (instruction: Instruction): number => stack.push({ value: emit(instruction) });
  const popValue = (): ValueId => {
    const top = stack.pop();
    return top && "value" in top ? top.value : reject("an address is used as a number");
  };
  const popAddress = (): { parameter: string | undefined; offset: number } => {
    const top = stack.pop();
    return top && "offset" in top ? top : reject("an address depends on a value");
  };
  const popPlace = (extra: number): Place => {
    const { parameter, offset } = popAddress();
    const index = (offset + extra) / 8;
    if (parameter !== undefined) return { array: parameter, index };
    return index < quotientCells(layout)
      ? { array: QUOTIENT.array, index }
      : { array: MEMORY, index: index - quotientCells(layout) };
  };
  const popConstant = (): number => {
    const instruction = body[popValue()];
    return instruction?.op === "const" ? instruction.value : reject("a shift or mask is not constant");
  };
  const floor = (operand: ValueId, bits: number | undefined): ValueId => {
    if (bits === undefined || bits < 1 || bits > 52) reject("a shift or mask is out of range");
    const key = `${operand}/${bits}`;
    if (!floors.has(key)) floors.set(key, emit({ op: "floor", operand, bits }));
    return floors.get(key) as ValueId;
  };

  for (const line of lines) {
    const [name = "", argument = "", ...rest] = line.split(" ");
    const number = Number(argument.replace("offset=", ""));
    const namesMemory = /load|store/.test(name) && /^\d/.test(argument);
    if (rest.length > 0 || namesMemory || !Number.isSafeInteger(number)) reject(`"${line}" is not understood`);
    if (name === "local.get") {
      stack.push(
        locals.get(number) ?? (number < own ? { parameter: `p${number}`, offset: 0 } : reject("a local is not set")),
      );
    } else if (name === "local.set") locals.set(number, { value: popValue() });
    else if (name === "i32.const" && number >= 0) stack.push({ parameter: undefined, offset: number });
    else if (name === "i64.const") push({ op: "const", value: number });
    else if (name === "i64.load") push({ op: "load", place: popPlace(number) });
    else if (name === "i64.store") emit({ op: "store", operand: popValue(), place: popPlace(number) });
    else if (name === "i64.add" || name === "i64.sub" || name === "i64.mul") {
      push({ op: name.slice(4) as "add" | "sub" | "mul", right: popValue(), left: popValue() });
    } else if (name === "i32.add") {
      const [step, base] = [popAddress(), popAddress()];
      if (step.parameter !== undefined) reject("two addresses are added");
      stack.push({ parameter: base.parameter, offset: base.offset + step.offset });
    } else if (name === "i64.and") {
      const [mask, left] = [popConstant(), popValue()];
      push({ op: "sub", left, right: floor(left, exactLog2(mask + 1)) });
    } else if (name === "i64.shr_s") {
      const bits = popConstant();
      push({ op: "mul", left: floor(popValue(), bits), right: emit({ op: "const", value: powerOfTwo(-bits) }) });
    } else if (name === "call") {
      emit({
        op: "call",
        routine: argument,
        args: Array.from({ length: arity(argument) }, () => popPlace(0)).reverse(),
      });
    } else reject(`"${line}" is not straight-line limb arithmetic`);
  }
  if (stack.length > 0) reject("a function leaves a value on the stack");
  return withoutDeadArithmetic(body);
}
