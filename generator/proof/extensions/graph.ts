import { twoTo } from "../../common/integers.js";
import type { TableName } from "../../layout/extensions/layout.js";
import { type Interval, isWithin } from "../../layout/extensions/numbers.js";
import { Violation } from "../violation.js";

type Definition =
  | { readonly kind: "constant" }
  | { readonly kind: "input"; readonly table?: { readonly name: TableName; readonly index: number } | undefined }
  | { readonly kind: "sum"; readonly x: Node; readonly y: Node; readonly negated: boolean }
  | { readonly kind: "product"; readonly x: Node; readonly y: Node }
  /** x = rest + 2^bits·quotient. A rest that comes from rounding has its quotient from the start. */
  | { readonly kind: "rest"; readonly x: Node; readonly bits: number; quotient?: Node }
  | { readonly kind: "quotient"; readonly x: Node; readonly bits: number; readonly rest: Node };

/** An exact integer, within an interval, as a function of a kernel's inputs. Its operands have lower ids. */
export type Node = Definition & Interval & { readonly id: number };

/** Nothing in a kernel comes near these, and repeated squaring would soon fill the memory with one bound. */
const [LEAST, MOST] = [-twoTo(512), twoTo(512)];

export function isConstant(node: Node): boolean {
  return node.kind === "constant";
}

export function scaledInterval({ low, high }: Interval, factor: bigint): Interval {
  return factor < 0n ? { low: high * factor, high: low * factor } : { low: low * factor, high: high * factor };
}

export function productInterval(x: Interval, y: Interval): Interval {
  if (x.low >= 0n && y.low >= 0n) return { low: x.low * y.low, high: x.high * y.high };
  const corners = [x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high];
  const [low = 0n, , , high = 0n] = corners.sort((first, second) => Number(first - second));
  return { low, high };
}

export function sumInterval(x: Interval, y: Interval): Interval {
  return { low: x.low + y.low, high: x.high + y.high };
}

/** The integers that one call of a kernel computes. Nothing here wraps or rounds. */
export class Graph {
  readonly nodes: Node[] = [];
  private readonly constants = new Map<bigint, Node>();
  private readonly cuts = new Map<string, Node>();

  constant(value: bigint): Node {
    const node = this.constants.get(value) ?? this.add({ kind: "constant" }, { low: value, high: value });
    this.constants.set(value, node);
    return node;
  }

  input(interval: Interval, table?: { name: TableName; index: number }): Node {
    return this.add({ kind: "input", table }, interval);
  }

  sum(x: Node, y: Node, negated = false): Node {
    if (isConstant(y) && y.low === 0n) return x;
    if (isConstant(x) && x.low === 0n && !negated) return y;
    const interval = sumInterval(x, negated ? { low: -y.high, high: -y.low } : y);
    if (isConstant(x) && isConstant(y)) return this.constant(interval.low);
    return this.add({ kind: "sum", x, y, negated }, interval);
  }

  product(x: Node, y: Node): Node {
    if (isConstant(y)) return this.scaled(x, y.low);
    if (isConstant(x)) return this.scaled(y, x.low);
    return this.add({ kind: "product", x, y }, productInterval(x, y));
  }

  scaled(x: Node, factor: bigint): Node {
    if (factor === 1n) return x;
    if (isConstant(x) || factor === 0n) return this.constant(x.low * factor);
    return this.add({ kind: "product", x, y: this.constant(factor) }, scaledInterval(x, factor));
  }

  /** x mod 2^bits. */
  rest(x: Node, bits: number): Node {
    const digit = { low: 0n, high: twoTo(bits) - 1n };
    if (isWithin(x, digit)) return x;
    if (isConstant(x)) return this.constant(BigInt.asUintN(bits, x.low));
    if (x.kind === "rest" && x.bits >= bits && x.low === 0n) return this.rest(x.x, bits);
    return this.cut(`${x.id}%${bits}`, { kind: "rest", x, bits }, digit);
  }

  /** ⌊x / 2^bits⌋. */
  quotient(x: Node, bits: number): Node {
    const rest = this.rest(x, bits);
    const interval = { low: x.low >> BigInt(bits), high: x.high >> BigInt(bits) };
    if (rest === x || isConstant(x)) return this.constant(interval.low);
    return this.cut(`${x.id}/${bits}`, { kind: "quotient", x, bits, rest }, interval);
  }

  /** x / 2^bits to the nearest integer, whichever way a tie goes, and what that leaves of x. */
  rounded(x: Node, bits: number): { quotient: Node; rest: Node } {
    const [half, shift] = [twoTo(bits - 1), BigInt(bits)];
    if (isConstant(x) && BigInt.asUintN(bits, x.low) === 0n) {
      return { quotient: this.constant(x.low >> shift), rest: this.constant(0n) };
    }
    const rest = this.add({ kind: "rest", x, bits }, { low: -half, high: half });
    const interval = { low: -((half - x.low) >> shift), high: (x.high + half) >> shift };
    const quotient = this.add({ kind: "quotient", x, bits, rest }, interval);
    return { quotient, rest: Object.assign(rest, { quotient }) };
  }

  private cut(key: string, definition: Definition, interval: Interval): Node {
    const node = this.cuts.get(key) ?? this.add(definition, interval);
    this.cuts.set(key, node);
    return node;
  }

  private add(definition: Definition, { low, high }: Interval): Node {
    if (low < LEAST || high > MOST) throw new Violation("exactness", "a value may be far too large for its words");
    const node = Object.assign(definition, { id: this.nodes.length, low, high });
    this.nodes.push(node);
    return node;
  }
}
