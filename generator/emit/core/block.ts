import type { Block, NodeId, ResidueNode, Stored } from "../../formula/program.js";
import { at } from "../../ir/at.js";
import { assignment, type CoreLines, isSameOrigin } from "./lines.js";
import type { CoreNames } from "./names.js";

/** What a block can name outside itself. */
export interface BlockSurroundings {
  stored(entry: Stored): string;
  variable(variable: number): string;
  table(table: number): string;
}

/** An expression, and how tightly it binds. */
type Term = readonly [text: string, binding: number];

const [SUM, PRODUCT, NEGATION, ATOM] = [0, 1, 2, 3];
const LONGEST_INLINED = 70;

function operandsOf(node: ResidueNode): NodeId[] {
  if ("left" in node) return [node.left, node.right];
  if ("operand" in node) return [node.operand];
  return node.op === "select" ? [node.ifZero, node.ifOne] : [];
}

function termOf(node: ResidueNode, terms: readonly Term[], outside: BlockSurroundings): Term {
  const operand = (id: NodeId, least = SUM): string => {
    const [text, binding] = at(terms, id);
    return binding < least ? `(${text})` : text;
  };
  switch (node.op) {
    case "constant":
    case "slot":
      return [outside.stored(node), ATOM];
    case "pick":
      return [`${outside.table(node.table)}()[${outside.variable(node.index)}]`, ATOM];
    case "add":
    case "sub":
      return [`${operand(node.left)} ${node.op === "add" ? "+" : "-"} ${operand(node.right, PRODUCT)}`, SUM];
    case "mul":
      return [`${operand(node.left, PRODUCT)} * ${operand(node.right, NEGATION)}`, PRODUCT];
    case "neg":
      return [`-${operand(node.operand, ATOM)}`, NEGATION];
    case "inv":
      return [`inv(${operand(node.operand)})`, ATOM];
    case "pow":
      return [`pow(${operand(node.operand)}, ${node.exponent}n)`, ATOM];
    case "select":
      return [`(${outside.variable(node.flag)} ? ${operand(node.ifOne)} : ${operand(node.ifZero)})`, ATOM];
  }
}

/** A block is a constant for each node that has a name or several uses, and then one assignment of all its results. */
export function printBlock(
  { nodes, assigns, tests }: Block,
  out: CoreLines,
  names: CoreNames,
  outside: BlockSurroundings,
): void {
  const users = nodes.map((): (ResidueNode | undefined)[] => []);
  for (const node of nodes) for (const id of operandsOf(node)) at(users, id).push(node);
  for (const { node } of [...assigns, ...tests]) at(users, node).push(undefined);
  const terms: Term[] = [];
  out.add("{");
  out.indented(() => {
    for (const [id, node] of nodes.entries()) {
      const term = termOf(node, terms, outside);
      const [user, ...others] = at(users, id);
      const isPart = others.length === 0 && !node.name && isSameOrigin(user?.origin, node.origin);
      if (node.op === "constant" || node.op === "slot" || (isPart && term[0].length <= LONGEST_INLINED)) {
        terms.push(term);
      } else {
        const name = names.fresh(node.name);
        out.add(`const ${name} = mod(${term[0]});`, node.origin);
        terms.push([name, ATOM]);
      }
    }
    const targets = assigns.map(({ slot }) => outside.stored({ op: "slot", slot }));
    const values = assigns.map(({ node }) => at(terms, node)[0]);
    for (const { variable, node } of tests) {
      targets.push(outside.variable(variable));
      values.push(`isZero(${at(terms, node)[0]})`);
    }
    out.add(assignment(targets, values));
  });
  out.add("}");
}
