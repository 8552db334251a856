import { modPow } from "../../common/integers.js";
import { at } from "../../ir/at.js";
import type { TableName } from "../../layout/extensions/layout.js";
import { Dyadic } from "../dyadic.js";
import { Kind } from "../node.js";
import { type Circuit, Quadratic } from "../quadratic.js";
import { Violation } from "../violation.js";
import type { Graph, Node } from "./graph.js";

export type Terms = Map<Node, bigint>;

function accumulate(terms: Terms, node: Node, coefficient: bigint): void {
  const sum = (terms.get(node) ?? 0n) + coefficient;
  if (sum === 0n) terms.delete(node);
  else terms.set(node, sum);
}

function circuitOf({ nodes }: Graph): Circuit {
  const kinds = {
    constant: Kind.constant,
    input: Kind.input,
    product: Kind.mul,
    rest: Kind.floor,
    quotient: Kind.floor,
  };
  const operands = (id: number): { x: Node; y: Node } => nodes[id] as Node & { x: Node; y: Node };
  return {
    get size(): number {
      return nodes.length;
    },
    kind(id): number {
      const node = at(nodes, id);
      return node.kind !== "sum" ? kinds[node.kind] : node.negated ? Kind.sub : Kind.add;
    },
    left: (id) => operands(id).x.id,
    right: (id) => operands(id).y.id,
    times: (coefficient, id) => coefficient.times(new Dyadic(at(nodes, id).low, 0)),
    isZero: () => false,
    isContextDigit: (id) => (nodes[id] as { table?: unknown }).table !== undefined,
  };
}

export type Expansion =
  /** Quotients are rewritten, and rests stay. With an odd `modulus`, a division that is not exact is modular. */
  | { readonly keeps: "rests"; readonly modulus?: bigint | undefined }
  /** Modulo 2^bits. Rests are rewritten, and quotients stay. So do the nodes below `frontier`, and their rests. */
  | { readonly keeps: "quotients"; readonly bits: number; readonly frontier?: number };

/** A polynomial in the nodes of a graph, with integer coefficients. `expand` rewrites it into what stays. */
export class WordPolynomial {
  constant = 0n;
  linear: Terms = new Map();
  /** Whether all that was read of it has the value that it started with, and not just one that is congruent. */
  exact = true;
  private readonly quadratic: Quadratic;
  private modulus: bigint | undefined;

  constructor(private readonly graph: Graph) {
    this.quadratic = new Quadratic(circuitOf(graph));
  }

  add(node: Node, coefficient: bigint): void {
    accumulate(this.linear, node, coefficient);
  }

  /** Adds `weight` times the number with these digits. */
  addNumber(digits: readonly Node[], bits: number, weight = 1n): void {
    for (const [index, digit] of digits.entries()) this.add(digit, weight << BigInt(bits * index));
  }

  /** Adds a multiple of the product of two inputs. */
  addProduct(x: Node, y: Node, coefficient: bigint): void {
    this.quadratic.addProduct(x.id, y.id, new Dyadic(coefficient, 0));
  }

  expand(how: Expansion): this {
    const { graph, quadratic } = this;
    const kept: Terms = new Map();
    if (how.keeps === "rests") this.modulus = how.modulus;
    const keep = (node: Node, coefficient: Dyadic): void => accumulate(kept, node, this.integer(coefficient));
    const meet = (id: number, coefficient: Dyadic): void => {
      const node = at(graph.nodes, id);
      if (node.kind === "quotient" && node.low === node.high && !coefficient.isMultipleOfTwoTo(node.bits)) {
        // This is no carry, but the sign of a number whose sign is known.
        this.constant += this.integer(coefficient) * node.low;
      } else if (node.kind === "quotient" && how.keeps === "rests") {
        quadratic.add(node.x.id, coefficient.shifted(-node.bits));
        quadratic.add(node.rest.id, coefficient.shifted(-node.bits).negated());
      } else if (node.kind === "rest" && how.keeps === "quotients") {
        quadratic.add(node.x.id, coefficient);
        keep(node.quotient ?? graph.quotient(node.x, node.bits), coefficient.shifted(node.bits).negated());
      } else keep(node, coefficient);
    };
    const wrap =
      (bits: number, frontier: number) =>
      (id: number, due: Dyadic): Dyadic => {
        if (due.isZero) return due;
        const [node, coefficient] = [at(graph.nodes, id), new Dyadic(BigInt.asUintN(bits, this.integer(due)), 0)];
        if (node.kind === "constant" || (node.kind === "rest" ? node.x : node).id >= frontier) return coefficient;
        keep(node, coefficient);
        return Dyadic.ZERO;
      };
    for (const [node, coefficient] of this.linear) quadratic.add(node.id, new Dyadic(coefficient, 0));
    quadratic.sweep(meet, how.keeps === "quotients" ? wrap(how.bits, how.frontier ?? 0) : undefined);
    this.constant += this.integer(quadratic.constant);
    quadratic.constant = Dyadic.ZERO;
    this.linear = kept;
    return this;
  }

  /** The coefficients of the constant term and of the products, those with the table's digits included. */
  otherCoefficients(): bigint[] {
    const coefficients = [this.constant];
    for (const row of this.quadratic.products.values()) row.forEach((_, c) => void coefficients.push(this.integer(c)));
    return coefficients;
  }

  /**
   * Takes out each c·x·K, where K is a whole constant of the table, and gives c for each x.
   * @param same whether two coefficients count as equal
   */
  takeMultiples(name: TableName, count: number, bits: number, same: (x: bigint, y: bigint) => boolean): Terms {
    const { nodes } = this.graph;
    const multiples: Terms = new Map();
    for (const [id, row] of this.quadratic.products) {
      const digits: number[] = [];
      const coefficients = new Array<bigint>(count).fill(0n);
      row.forEach((other, coefficient) => {
        const digit = at(nodes, other);
        if (digit.kind !== "input" || digit.table?.name !== name) return;
        digits.push(other);
        coefficients[digit.table.index] = this.integer(coefficient);
      });
      const lowest = at(coefficients, 0);
      if (digits.length === 0 || !coefficients.every((c, j) => same(c, lowest << BigInt(bits * j)))) continue;
      for (const digit of digits) row.remove(digit);
      accumulate(multiples, at(nodes, id), lowest);
    }
    return multiples;
  }

  private integer(coefficient: Dyadic): bigint {
    const { modulus } = this;
    if (coefficient.isMultipleOfTwoTo(0)) return coefficient.floor();
    if (modulus === undefined || modulus % 2n === 0n)
      throw new Violation("congruence", "a carry goes to the wrong place");
    this.exact = false;
    return (coefficient.mantissa * modPow((modulus + 1n) / 2n, BigInt(-coefficient.exponent), modulus)) % modulus;
  }
}
