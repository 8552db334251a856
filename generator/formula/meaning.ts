import { at } from "../ir/at.js";
import type { Algebra, Form } from "./algebra.js";
import type { Residue } from "./program.js";

/** What the leaves of a block stand for. */
export interface Surroundings {
  slot(slot: number): Form;
  pick(table: number, index: number): Form;
  /** A name for the value of an integer variable. */
  integer(variable: number): string;
}

/** The form of a node, given those of the nodes before it. */
export function formOf(algebra: Algebra, node: Residue, forms: readonly Form[], surroundings: Surroundings): Form {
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
