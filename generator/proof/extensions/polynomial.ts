import { modPow } from "../../common/integers.js";
import { at } from "../../ir/at.js";
import type { TableName } from "../../layout/extensions/layout.js";
import { Violation } from "../violation.js";
import type { Graph, Node } from "./graph.js";

export type Terms = Map<Node, bigint>;

function accumulate<Key>(terms: Map<Key, bigint>, key: Key, coefficient: bigint): void {
  const old = terms.get(key);
  const sum = old === undefined ? coefficient : old + coefficient;
  if (sum === 0n) terms.delete(key);
  else terms.set(key, sum);
}

function entryOf<Key, Inner>(map: Map<Key, Map<Inner, bigint>>, key: Key): Map<Inner, bigint> {
  const entry = map.get(key) ?? new Map<Inner, bigint>();
  map.set(key, entry);
  return entry;
}

/** Whether a quotient is no carry, and has just one value, as the sign of a number that is known to be negative has. */
function isKnownSign(node: Node, coefficient: bigint): boolean {
  return node.kind === "quotient" && node.low === node.high && BigInt.asUintN(node.bits, coefficient) !== 0n;
}

export type Expansion =
  /** Quotients are rewritten, and rests stay. With an odd `modulus`, a division that is not exact is modular. */
  | { readonly keeps: "rests"; readonly modulus?: bigint | undefined }
  /** Modulo 2^bits. Rests are rewritten, and quotients stay. So do the nodes below `frontier`, and their rests. */
  | { readonly keeps: "quotients"; readonly bits: number; readonly frontier?: number };

/** A polynomial of degree two in the nodes of a graph. `expand` rewrites it, latest node first, into what stays. */
export class Polynomial {
  constant = 0n;
  linear: Terms = new Map();
  /** Products of two nodes, by the one with the lower id and then the other. */
  readonly products: Map<Node, Terms> = new Map();
  /** Products with a digit of the table: by the constant, the other factor, and the digit's index. */
  readonly rows: Map<TableName, Map<Node, Map<number, bigint>>> = new Map();
  /** Whether it still has the value that it started with, and not just one that is congruent. */
  exact = true;
  private readonly forms = new Map<Node, Terms>();

  constructor(private readonly graph: Graph) {}

  add(node: Node, coefficient: bigint): void {
    accumulate(this.linear, node, coefficient);
  }

  /** Adds `weight` times the number with these digits. */
  addNumber(digits: readonly Node[], bits: number, weight = 1n): void {
    for (const [index, digit] of digits.entries()) this.add(digit, weight << BigInt(bits * index));
  }

  addProduct(x: Node, y: Node, coefficient: bigint): void {
    for (const [digit, other] of [
      [y, x],
      [x, y],
    ] as const) {
      if (digit.kind !== "input" || !digit.table) continue;
      const rows = this.rows.get(digit.table.name) ?? new Map<Node, Map<number, bigint>>();
      this.rows.set(digit.table.name, rows);
      accumulate(entryOf(rows, other), digit.table.index, coefficient);
      return;
    }
    for (const [p, pWeight] of this.formOf(x)) {
      for (const [q, qWeight] of this.formOf(y)) {
        const weight = pWeight * qWeight;
        const [first, second] = p.id < q.id ? [p, q] : [q, p];
        accumulate(entryOf(this.products, first), second, weight === 1n ? coefficient : coefficient * weight);
      }
    }
  }

  expand(how: Expansion): this {
    const { graph, linear: pending } = this;
    const kept: Terms = new Map();
    for (let id = graph.nodes.length - 1; id >= 0 && pending.size > 0; id--) {
      const node = at(graph.nodes, id);
      const due = pending.get(node);
      if (due === undefined) continue;
      pending.delete(node);
      const coefficient = how.keeps === "quotients" ? BigInt.asUintN(how.bits, due) : due;
      if (coefficient === 0n) continue;
      const behind = how.keeps === "quotients" && (node.kind === "rest" ? node.x : node).id < (how.frontier ?? 0);
      if (behind && node.kind !== "constant") accumulate(kept, node, coefficient);
      else if (node.kind === "constant" || isKnownSign(node, coefficient)) this.constant += coefficient * node.low;
      else if (node.kind === "scaled") this.add(node.x, coefficient * node.factor);
      else if (node.kind === "product") this.addProduct(node.x, node.y, coefficient);
      else if (node.kind === "sum") {
        this.add(node.x, coefficient);
        this.add(node.y, node.negated ? -coefficient : coefficient);
      } else if (node.kind === "quotient" && how.keeps === "rests") {
        const share = this.divided(coefficient, node.bits, how.modulus);
        this.add(node.x, share);
        this.add(node.rest, -share);
      } else if (node.kind === "rest" && how.keeps === "quotients") {
        this.add(node.x, coefficient);
        accumulate(kept, node.quotient ?? graph.quotient(node.x, node.bits), -coefficient << BigInt(node.bits));
      } else accumulate(kept, node, coefficient);
    }
    this.linear = kept;
    return this;
  }

  /** The coefficients of the constant term and of the products, those with the table's digits included. */
  *otherCoefficients(): Generator<bigint> {
    yield this.constant;
    for (const terms of this.products.values()) yield* terms.values();
    for (const rows of this.rows.values()) for (const row of rows.values()) yield* row.values();
  }

  /**
   * Takes out each c·x·K, where K is a whole constant of the table, and gives c for each x.
   * @param same whether two coefficients count as equal
   */
  takeMultiples(name: TableName, count: number, bits: number, same: (x: bigint, y: bigint) => boolean): Terms {
    const multiples: Terms = new Map();
    const rows = this.rows.get(name);
    for (const [node, row] of rows ?? []) {
      const coefficient = row.get(0) ?? 0n;
      let whole = true;
      for (let j = 1; j < count && whole; j++) whole = same(row.get(j) ?? 0n, coefficient << BigInt(bits * j));
      if (!whole) continue;
      rows?.delete(node);
      accumulate(multiples, node, coefficient);
    }
    return multiples;
  }

  private divided(coefficient: bigint, bits: number, modulus: bigint | undefined): bigint {
    if (BigInt.asUintN(bits, coefficient) === 0n) return coefficient >> BigInt(bits);
    if (modulus === undefined) throw new Violation("congruence", "a carry goes to the wrong place");
    this.exact = false;
    return (coefficient * modPow((modulus + 1n) / 2n, BigInt(bits), modulus)) % modulus;
  }

  /** A factor such as 2·a or a − b, as a sum of the nodes that it is linear in. */
  private formOf(node: Node): Terms {
    const known = this.forms.get(node);
    if (known) return known;
    const form: Terms = new Map();
    const include = (operand: Node, weight: bigint): void => {
      for (const [inner, innerWeight] of this.formOf(operand)) accumulate(form, inner, innerWeight * weight);
    };
    if (node.kind === "sum") {
      include(node.x, 1n);
      include(node.y, node.negated ? -1n : 1n);
    } else if (node.kind === "scaled") include(node.x, node.factor);
    else if (node.low !== 0n || node.high !== 0n) form.set(node, 1n);
    this.forms.set(node, form);
    return form;
  }
}
