import { exactLog2, powerOfTwo, type Target } from "../ir/target.js";
import { isDivisible } from "./divisibility.js";
import { type Dyadic, grainOf } from "./dyadic.js";
import { type ContextDigit, Kind, type Node, type Nodes } from "./node.js";
import { showMagnitude, Violation } from "./violation.js";

export { Kind, type Node };

/** Zero is a multiple of everything; no other value may come near the ends of the exponent range. */
const MAX_GRAIN = 400;
const FIELDS = 5;

/** The storage of the last finished trace. Fresh memory costs more than the proof of a large kernel does. */
let spare: WeakRef<{ fields: Int32Array<ArrayBuffer>; intervals: Float64Array<ArrayBuffer> }> | undefined;

/**
 * Every value that one call computes, with an interval that holds it and a power of two that divides it.
 * Making a node proves that the machine computes it exactly, so the nodes stand for true numbers.
 */
export class Trace implements Nodes {
  size = 0;
  /** The largest magnitude of any computed value. */
  peak = 0;
  /** The line that the next nodes come from. */
  line: number | undefined;
  readonly contextDigits: Map<Node, ContextDigit> = new Map();
  private readonly inDoubles: boolean;
  /** Per node: kind, left operand, right operand or bit count, grain, line. */
  private fields = new Int32Array(FIELDS * 1024);
  private intervals = new Float64Array(2 * 1024);

  /** @param oddContext the width of m′, when the kernel may assume a context with an odd modulus */
  constructor(
    private readonly target: Target,
    readonly oddContext: number | undefined,
  ) {
    this.inDoubles = target.name === "double";
    Object.assign(this, spare?.deref());
    spare = undefined;
  }

  /** Hands the storage on to the next trace. This one may not be used again. */
  release(): void {
    spare = new WeakRef({ fields: this.fields, intervals: this.intervals });
  }

  kind(node: Node): number {
    return this.fields[FIELDS * node] as number;
  }

  left(node: Node): Node {
    return this.fields[FIELDS * node + 1] as number;
  }

  /** The second operand, or the bit count of a rounding. */
  right(node: Node): number {
    return this.fields[FIELDS * node + 2] as number;
  }

  /** The value is a multiple of 2^grain. */
  grain(node: Node): number {
    return this.fields[FIELDS * node + 3] as number;
  }

  lineOf(node: Node): number | undefined {
    return this.fields[FIELDS * node + 4] || undefined;
  }

  low(node: Node): number {
    return this.intervals[2 * node] as number;
  }

  high(node: Node): number {
    return this.intervals[2 * node + 1] as number;
  }

  magnitude(node: Node): number {
    return Math.max(-this.low(node), this.high(node));
  }

  isConstant(node: Node): boolean {
    return this.kind(node) === Kind.constant;
  }

  isZero(node: Node): boolean {
    return this.magnitude(node) === 0;
  }

  times(coefficient: Dyadic, constant: Node): Dyadic {
    return coefficient.scaled(this.low(constant));
  }

  constant(value: number): Node {
    const grain = value === 0 ? MAX_GRAIN : Number.isFinite(value) ? grainOf(value) : Number.NaN;
    if (!(Math.abs(grain) <= MAX_GRAIN)) throw new Violation("exactness", `${value} is out of range`, this.line);
    return this.push(Kind.constant, 0, 0, value, value, grain);
  }

  isContextDigit(node: Node): boolean {
    return this.kind(node) === Kind.input && this.right(node) === 1;
  }

  /** Any integer of at most this magnitude. */
  input(bound: number, digit?: ContextDigit): Node {
    const node = this.push(Kind.input, 0, digit ? 1 : 0, -bound, bound, 0);
    if (digit) this.contextDigits.set(node, digit);
    return node;
  }

  /** Any integer from `low` to `high`. */
  inputWithin(low: number, high: number): Node {
    return low === high ? this.constant(low) : this.push(Kind.input, 0, 0, low, high, 0);
  }

  add(x: Node, y: Node): Node {
    const grain = Math.min(this.grain(x), this.grain(y));
    return this.computed(Kind.add, x, y, this.low(x) + this.low(y), this.high(x) + this.high(y), grain);
  }

  sub(x: Node, y: Node): Node {
    if (x === y) return this.constant(0);
    let low = this.low(x) - this.high(y);
    let high = this.high(x) - this.low(y);
    if (this.kind(y) >= Kind.round && this.left(y) === x) {
      const [least, most] = this.roundingError(y);
      low = Math.max(low, -most);
      high = Math.min(high, -least);
    }
    return this.computed(Kind.sub, x, y, low, high, Math.min(this.grain(x), this.grain(y)));
  }

  mul(x: Node, y: Node): Node {
    if (this.isConstant(x) && !this.isConstant(y)) return this.mul(y, x);
    if (this.grain(y) < 0 && this.isConstant(y) && exactLog2(Math.abs(this.low(y))) !== undefined) {
      this.refineGrain(x, -this.grain(y));
    }
    const a = this.low(x) * this.low(y);
    const b = this.low(x) * this.high(y);
    const c = this.high(x) * this.low(y);
    const d = this.high(x) * this.high(y);
    return this.computed(Kind.mul, x, y, Math.min(a, b, c, d), Math.max(a, b, c, d), this.grain(x) + this.grain(y));
  }

  /** `(x + K) - K`, which is the nearest multiple of 2^bits as long as x + K stays within one binade. */
  round(x: Node, bits: number): Node {
    if (this.magnitude(x) > powerOfTwo(51 + bits)) {
      const reason = `a carry rounds a value of up to ${showMagnitude(this.magnitude(x))}, past its limit 2^${51 + bits}`;
      throw new Violation("exactness", reason, this.line);
    }
    if (this.grain(x) >= bits) return x;
    const unit = powerOfTwo(bits);
    const low = Math.ceil(this.low(x) / unit - 0.5) * unit;
    return this.computed(Kind.round, x, bits, low, Math.floor(this.high(x) / unit + 0.5) * unit, bits);
  }

  floor(x: Node, bits: number): Node {
    // In doubles this is a rounding of x minus a half-integer, which has to be exact and within the rounding's range.
    if (this.inDoubles && (this.grain(x) < 0 || bits > 50 || this.magnitude(x) > powerOfTwo(51))) {
      throw new Violation("exactness", "a value that is rounded down may be a fraction, or above 2^51", this.line);
    }
    if (this.refineGrain(x, bits)) return x;
    const unit = powerOfTwo(bits);
    const low = Math.floor(this.low(x) / unit) * unit;
    return this.computed(Kind.floor, x, bits, low, Math.floor(this.high(x) / unit) * unit, bits);
  }

  narrow(x: Node): Node {
    if (this.grain(x) < 0) throw new Violation("exactness", "a 32-bit integer may be given a fraction", this.line);
    if (this.magnitude(x) < powerOfTwo(31)) return x;
    throw new Violation("exactness", `a 32-bit lane may be given ${showMagnitude(this.magnitude(x))}`, this.line);
  }

  /** The interval of a rounded value minus its operand. */
  roundingError(node: Node): [number, number] {
    const unit = powerOfTwo(this.right(node));
    return this.kind(node) === Kind.round ? [-unit / 2, unit / 2] : [powerOfTwo(this.grain(this.left(node))) - unit, 0];
  }

  /** Whether a value is a multiple of 2^bits. If it takes an argument to see that, the result is recorded. */
  private refineGrain(node: Node, bits: number): boolean {
    if (this.grain(node) >= bits) return true;
    if (!isDivisible(this, node, bits)) return false;
    const unit = powerOfTwo(bits);
    this.fields[FIELDS * node + 3] = bits;
    this.intervals[2 * node] = Math.ceil(this.low(node) / unit) * unit;
    this.intervals[2 * node + 1] = Math.floor(this.high(node) / unit) * unit;
    return true;
  }

  /**
   * The ends of an interval are multiples of 2^grain, so below 2^(53 + grain) they were themselves computed exactly.
   * Only 64-bit integers go past that, and their intervals are then widened by more than the rounding error.
   */
  private computed(kind: number, left: number, right: number, low: number, high: number, grain: number): Node {
    const magnitude = Math.max(-low, high);
    if (magnitude === 0) return this.constant(0);
    const exactEnds = magnitude < powerOfTwo(53 + grain);
    const pad = exactEnds ? 0 : magnitude * powerOfTwo(-50);
    const exact = this.inDoubles ? exactEnds : grain >= 0 && magnitude + pad < powerOfTwo(this.target.exactBits);
    if (!exact || Math.abs(grain) > MAX_GRAIN) this.rejectInexact(magnitude, grain);
    if (magnitude > this.peak) this.peak = magnitude;
    return low === high && exactEnds ? this.constant(low) : this.push(kind, left, right, low - pad, high + pad, grain);
  }

  private rejectInexact(magnitude: number, grain: number): never {
    const size = showMagnitude(magnitude / powerOfTwo(Math.min(grain, 0)));
    const reason = `a value may reach ${size}, and is only exact below 2^${this.target.exactBits}`;
    throw new Violation("exactness", reason, this.line);
  }

  private grow(): void {
    const { fields, intervals } = this;
    this.fields = new Int32Array(2 * fields.length);
    this.intervals = new Float64Array(2 * intervals.length);
    this.fields.set(fields);
    this.intervals.set(intervals);
  }

  private push(kind: number, left: number, right: number, low: number, high: number, grain: number): Node {
    const node = this.size++;
    if (2 * node === this.intervals.length) this.grow();
    const { fields, intervals } = this;
    const start = FIELDS * node;
    fields[start] = kind;
    fields[start + 1] = left;
    fields[start + 2] = right;
    fields[start + 3] = grain;
    fields[start + 4] = this.line ?? 0;
    intervals[2 * node] = low;
    intervals[2 * node + 1] = high;
    return node;
  }
}
