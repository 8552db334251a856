import { at } from "../../../ir/at.js";
import type { Atom, Block, Statement, Stored, Unit } from "../../program.js";
import type { Machine } from "../machine.js";

export type Lowered = Omit<Unit, "name" | "origin">;

export function slotsOf(atoms: readonly (Atom | Stored)[]): number[] {
  return atoms.flatMap((atom) => (atom.op === "slot" ? [atom.slot] : []));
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
function conflictsOf(machine: Machine, { body, tables, slots }: Lowered, results: readonly number[]): bigint[] {
  const tableMasks = tables.map(({ entries }) => maskOf(slotsOf(entries)));
  const conflicts = slots.map(() => 0n);
  const [atEnd, atStart] = [new Map<number, bigint>(), new Map<number, bigint>()];
  let isSettled = false;
  const before = (statements: readonly Statement[], after: bigint): bigint =>
    statements.reduceRight((live, statement) => {
      machine.spend(1);
      if (statement.kind === "set") return live;
      if (statement.kind === "throw") return 0n;
      if (statement.kind === "apply" || statement.kind === "call") {
        const [read, assigned] = [maskOf(slotsOf(statement.operands)), maskOf(slotsOf(statement.results))];
        for (const slot of slotsOf(statement.results)) conflicts[slot] = at(conflicts, slot) | live | assigned | read;
        return (live & ~assigned) | read;
      }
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
    before(body, maskOf(results));
  }
  return conflicts;
}

/**
 * Gives each slot a number. One that is copied to another shares its number, if they never hold two values at once and
 * neither is pinned.
 */
export function sharedNumbers(
  machine: Machine,
  formula: Lowered,
  results: readonly number[],
  pinned: ReadonlySet<number>,
): number[] {
  const conflicts = conflictsOf(machine, formula, results);
  const groups = conflicts.map((conflict, slot) => ({ slots: [slot], mask: maskOf([slot]), conflict }));
  for (const { nodes, assigns } of blocksIn(formula.body)) {
    for (const { slot, node } of assigns) {
      const source = at(nodes, node);
      if (source.op !== "slot" || pinned.has(source.slot) || pinned.has(slot)) continue;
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
