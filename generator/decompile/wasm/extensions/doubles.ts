import { bitLength, twoTo } from "../../../common/integers.js";
import { type Interval, isWithin } from "../../../layout/extensions/numbers.js";
import { type Graph, isConstant, type Node } from "../../../proof/extensions/graph.js";
import { Violation } from "../../../proof/violation.js";
import { reject } from "../binary.js";

/** A double whose value is node·2^shift. */
export interface Double {
  readonly kind: "double";
  readonly node: Node;
  readonly shift: number;
  /** Set when this is sign·x·y + rest. Adding x·y to one with a negative sign then leaves only the rest. */
  readonly origin?: { readonly x: Node; readonly y: Node; readonly negative: boolean; readonly rest: Node } | undefined;
}

const EXACT: Interval = { low: -twoTo(53), high: twoTo(53) };
const MANTISSA: Interval = { low: twoTo(52), high: twoTo(53) };

function inexact(what: string): never {
  throw new Violation("exactness", `${what} may round in a way that the proof does not follow`);
}

/** The meaning of the instructions on doubles that hold integers. It takes `relaxed_madd` to round once. */
export class Doubles {
  constructor(private readonly graph: Graph) {}

  exact(node: Node, shift = 0, origin?: Double["origin"]): Double {
    return isWithin(node, EXACT) ? { kind: "double", node, shift, origin } : inexact("a double");
  }

  fromBits(pattern: Node): Double {
    const [value = Number.NaN] = new Float64Array(BigInt64Array.of(pattern.low).buffer);
    if (!isConstant(pattern) || !Number.isInteger(value) || Object.is(value, -0)) reject("a word is used as a double");
    const shift = Math.max(bitLength(BigInt(value)) - 53, 0);
    return this.exact(this.graph.constant(BigInt(value) >> BigInt(shift)), shift);
  }

  /** The bit pattern, which is linear in the value as long as the exponent cannot vary. */
  bitsOf({ node, shift }: Double): Node {
    if (!isWithin(node, MANTISSA)) throw new Violation("exactness", "the exponent of a double may vary");
    return this.graph.sum(node, this.graph.constant(BigInt(shift + 52 + 1023 - 1) << 52n));
  }

  integer({ node, shift }: Double): Node {
    return this.graph.scaled(node, twoTo(shift));
  }

  sum(x: Double, y: Double, negated: boolean): Double {
    const { graph } = this;
    if (x.shift !== y.shift) inexact("a sum");
    const origin = y.origin &&
      isConstant(x.node) && {
        ...y.origin,
        negative: y.origin.negative !== negated,
        rest: graph.sum(this.integer(x), y.origin.rest, negated),
      };
    return this.exact(graph.sum(x.node, y.node, negated), x.shift, origin || undefined);
  }

  fused(first: Double, second: Double, addend: Double): Double {
    const { graph } = this;
    const [x, y] = [this.integer(first), this.integer(second)];
    const { origin } = addend;
    if (origin?.negative && origin.x === x && origin.y === y) return this.exact(origin.rest);
    const bias = this.integer(addend);
    const sum = graph.sum(graph.product(x, y), bias);
    const shift = bitLength(sum.low) - 53;
    if (sum.low < 0n || shift < 1 || shift > 64 || sum.high > twoTo(shift + 53)) inexact("a fused multiply-add");
    const { quotient, rest } = graph.rounded(sum, shift);
    return this.exact(quotient, shift, { x, y, negative: false, rest: graph.sum(bias, rest, true) });
  }
}
