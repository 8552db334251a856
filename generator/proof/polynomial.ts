import { Dyadic } from "./dyadic.js";
import { Quadratic, type Rewrite } from "./quadratic.js";
import { Kind, type Node, type Trace } from "./trace.js";

export interface Expansion {
  /** What a rounded value becomes: a variable of its own, or its operand plus a bounded error. */
  readonly rounding: "variable" | "error";
  readonly rewrite?: Rewrite;
}

/** A polynomial in the values of a trace. `expand` leaves only inputs, carries and products of two values. */
export class Polynomial extends Quadratic {
  /** After `expand`: the values that are left on their own. */
  readonly linear: Map<Node, Dyadic> = new Map();
  /** After `expand`: the errors of rounded values. */
  readonly errors: Map<Node, Dyadic> = new Map();

  constructor(private readonly trace: Trace) {
    super(trace);
  }

  expand({ rounding, rewrite }: Expansion): this {
    const { trace } = this;
    this.sweep((node, coefficient) => {
      const isError = rounding === "error" && trace.kind(node) !== Kind.input;
      (isError ? this.errors : this.linear).set(node, coefficient);
      if (isError) this.add(trace.left(node), coefficient);
    }, rewrite);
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
}
