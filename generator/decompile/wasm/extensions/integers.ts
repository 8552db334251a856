import { twoTo } from "../../../common/integers.js";
import { type Interval, isWithin } from "../../../layout/extensions/numbers.js";
import { type Graph, isConstant, type Node } from "../../../proof/extensions/graph.js";
import { Violation } from "../../../proof/violation.js";
import { reject } from "../binary.js";

/**
 * What a 64-bit word holds: the low word of a node, its high word, or what a shift right by `bits` keeps of one of those.
 * Only congruence modulo 2^64 is claimed, so sums and products may wrap. Whatever else reads a word checks its range.
 */
export type Word =
  | { readonly kind: "low" | "high"; readonly node: Node }
  | { readonly kind: "shiftedLow" | "shiftedHigh"; readonly node: Node; readonly bits: number };

export function low(node: Node): Word {
  return { kind: "low", node };
}

export function requireSigned(node: Node, bits: number): Node {
  const range: Interval = { low: -twoTo(bits - 1), high: twoTo(bits - 1) - 1n };
  if (!isWithin(node, range)) throw new Violation("exactness", `a value may not fit in ${bits} bits`);
  return node;
}

/** The meaning of the instructions on 64-bit integers. */
export class Integers {
  constructor(private readonly graph: Graph) {}

  /** A node that is congruent to the word modulo 2^64. */
  congruent(word: Word): Node {
    const { graph } = this;
    if (word.kind === "shiftedLow") return graph.quotient(graph.rest(word.node, 64), word.bits);
    if (word.kind === "shiftedHigh") return graph.scaled(graph.quotient(word.node, 64), twoTo(64 - word.bits));
    return word.kind === "low" ? word.node : graph.quotient(word.node, 64);
  }

  unsigned(word: Word): Node {
    return this.graph.rest(this.congruent(word), 64);
  }

  signed(word: Word): Node {
    return requireSigned(this.congruent(word), 64);
  }

  /** A node that is congruent to two words modulo 2^128. */
  pair(lower: Word, upper: Word): Node {
    if (lower.kind === "low" && upper.kind === "high" && lower.node === upper.node) return lower.node;
    return this.graph.sum(this.unsigned(lower), this.graph.scaled(this.congruent(upper), twoTo(64)));
  }

  /** The result of an instruction on two words, if it is one that kernels use. */
  binary(name: string, x: Word, y: Word): Word | undefined {
    const { graph } = this;
    if (name === "i64.add" || name === "i64.sub") {
      return low(graph.sum(this.congruent(x), this.congruent(y), name === "i64.sub"));
    }
    if (name === "i64.mul") return low(graph.product(this.congruent(x), this.congruent(y)));
    if (name === "i64.or") {
      const joins = x.kind === "shiftedLow" && y.kind === "shiftedHigh" && x.node === y.node && x.bits === y.bits;
      return joins ? low(graph.quotient(x.node, x.bits)) : reject("i64.or is not the shift of a 128-bit value");
    }
    if (!["i64.and", "i64.shl", "i64.shr_u", "i64.shr_s"].includes(name)) return undefined;
    const amount = this.congruent(y);
    const bits = name === "i64.and" ? amount.low.toString(2).length : Number(amount.low);
    const isMask = amount.low === twoTo(Math.min(Math.max(bits, 0), 64)) - 1n;
    if (!isConstant(amount) || bits < 1 || bits > 63 || (name === "i64.and" && !isMask)) {
      reject("a shift or mask is not constant, or is out of range");
    }
    return this.shift(name, x, bits);
  }

  private shift(name: string, x: Word, bits: number): Word {
    const { graph } = this;
    if (name === "i64.and") return low(graph.rest(this.congruent(x), bits));
    if (name === "i64.shr_u") return { kind: "shiftedLow", node: this.congruent(x), bits };
    if (name === "i64.shl") {
      if (x.kind === "high") return { kind: "shiftedHigh", node: x.node, bits: 64 - bits };
      return low(graph.scaled(this.congruent(x), twoTo(bits)));
    }
    if (x.kind === "high") return { kind: "high", node: graph.quotient(requireSigned(x.node, 128), bits) };
    return bits === 63 ? { kind: "high", node: this.signed(x) } : low(graph.quotient(this.signed(x), bits));
  }
}
