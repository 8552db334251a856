import { powerOfTwo } from "../../ir/target.js";
import { WORD_BITS } from "../../layout/vectors/layout.js";
import type { Node, Trace } from "../trace.js";
import { showMagnitude, Violation } from "../violation.js";

/**
 * The integers that lanes stand for. A lane of w bits holds its node modulo 2^w, which sums and products keep true
 * even when they wrap. An instruction that depends on more than that asks for the lane's `signed` or `unsigned` value.
 */
export class LaneValues {
  /** The largest magnitude that a lane had to hold in full. */
  peak = 0;
  private readonly constants = new Map<number, Node>();
  private readonly floors = new Map<string, Node>();

  constructor(readonly trace: Trace) {}

  constant(value: number): Node {
    if (!this.constants.has(value)) this.constants.set(value, this.trace.constant(value));
    return this.constants.get(value) as Node;
  }

  /** x mod 2^bits. */
  low(x: Node, bits: number): Node {
    return this.trace.sub(x, this.floor(x, bits));
  }

  /** ⌊x / 2^bits⌋. It shares its variable with `low`, so that the two cancel in a congruence. */
  high(x: Node, bits: number): Node {
    return this.trace.mul(this.floor(x, bits), this.constant(powerOfTwo(-bits)));
  }

  /** The low bits of x as a signed integer. If they may wrap, what is lost becomes a variable that has to cancel. */
  signed(x: Node, bits: number): Node {
    const { trace } = this;
    const size = powerOfTwo(bits - 1);
    if (trace.low(x) >= -size && trace.high(x) < size) return x;
    const half = this.constant(size);
    return trace.sub(this.low(trace.add(x, half), bits), half);
  }

  /** What a 32-bit lane holds of x. A bias that it always drops is dropped here, so that all its users see one node. */
  truncated(x: Node): Node {
    const [low, high] = [this.trace.low(x), this.trace.high(x)].map((end) => Math.round(end / powerOfTwo(WORD_BITS)));
    return low === high ? this.signed(x, WORD_BITS) : x;
  }

  /** x, which has to fit in an unsigned 64-bit lane. */
  unsigned(x: Node): Node {
    const { trace } = this;
    if (trace.low(x) >= 0 && trace.high(x) < powerOfTwo(64)) return this.noted(x);
    const size = trace.low(x) < 0 ? "be negative" : `reach ${showMagnitude(trace.high(x))}`;
    throw new Violation("exactness", `a 64-bit lane that is shifted as unsigned may ${size}`);
  }

  noted(x: Node): Node {
    this.peak = Math.max(this.peak, this.trace.magnitude(x));
    return x;
  }

  private floor(x: Node, bits: number): Node {
    const key = `${x} ${bits}`;
    if (!this.floors.has(key)) this.floors.set(key, this.trace.floor(x, bits));
    return this.floors.get(key) as Node;
  }
}
