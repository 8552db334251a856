import { Dyadic } from "./dyadic.js";
import { Kind, type Node } from "./node.js";
import { Terms } from "./terms.js";

/** Enough for a weighted sum of four limbs that is carried, and then doubled. */
const MAX_FACTOR_DEPTH = 16;

/** Stands for the number 1 among the terms of a factor. */
const UNIT: Node = -1;

function accumulate(terms: Map<Node, Dyadic>, node: Node, coefficient: Dyadic): void {
  terms.set(node, (terms.get(node) ?? Dyadic.ZERO).plus(coefficient));
}

/** Exact values, each computed from earlier ones. A product with a constant has it on the right. */
export interface Circuit {
  readonly size: number;
  kind(node: Node): number;
  left(node: Node): Node;
  right(node: Node): Node;
  /** The coefficient times the value of a constant. */
  times(coefficient: Dyadic, constant: Node): Dyadic;
  isZero(node: Node): boolean;
  /** Whether this is a digit of a constant that is only known at run time. */
  isContextDigit(node: Node): boolean;
}

/** May replace the coefficient of a node, just before it is expanded, by one that is as good for the caller. */
export type Rewrite = (node: Node, coefficient: Dyadic) => Dyadic;

/**
 * A polynomial of degree two in the values of a circuit: the algebra of every proof, on doubles and on machine words.
 * `sweep` rewrites it, latest value first. Going backwards visits each value once, with one coefficient.
 */
export class Quadratic {
  constant: Dyadic = Dyadic.ZERO;
  /** Products, by one factor and then the other. A digit of a context's constant is always the second. */
  readonly products: Map<Node, Terms> = new Map();
  /** The coefficients of the values that are still to be expanded. */
  private readonly pending = new Terms();
  private readonly factors = new Map<Node, [Node, Dyadic][]>();

  constructor(private readonly circuit: Circuit) {}

  add(node: Node, coefficient: Dyadic): void {
    this.pending.add(node, coefficient);
  }

  addProduct(x: Node, y: Node, coefficient: Dyadic): void {
    const xIsContext = this.circuit.isContextDigit(x);
    const swapped = xIsContext === this.circuit.isContextDigit(y) ? x > y : xIsContext;
    const first = swapped ? y : x;
    let row = this.products.get(first);
    if (!row) {
      row = new Terms();
      this.products.set(first, row);
    }
    row.add(swapped ? x : y, coefficient);
  }

  /**
   * Multiplies out sums and products until only the constant and products of two values are left.
   * @param meet takes each input and each carry that turns up on its own, and may add earlier values in its place
   */
  sweep(meet: (node: Node, coefficient: Dyadic) => void, rewrite?: Rewrite): void {
    const { circuit, pending } = this;
    for (let node = circuit.size - 1; node >= 0; node--) {
      const due = pending.takeHighest(node);
      const coefficient = rewrite ? rewrite(node, due ?? Dyadic.ZERO) : due;
      if (!coefficient || coefficient.isZero) continue;
      const kind = circuit.kind(node);
      if (kind === Kind.add || kind === Kind.sub) {
        this.add(circuit.left(node), coefficient);
        this.add(circuit.right(node), kind === Kind.add ? coefficient : coefficient.negated());
      } else if (kind === Kind.mul) this.expandProduct(circuit.left(node), circuit.right(node), coefficient);
      else if (kind === Kind.constant) this.constant = this.constant.plus(circuit.times(coefficient, node));
      else meet(node, coefficient);
    }
  }

  private expandProduct(x: Node, y: Node, coefficient: Dyadic): void {
    const { circuit } = this;
    if (circuit.kind(y) === Kind.constant) {
      this.add(x, circuit.times(coefficient, y));
    } else if (
      circuit.isContextDigit(x) ||
      circuit.isContextDigit(y) ||
      (circuit.kind(x) === Kind.input && circuit.kind(y) === Kind.input)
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
    const { circuit } = this;
    const kind = depth < MAX_FACTOR_DEPTH ? circuit.kind(node) : Kind.input;
    const terms = new Map<Node, Dyadic>();
    const include = (operand: Node, weight: Dyadic): void => {
      for (const [inner, innerWeight] of this.factor(operand, depth + 1))
        accumulate(terms, inner, innerWeight.times(weight));
    };
    if (kind === Kind.add || kind === Kind.sub) {
      include(circuit.left(node), Dyadic.ONE);
      include(circuit.right(node), kind === Kind.add ? Dyadic.ONE : Dyadic.MINUS_ONE);
    } else if (kind === Kind.mul && circuit.kind(circuit.right(node)) === Kind.constant) {
      include(circuit.left(node), circuit.times(Dyadic.ONE, circuit.right(node)));
    } else if (kind === Kind.constant) {
      terms.set(UNIT, circuit.times(Dyadic.ONE, node));
    } else if (!circuit.isZero(node)) {
      terms.set(node, Dyadic.ONE);
    }
    const sum = [...terms].filter(([, weight]) => !weight.isZero);
    this.factors.set(node, sum);
    return sum;
  }
}
