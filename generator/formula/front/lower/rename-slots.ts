import { at } from "../../../ir/at.js";
import type { Atom, Block, Integer, NodeId, ResidueNode, Statement } from "../../program.js";
import type { Lowered } from "./share-slots.js";

function withOperands(node: ResidueNode, id: (old: NodeId) => NodeId): ResidueNode {
  if (node.op === "select") return { ...node, ifZero: id(node.ifZero), ifOne: id(node.ifOne) };
  if ("left" in node) return { ...node, left: id(node.left), right: id(node.right) };
  return "operand" in node ? { ...node, operand: id(node.operand) } : node;
}

/** Leaves out each copy of a slot to itself, with the node that only it read. */
function renamedBlock(block: Block, numbers: readonly number[]): Block[] {
  const renamed = block.nodes.map((node) => (node.op === "slot" ? { ...node, slot: at(numbers, node.slot) } : node));
  const assigns = block.assigns
    .map(({ slot, node }) => ({ slot: at(numbers, slot), node }))
    .filter(({ slot, node }) => {
      const source = at(renamed, node);
      return source.op !== "slot" || source.slot !== slot;
    });
  const used = new Set([...assigns, ...block.tests].map(({ node }) => node));
  for (const node of renamed) withOperands(node, (operand) => used.add(operand).size);
  const ids: NodeId[] = [];
  const nodes: ResidueNode[] = [];
  for (const [old, node] of renamed.entries())
    if (used.has(old)) ids[old] = nodes.push(withOperands(node, (id) => at(ids, id))) - 1;
  const moved = <T extends { node: NodeId }>(use: T): T => ({ ...use, node: at(ids, use.node) });
  return nodes.length > 0 ? [{ kind: "block", nodes, assigns: assigns.map(moved), tests: block.tests.map(moved) }] : [];
}

function isZero(value: Integer): Integer {
  if (value.op === "binary" && value.operator === "===") return { ...value, operator: "!==" };
  return { op: "binary", operator: "===", left: value, right: { op: "literal", value: 0 } };
}

/** The function with slot i called `numbers[i]`. An `if` that is left with only an `else` is turned round. */
export function renameSlots(formula: Lowered, numbers: readonly number[]): Lowered {
  const renamed = <T extends Atom>(atom: T): T =>
    atom.op === "slot" ? { ...atom, slot: at(numbers, atom.slot) } : atom;
  const statements = (list: readonly Statement[]): Statement[] =>
    list.flatMap((statement): Statement | Statement[] => {
      if (statement.kind === "block") return renamedBlock(statement, numbers);
      if (statement.kind === "apply" || statement.kind === "call")
        return { ...statement, operands: statement.operands.map(renamed), results: statement.results.map(renamed) };
      if (statement.kind === "if") {
        const [ifTrue, ifFalse] = [statements(statement.ifTrue), statements(statement.ifFalse)];
        if (ifTrue.length > 0) return { ...statement, ifTrue, ifFalse };
        return { ...statement, condition: isZero(statement.condition), ifTrue: ifFalse, ifFalse: [] };
      }
      return "body" in statement ? { ...statement, body: statements(statement.body) } : statement;
    });
  const slots: (string | undefined)[] = [];
  for (const [old, name] of formula.slots.entries()) slots[at(numbers, old)] ??= name;
  return {
    ...formula,
    body: statements(formula.body),
    slots,
    tables: formula.tables.map(({ name, entries }) => ({
      name,
      entries: entries.map(renamed),
    })),
  };
}
