import { at } from "../../ir/at.js";
import type { Unit } from "../program.js";
import type { Operand, Register, Step } from "../steps.js";
import { COPY } from "../sum.js";
import type { Value, ValueStep } from "./expression.js";

function slotsBehind(operand: Operand): number[] {
  return (operand.op === "pick" ? operand.entries : [operand]).flatMap((entry) =>
    entry.op === "slot" ? entry.slot : [],
  );
}

/** Copies that act as if they all happened at once. A cycle goes through a temporary. */
function copyTogether(moves: Map<number, Operand>, spare: () => Register): Step[] {
  const steps: Step[] = [];
  const sources = (slot: number): number[] => slotsBehind(moves.get(slot) as Operand).filter((other) => other !== slot);
  const readers = new Map<number, number>();
  for (const slot of moves.keys()) for (const other of sources(slot)) readers.set(other, (readers.get(other) ?? 0) + 1);
  const free = [...moves.keys()].filter((slot) => !readers.has(slot));
  const copy = (out: Register, slot: number): void => {
    steps.push({ op: "sum", sum: COPY, out, operands: [moves.get(slot) as Operand], times: 1 });
    for (const other of sources(slot)) {
      readers.set(other, (readers.get(other) as number) - 1);
      if (readers.get(other) === 0 && moves.has(other)) free.push(other);
    }
  };
  const copyFree = (): void => {
    for (const slot of free) {
      copy({ op: "slot", slot }, slot);
      moves.delete(slot);
    }
    free.length = 0;
  };
  copyFree();
  for (const slot of moves.keys()) {
    if (!sources(slot).some((other) => moves.has(other))) continue;
    const temporary = spare();
    copy(temporary, slot);
    moves.set(slot, temporary);
    copyFree();
  }
  return steps;
}

/** Gives each result a register: the slot that it is bound for, once nothing needs what that holds, or a temporary. */
export function allocateRegisters(
  steps: readonly ValueStep[],
  assigns: ReadonlyMap<number, Value>,
  tables: Unit["tables"],
): Step[] {
  const registers = new Map<Value, Register>();
  const operandOf = (value: Value): Operand => {
    const { leaf } = value;
    if (leaf?.op === "pick") return { op: "pick", entries: at(tables, leaf.table).entries, index: leaf.index };
    if (leaf?.op === "slot") return { op: "slot", slot: leaf.slot };
    return leaf ? { op: "constant", value: leaf.value } : (registers.get(value) as Register);
  };
  const lastUse = new Map<Value, number>();
  for (const [time, operands] of [...steps.map((step) => step.operands), [...assigns.values()]].entries()) {
    for (const value of operands) lastUse.set(value, time);
  }
  const lastRead = new Map<number, number>();
  const tablesRead = new Set<number>();
  for (const [value, time] of [...lastUse].sort(([, x], [, y]) => y - x)) {
    const { leaf } = value;
    if (!leaf || (leaf.op === "pick" && tablesRead.has(leaf.table))) continue;
    if (leaf.op === "pick") tablesRead.add(leaf.table);
    for (const slot of slotsBehind(operandOf(value))) if (!lastRead.has(slot)) lastRead.set(slot, time);
  }

  const idle: number[] = [];
  let count = 0;
  const spare = (name?: string): Register => ({ op: "temporary", temporary: idle.pop() ?? count++, name });
  const pending = new Map(assigns);
  const destinations = new Map<Value, number[]>();
  for (const [slot, value] of assigns) {
    if (!destinations.get(value)?.push(slot)) destinations.set(value, [slot]);
  }
  const allocated = steps.map((step, time): Step => {
    const operands = step.operands.map(operandOf);
    for (const value of new Set(step.operands)) {
      const register = registers.get(value);
      if (register?.op === "temporary" && lastUse.get(value) === time) idle.push(register.temporary);
    }
    if (step.op === "test") return { ...step, operands };
    const slot = destinations.get(step.out)?.find((slot) => (lastRead.get(slot) ?? 0) <= time);
    const out: Register = slot === undefined ? spare(step.out.name) : { op: "slot", slot };
    if (slot !== undefined) pending.delete(slot);
    registers.set(step.out, out);
    return { ...step, out, operands };
  });
  const moves = [...pending]
    .map(([slot, value]) => [slot, operandOf(value)] as const)
    .filter(([slot, from]) => from.op !== "slot" || from.slot !== slot);
  return [...allocated, ...copyTogether(new Map(moves), spare)];
}
