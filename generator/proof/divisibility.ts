import { Kind, type Node, type Nodes } from "./node.js";

/** The step that makes a column divisible is a dozen operations long. Looking further back finds nothing. */
const MAX_STEPS = 32;

/** A term coefficient·node, or coefficient·node·m₀ when `timesM0`, where m₀ is the low digit of a run-time modulus. */
interface Term {
  readonly node: Node;
  readonly timesM0: boolean;
  readonly coefficient: bigint;
}

/**
 * Whether an integer is always a multiple of 2^bits, as Montgomery's t + q·m₀ is. It rewrites the latest value
 * in terms of its operands, modulo 2^bits, until everything has cancelled.
 */
export function isDivisible(trace: Nodes, root: Node, bits: number): boolean {
  const terms = new Map<number, Term>();
  let integral = true;
  const add = (node: Node, timesM0: boolean, amount: bigint): void => {
    integral &&= trace.grain(node) >= 0;
    if (trace.grain(node) >= bits) return;
    const key = 2 * node + Number(timesM0);
    const coefficient = BigInt.asUintN(bits, (terms.get(key)?.coefficient ?? 0n) + amount);
    if (coefficient === 0n) terms.delete(key);
    else terms.set(key, { node, timesM0, coefficient });
  };
  const isLowDigitOf = (node: Node, name: string): boolean => {
    const digit = trace.contextDigits.get(node);
    return bits === trace.oddContext && digit?.constant.name === name && digit.index === 0;
  };
  /** Rewrites coefficient·value·factor, if the factor is one whose residue is known. */
  const addProduct = ({ timesM0, coefficient }: Term, value: Node, factor: Node): boolean => {
    if (trace.isConstant(factor) && trace.grain(factor) >= 0)
      add(value, timesM0, coefficient * BigInt(trace.low(factor)));
    else if (!timesM0 && isLowDigitOf(factor, "modulus")) add(value, true, coefficient);
    else if (timesM0 && isLowDigitOf(factor, "mPrime")) add(value, false, -coefficient);
    else return false;
    return true;
  };

  add(root, false, 1n);
  for (let step = 0; step < MAX_STEPS && integral && terms.size > 0; step++) {
    const key = Math.max(...terms.keys());
    const term = terms.get(key) as Term;
    terms.delete(key);
    const [kind, left, right] = [trace.kind(term.node), trace.left(term.node), trace.right(term.node)];
    if (kind === Kind.add || kind === Kind.sub) {
      add(left, term.timesM0, term.coefficient);
      add(right, term.timesM0, kind === Kind.add ? term.coefficient : -term.coefficient);
    } else if (kind !== Kind.mul || !(addProduct(term, left, right) || addProduct(term, right, left))) {
      return false;
    }
  }
  return integral && terms.size === 0;
}
