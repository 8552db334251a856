import { parameterLocal, type Registers, sweepFrame } from "../../layout/vectors/sweep.js";
import type { LaneInstruction } from "../../proof/vectors/machine.js";
import { type LaneFunction, rejectLanes } from "./binary.js";

/** What a function does to each set of registers, once the loop round that is seen to be the one of a sweep. */
export function sweptLines(
  { name, parameters, lines }: LaneFunction,
  operands: number,
  registers: Registers,
): string[] {
  const { before, after } = sweepFrame(operands, registers);
  const frame = [...lines.slice(0, before.length), ...lines.slice(before.length).slice(-after.length)];
  if (parameters !== parameterLocal(operands) || frame.join() !== [...before, ...after].join()) {
    rejectLanes(`${name} is not one kernel in a plain loop over ${operands} operands`);
  }
  return lines.slice(before.length, -after.length);
}

function decodeLine(line: string, parameters: number): LaneInstruction {
  const [, name = "", numbers = ""] =
    /^([\w.]+)((?: \d{1,9})*| offset=\d{1,9})$/.exec(line) ?? rejectLanes(`"${line}" is not understood`);
  if (/load|store/.test(name) && /^ \d/.test(numbers)) rejectLanes(`"${line}" names a memory`);
  const immediates = numbers.match(/\d+/g)?.map(Number) ?? [];
  const [local = 0] = immediates;
  if (!name.startsWith("local.") || local >= parameters) return { name, immediates };
  if (name !== "local.get" || local % 2 === 0) rejectLanes("a kernel touches the state of its loop");
  return { name: "operand", immediates: [(local - 1) / 2] };
}

/** The kernel inside a sweep. */
export function liftSweep(sweep: LaneFunction, operands: number, registers: Registers): LaneInstruction[] {
  return sweptLines(sweep, operands, registers).map((line) => decodeLine(line, sweep.parameters));
}
