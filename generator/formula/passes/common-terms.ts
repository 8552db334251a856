import { findChain } from "../../chain/index.js";
import { centred } from "../../common/integers.js";
import { at } from "../../ir/at.js";
import { Algebra, type Form } from "../algebra.js";
import { formsOf, type Surroundings } from "../meaning.js";
import type { Block, Origin, ResidueNode } from "../program.js";
import type { Graph, Operation, Vertex } from "./graph.js";

/** Fewer squarings in a row than this are products like any other, which a sum may then take in. */
const MIN_RUN = 4;

/** Makes one vertex for each normal form, which computes common terms once and folds constants. */
class Vertices {
  readonly all: Vertex[] = [];
  private readonly byForm = new Map<Form, Vertex>();

  constructor(readonly algebra: Algebra) {}

  of(whole: Form, origin: Origin, make: () => Operation & { operands: readonly Vertex[] }): Vertex {
    const form = this.algebra.abbreviated(whole);
    const known = this.byForm.get(form);
    if (known) return known;
    const value = this.algebra.valueOf(form);
    const term =
      value === undefined ? make() : ({ op: "leaf", leaf: { op: "constant", value }, operands: [] } as const);
    const vertex = this.byForm.get(form) ?? { ...term, origin };
    if (!this.byForm.has(form)) this.all.push(vertex);
    this.byForm.set(form, vertex);
    return vertex;
  }
}

/** A constant power as an addition chain, whose links are shared with whatever else the block computes. */
function raise(vertices: Vertices, base: Vertex, form: Form, exponent: bigint, origin: Origin): Vertex {
  type Power = { vertex: Vertex; exponent: bigint };
  const link = (exponent: bigint, term: Operation, ...operands: Power[]): Power => ({
    exponent,
    vertex: vertices.of(vertices.algebra.power(form, exponent), origin, () => ({
      ...term,
      operands: operands.map(({ vertex }) => vertex),
    })),
  });
  const multiply = (x: Power, y: Power): Power => link(x.exponent + y.exponent, { op: "product" }, x, y);
  const chain = findChain(exponent);
  const registers: Power[] = [{ vertex: base, exponent: 1n }];
  for (const { out, left, right, squarings: times } of chain.steps) {
    let power = at(registers, left);
    if (times >= MIN_RUN) power = link(power.exponent << BigInt(times), { op: "squarings", times }, power);
    else for (let done = 0; done < times; done++) power = multiply(power, power);
    registers[out] = right === undefined ? power : multiply(power, at(registers, right));
  }
  return at(registers, chain.result).vertex;
}

function operationOf(
  vertices: Vertices,
  node: ResidueNode,
  made: readonly Vertex[],
  forms: readonly Form[],
): Operation & { operands: readonly Vertex[] } {
  const { algebra } = vertices;
  const linear = (coefficients: bigint[], ...ids: number[]): Operation & { operands: Vertex[] } => ({
    op: "linear",
    coefficients: coefficients.map((coefficient) => centred(coefficient, algebra.modulus)),
    operands: ids.map((id) => at(made, id)),
  });
  switch (node.op) {
    case "constant":
    case "slot":
    case "pick":
      return { op: "leaf", leaf: node, operands: [] };
    case "add":
    case "sub":
      return linear([1n, node.op === "add" ? 1n : -1n], node.left, node.right);
    case "neg":
      return linear([-1n], node.operand);
    case "mul": {
      const [left, right] = [algebra.valueOf(at(forms, node.left)), algebra.valueOf(at(forms, node.right))];
      if (left !== undefined) return linear([left], node.right);
      if (right !== undefined) return linear([right], node.left);
      return { op: "product", operands: [at(made, node.left), at(made, node.right)] };
    }
    case "pow":
      return raise(vertices, at(made, node.operand), at(forms, node.operand), node.exponent, node.origin);
    case "inv":
      return { op: "inv", operands: [at(made, node.operand)] };
    case "select":
      return { op: "select", flag: node.flag, operands: [at(made, node.ifZero), at(made, node.ifOne)] };
  }
}

/** Each instruction set schedules the same blocks. */
const graphs = new WeakMap<Block, Graph & { readonly modulus: bigint }>();

/** A block with its constants folded, its common terms merged and its powers turned into addition chains. */
export function mergeCommonTerms(block: Block, modulus: bigint): Graph {
  const known = graphs.get(block);
  if (known?.modulus === modulus) return known;
  const algebra = new Algebra(modulus);
  const vertices = new Vertices(algebra);
  const surroundings: Surroundings = {
    slot: (slot) => algebra.unknown(`slot ${slot}`),
    pick: (table, index) => algebra.unknown(`pick ${table} ${index}`),
    integer: String,
  };
  const whole = formsOf(algebra, block, surroundings, true);
  const forms = whole.map((form) => algebra.abbreviated(form));
  const made: Vertex[] = [];
  const pinned = new Set<Vertex>();
  for (const [id, node] of block.nodes.entries()) {
    const vertex = vertices.of(at(whole, id), node.origin, () => operationOf(vertices, node, made, forms));
    vertex.name ??= node.name;
    made.push(vertex);
    if (forms[id] !== whole[id]) pinned.add(vertex);
  }
  const graph = {
    assigns: block.assigns.map(({ slot, node }) => ({ slot, value: at(made, node) })),
    tests: block.tests.map(({ variable, node }) => ({ variable, value: at(made, node) })),
    vertices: vertices.all,
    pinned,
    modulus,
  };
  graphs.set(block, graph);
  return graph;
}
