import { at } from "../../../ir/at.js";
import type { Block, Formula, Shape, Statement, Stored } from "../../program.js";
import type { Machine } from "../machine.js";

export type Lowered = Omit<Formula, "name" | "origin" | "documentation">;

function slotsIn(shape: Shape): number[] {
  if (shape.kind === "list") return shape.items.flatMap(slotsIn);
  if (shape.kind === "object") return shape.fields.flatMap((field) => slotsIn(field.shape));
  return shape.kind === "residue" ? [shape.slot] : [];
}

function blocksIn(statements: readonly Statement[]): Block[] {
  return statements.flatMap((statement) => {
    if (statement.kind === "if") return [...blocksIn(statement.ifTrue), ...blocksIn(statement.ifFalse)];
    return statement.kind === "block" ? [statement] : "body" in statement ? blocksIn(statement.body) : [];
  });
}

/** A set of slots, one a bit. */
function maskOf(slots: readonly number[]): bigint {
  return slots.reduce((mask, slot) => mask | (1n << BigInt(slot)), 0n);
}

/** For each slot, those that are still to be read, or are assigned too, where it is assigned. */
function conflictsOf(machine: Machine, { body, result, tables, slots }: Lowered): bigint[] {
  const slotsOf = (entries: readonly Stored[]): number[] =>
    entries.flatMap((entry) => (entry.op === "slot" ? [entry.slot] : []));
  const tableMasks = tables.map(({ entries }) => maskOf(slotsOf(entries)));
  const conflicts = slots.map(() => 0n);
  const [atEnd, atStart] = [new Map<number, bigint>(), new Map<number, bigint>()];
  let isSettled = false;
  const before = (statements: readonly Statement[], after: bigint): bigint =>
    statements.reduceRight((live, statement) => {
      machine.spend(1);
      if (statement.kind === "set") return live;
      if (statement.kind === "break") return atEnd.get(statement.label) ?? 0n;
      if (statement.kind === "if") return before(statement.ifTrue, live) | before(statement.ifFalse, live);
      if (statement.kind === "block") {
        const assigned = maskOf(statement.assigns.map(({ slot }) => slot));
        for (const { slot } of statement.assigns) conflicts[slot] = at(conflicts, slot) | live | assigned;
        return statement.nodes.reduce(
          (read, node) =>
            node.op === "pick"
              ? read | at(tableMasks, node.table)
              : node.op === "slot"
                ? read | maskOf([node.slot])
                : read,
          live & ~assigned,
        );
      }
      atEnd.set(statement.label, live);
      if (statement.kind === "scope") return before(statement.body, live);
      const assumed = atStart.get(statement.label) ?? 0n;
      const found = before(statement.body, assumed);
      atStart.set(statement.label, found);
      isSettled &&= found === assumed;
      return found;
    }, after);
  while (!isSettled) {
    isSettled = true;
    before(body, maskOf(slotsIn(result)));
  }
  return conflicts;
}

/** Gives each slot a number. One that is copied to another shares its number, if they never hold two values at once. */
export function sharedNumbers(machine: Machine, formula: Lowered): number[] {
  const conflicts = conflictsOf(machine, formula);
  const groups = conflicts.map((conflict, slot) => ({ slots: [slot], mask: maskOf([slot]), conflict }));
  const parameters = new Set(formula.parameters.flatMap(({ shape }) => slotsIn(shape)));
  for (const { nodes, assigns } of blocksIn(formula.body)) {
    for (const { slot, node } of assigns) {
      const source = at(nodes, node);
      if (source.op !== "slot" || parameters.has(source.slot)) continue;
      const pair = [at(groups, slot), at(groups, source.slot)].sort((a, b) => a.slots.length - b.slots.length);
      const [small, large] = [at(pair, 0), at(pair, 1)];
      if (small === large || (small.conflict & large.mask) !== 0n || (large.conflict & small.mask) !== 0n) continue;
      large.mask |= small.mask;
      large.conflict |= small.conflict;
      for (const member of small.slots) {
        large.slots.push(member);
        groups[member] = large;
      }
    }
  }
  const numbers = new Map([...new Set(groups)].map((group, number) => [group, number]));
  return groups.map((group) => numbers.get(group) ?? 0);
}
