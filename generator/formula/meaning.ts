import { at } from "../ir/at.js";
import type { Algebra, Form } from "./algebra.js";
import type { Block, NodeId, Residue } from "./program.js";

/** What the leaves of a block stand for. */
export interface Surroundings {
  slot(slot: number): Form;
  pick(table: number, index: number): Form;
  /** A name for the value of an integer variable. */
  integer(variable: number): string;
}

/** The form of a node, given those of the nodes before it. */
function formOf(algebra: Algebra, node: Residue, forms: readonly Form[], surroundings: Surroundings): Form {
  switch (node.op) {
    case "constant":
      return algebra.constant(node.value);
    case "slot":
      return surroundings.slot(node.slot);
    case "pick":
      return surroundings.pick(node.table, node.index);
    case "add":
    case "sub":
      return algebra.combine([
        [1n, at(forms, node.left)],
        [node.op === "add" ? 1n : -1n, at(forms, node.right)],
      ]);
    case "neg":
      return algebra.combine([[-1n, at(forms, node.operand)]]);
    case "mul":
      return algebra.product(at(forms, node.left), at(forms, node.right));
    case "pow":
      return algebra.power(at(forms, node.operand), node.exponent);
    case "inv":
      return algebra.unknown("inv", at(forms, node.operand));
    case "select":
      return algebra.select(surroundings.integer(node.flag), at(forms, node.ifZero), at(forms, node.ifOne));
  }
}

/** The largest forms that are spelt out in what is built on them: of a value that is used again, and of one that is not. */
const [MAX_SHARED_SIZE, MAX_SIZE] = [64, 256];

function operandsOf(node: Residue): NodeId[] {
  if ("left" in node) return node.left === node.right ? [node.left] : [node.left, node.right];
  return "operand" in node ? [node.operand] : node.op === "select" ? [node.ifZero, node.ifOne] : [];
}

/**
 * The form of each node of a block, as its operands give it.
 * @param abbreviates whether large forms get an atom, which keeps the time linear in the block. Compiled code then has
 * the same forms only if it computes each of those values, so the passes and the proof both go by this rule
 */
export function formsOf(algebra: Algebra, block: Block, surroundings: Surroundings, abbreviates: boolean): Form[] {
  const uses = new Int32Array(block.nodes.length);
  const results = [...block.assigns, ...block.tests].map(({ node }) => node);
  for (const id of [...block.nodes.flatMap(operandsOf), ...results]) (uses[id] as number)++;
  const short: Form[] = [];
  return block.nodes.map((node, id) => {
    const form = formOf(algebra, node, short, surroundings);
    if (abbreviates && algebra.sizeOf(form) > ((uses[id] as number) > 1 ? MAX_SHARED_SIZE : MAX_SIZE))
      algebra.abbreviate(form);
    short.push(algebra.abbreviated(form));
    return form;
  });
}
