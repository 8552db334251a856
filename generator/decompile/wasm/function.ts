import type { Instruction, ValueId } from "../../ir/program.js";
import { exactLog2, powerOfTwo } from "../../ir/target.js";
import type { Layout } from "../../layout/plan.js";
import { withoutDeadArithmetic } from "../dead-code.js";
import { reject } from "./binary.js";
import { liftSimd } from "./simd.js";
import { type Operand, OperandStack } from "./stack.js";

/** The IR of one function, from its instructions in stack form. */
export function liftWasmFunction(
  lines: readonly string[],
  arity: (index: string) => number,
  own: number,
  layout: Layout,
): Instruction[] {
  const stack = new OperandStack(layout);
  const { operands } = stack;
  const locals = new Map<number, Operand>();
  const floors = new Map<string, ValueId>();
  const floor = (operand: ValueId, bits: number | undefined): ValueId => {
    if (bits === undefined || bits < 1 || bits > 52) reject("a shift or mask is out of range");
    const key = `${operand}/${bits}`;
    if (!floors.has(key)) floors.set(key, stack.emit({ op: "floor", operand, bits }));
    return floors.get(key) as ValueId;
  };

  for (const line of lines) {
    if (liftSimd(stack, line)) continue;
    const [name = "", argument = "", ...rest] = line.split(" ");
    const number = Number(argument.replace("offset=", ""));
    const namesMemory = /load|store/.test(name) && /^\d/.test(argument);
    if (rest.length > 0 || namesMemory || !Number.isSafeInteger(number)) reject(`"${line}" is not understood`);
    if (name === "local.get") {
      operands.push(
        locals.get(number) ?? (number < own ? { parameter: `p${number}`, offset: 0 } : reject("a local is not set")),
      );
    } else if (name === "local.set") locals.set(number, operands.pop() ?? reject("the stack is empty"));
    else if (name === "i32.const" && number >= 0) operands.push({ parameter: undefined, offset: number });
    else if (name === "i64.const") stack.pushValue({ op: "const", value: number });
    else if (name === "i64.load") stack.pushValue({ op: "load", place: stack.popPlace(number) });
    else if (name === "i64.store")
      stack.emit({ op: "store", operand: stack.popValue(), place: stack.popPlace(number) });
    else if (name === "i64.add" || name === "i64.sub" || name === "i64.mul") {
      stack.pushValue({ op: name.slice(4) as "add" | "sub" | "mul", right: stack.popValue(), left: stack.popValue() });
    } else if (name === "i32.add") {
      const [step, base] = [stack.popAddress(), stack.popAddress()];
      if (step.parameter !== undefined) reject("two addresses are added");
      operands.push({ parameter: base.parameter, offset: base.offset + step.offset });
    } else if (name === "i64.and") {
      const [mask, left] = [stack.popConstant(), stack.popValue()];
      stack.pushValue({ op: "sub", left, right: floor(left, exactLog2(mask + 1)) });
    } else if (name === "i64.shr_s") {
      const bits = stack.popConstant();
      const left = floor(stack.popValue(), bits);
      stack.pushValue({ op: "mul", left, right: stack.emit({ op: "const", value: powerOfTwo(-bits) }) });
    } else if (name === "call") {
      const args = Array.from({ length: arity(argument) }, () => stack.popPlace(0)).reverse();
      stack.emit({ op: "call", routine: argument, args });
    } else reject(`"${line}" is not straight-line limb arithmetic`);
  }
  if (operands.length > 0) reject("a function leaves a value on the stack");
  return withoutDeadArithmetic(stack.body);
}
