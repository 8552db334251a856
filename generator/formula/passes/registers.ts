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
  const copy = (out: Register, from: Operand): void =>
    void steps.push({ op: "sum", sum: COPY, out, operands: [from], times: 1 });
  while (moves.size > 0) {
    const read = new Set([...moves].flatMap(([slot, from]) => slotsBehind(from).filter((other) => other !== slot)));
    const free = [...moves].filter(([slot]) => !read.has(slot));
    for (const [slot, from] of free) {
      copy({ op: "slot", slot }, from);
      moves.delete(slot);
    }
    if (free.length > 0) continue;
    const [slot, from] = at(
      [...moves].filter(([, source]) => slotsBehind(source).some((other) => moves.has(other))),
      0,
    );
    const temporary = spare();
    copy(temporary, from);
    moves.set(slot, temporary);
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
  const lastRead = new Map<number, number>();
  for (const [time, operands] of [...steps.map((step) => step.operands), [...assigns.values()]].entries()) {
    for (const value of operands) {
      lastUse.set(value, time);
      if (value.leaf) for (const slot of slotsBehind(operandOf(value))) lastRead.set(slot, time);
    }
  }

  const busy = new Set<number>();
  const spare = (name?: string): Register => {
    let temporary = 0;
    while (busy.has(temporary)) temporary++;
    busy.add(temporary);
    return { op: "temporary", temporary, name };
  };
  const pending = new Map(assigns);
  const allocated = steps.map((step, time): Step => {
    const operands = step.operands.map(operandOf);
    for (const value of step.operands) {
      const register = registers.get(value);
      if (register?.op === "temporary" && lastUse.get(value) === time) busy.delete(register.temporary);
    }
    if (step.op === "test") return { ...step, operands };
    const [slot] = [...pending].find(([slot, value]) => value === step.out && (lastRead.get(slot) ?? 0) <= time) ?? [];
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
