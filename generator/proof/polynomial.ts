import { Dyadic } from "./dyadic.js";
import { Terms } from "./terms.js";
import { Kind, type Node, type Trace } from "./trace.js";

/** Enough for a weighted sum of four limbs that is carried, and then doubled. */
const MAX_FACTOR_DEPTH = 16;

/** Stands for the number 1 among the terms of a factor. */
const UNIT: Node = -1;

function accumulate(terms: Map<Node, Dyadic>, node: Node, coefficient: Dyadic): void {
  terms.set(node, (terms.get(node) ?? Dyadic.ZERO).plus(coefficient));
}

export interface Expansion {
  /** What a rounded value becomes: a variable of its own, or its operand plus a bounded error. */
  readonly rounding: "variable" | "error";
  /** May replace the coefficient of a node, just before it is expanded, by one that is as good for the caller. */
  readonly rewrite?: (node: Node, coefficient: Dyadic) => Dyadic;
}

/**
 * A polynomial of degree two in the values of a trace. `expand` rewrites it, latest value first, until only inputs,
 * carries and products of two values are left. Going backwards visits each value once, with one coefficient.
 */
export class Polynomial {
  constant: Dyadic = Dyadic.ZERO;
  /** After `expand`: the values that are left on their own. */
  readonly linear: Map<Node, Dyadic> = new Map();
  /** After `expand`: the errors of rounded values. */
  readonly errors: Map<Node, Dyadic> = new Map();
  /** Products, by one factor and then the other. A digit of a context's constant is always the second. */
  readonly products: Map<Node, Terms> = new Map();
  /** The coefficients of the values that are still to be expanded. */
  private readonly pending = new Terms();
  private readonly factors = new Map<Node, [Node, Dyadic][]>();

  constructor(private readonly trace: Trace) {}

  add(node: Node, coefficient: Dyadic): void {
    this.pending.add(node, coefficient);
  }

  addProduct(x: Node, y: Node, coefficient: Dyadic): void {
    const xIsContext = this.trace.isContextDigit(x);
    const swapped = xIsContext === this.trace.isContextDigit(y) ? x > y : xIsContext;
    const first = swapped ? y : x;
    let row = this.products.get(first);
    if (!row) {
      row = new Terms();
      this.products.set(first, row);
    }
    row.add(swapped ? x : y, coefficient);
  }

  expand({ rounding, rewrite }: Expansion): this {
    const { trace, pending } = this;
    for (let node = trace.size - 1; node >= 0; node--) {
      const kind = trace.kind(node);
      const due = pending.takeHighest(node);
      const coefficient = rewrite ? rewrite(node, due ?? Dyadic.ZERO) : due;
      if (!coefficient || coefficient.isZero) continue;
      const left = trace.left(node);
      const right = trace.right(node);
      if (kind === Kind.add || kind === Kind.sub) {
        this.add(left, coefficient);
        this.add(right, kind === Kind.add ? coefficient : coefficient.negated());
      } else if (kind === Kind.mul) {
        this.expandProduct(left, right, coefficient);
      } else if (kind === Kind.constant) {
        this.constant = this.constant.plus(coefficient.scaled(trace.low(node)));
      } else if (kind !== Kind.input && rounding === "error") {
        this.errors.set(node, coefficient);
        this.add(left, coefficient);
      } else {
        this.linear.set(node, coefficient);
      }
    }
    return this;
  }

  /** A value in a term that `vanishes` does not accept, given its coefficient and a power of two that divides it. */
  survivor(vanishes: (coefficient: Dyadic, grain: number) => boolean): Node | "constant" | undefined {
    const { trace } = this;
    const accepted = new Map<Dyadic, number>();
    const stays = (coefficient: Dyadic, grain: number): boolean => {
      if (coefficient.isZero || (accepted.get(coefficient) ?? Number.POSITIVE_INFINITY) <= grain) return false;
      accepted.set(coefficient, grain);
      return !vanishes(coefficient, grain);
    };
    for (const [node, coefficient] of this.linear) if (stays(coefficient, trace.grain(node))) return node;
    for (const [x, row] of this.products) {
      let found = false;
      row.forEach((y, coefficient) => {
        found ||= stays(coefficient, trace.grain(x) + trace.grain(y));
      });
      if (found) return x;
    }
    return stays(this.constant, 0) ? "constant" : undefined;
  }

  /** A bound on the magnitude of the expanded polynomial, with every term taken as independent. */
  magnitude(): Dyadic {
    const { trace } = this;
    const groups = new Map<Dyadic, { centre: number; radius: number; size: number }>();
    const include = (coefficient: Dyadic, low: number, high: number): void => {
      if (coefficient.isZero) return;
      let group = groups.get(coefficient);
      if (!group) {
        group = { centre: 0, radius: 0, size: 0 };
        groups.set(coefficient, group);
      }
      group.centre += (low + high) / 2;
      group.radius += (high - low) / 2;
      group.size += Math.max(-low, high);
    };
    for (const [node, coefficient] of this.linear) include(coefficient, trace.low(node), trace.high(node));
    for (const [node, coefficient] of this.errors) include(coefficient, ...trace.roundingError(node));
    for (const [x, row] of this.products) {
      row.forEach((y, coefficient) => {
        const size = trace.magnitude(x) * trace.magnitude(y);
        include(coefficient, -size, size);
      });
    }
    let centre = this.constant;
    let radius = Dyadic.ZERO;
    for (const [coefficient, group] of groups) {
      centre = centre.plus(coefficient.scaled(group.centre));
      // The margin is far above the rounding error of the sums of doubles in a group, which has under 2^24 terms.
      radius = radius.plus(coefficient.abs().scaled(group.radius + group.size / (1 << 24)));
    }
    return centre.abs().plus(radius);
  }

  private expandProduct(x: Node, y: Node, coefficient: Dyadic): void {
    const { trace } = this;
    if (trace.isConstant(y)) {
      this.add(x, coefficient.scaled(trace.low(y)));
    } else if (
      trace.isContextDigit(x) ||
      trace.isContextDigit(y) ||
      (trace.kind(x) === Kind.input && trace.kind(y) === Kind.input)
    ) {
      this.addProduct(x, y, coefficient);
    } else {
      for (const [p, pWeight] of this.factor(x)) {
        for (const [q, qWeight] of this.factor(y)) {
          const weight = coefficient.times(pWeight).times(qWeight);
          if (p !== UNIT && q !== UNIT) this.addProduct(p, q, weight);
          else if (p !== q) this.add(Math.max(p, q), weight);
          else this.constant = this.constant.plus(weight);
        }
      }
    }
  }

  /** A factor such as 2·a or a − b, as a sum of inputs. Anything deeper stays a variable, which is sound. */
  private factor(node: Node, depth = 0): [Node, Dyadic][] {
    const known = this.factors.get(node);
    if (known) return known;
    const { trace } = this;
    const kind = depth < MAX_FACTOR_DEPTH ? trace.kind(node) : Kind.input;
    const terms = new Map<Node, Dyadic>();
    const include = (operand: Node, weight: Dyadic): void => {
      for (const [inner, innerWeight] of this.factor(operand, depth + 1))
        accumulate(terms, inner, innerWeight.times(weight));
    };
    if (kind === Kind.add || kind === Kind.sub) {
      include(trace.left(node), Dyadic.ONE);
      include(trace.right(node), kind === Kind.add ? Dyadic.ONE : Dyadic.MINUS_ONE);
    } else if (kind === Kind.mul && trace.isConstant(trace.right(node))) {
      include(trace.left(node), Dyadic.of(trace.low(trace.right(node))));
    } else if (kind === Kind.constant) {
      terms.set(UNIT, Dyadic.of(trace.low(node)));
    } else if (trace.magnitude(node) > 0) {
      terms.set(node, Dyadic.ONE);
    }
    const sum = [...terms].filter(([, weight]) => !weight.isZero);
    this.factors.set(node, sum);
    return sum;
  }
}
