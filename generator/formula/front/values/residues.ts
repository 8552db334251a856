import { bitLength, centred, withCommas } from "../../../common/integers.js";
import type { Edge, Exact, Int, Term, TermOperation } from "../graph.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import {
  applyExact,
  bothWays,
  constantTerm,
  DESCENT,
  descentOf,
  exactOf,
  makeExact,
  type Nature,
  refined,
} from "./exacts.js";
import { narrowed, noteForm } from "./facts.js";
import { operate, toInt } from "./integers.js";
import {
  boundedProduct,
  canonical,
  contains,
  isNonNegative,
  isReduced,
  negated,
  point,
  product,
  type Range,
  remainder,
  sum,
  union,
} from "./ranges.js";
import type { Residue } from "./value.js";

export function makeTerm(machine: Machine, operation: TermOperation): Term {
  const node: Term = { kind: "term", site: machine.now.site, serial: machine.serial++, ...operation };
  return operation.op === "input" ? node : machine.emit(node);
}

/** A value that an argument, a call or the edges into a merge assign. */
export function inputResidue(machine: Machine, nature: Nature): Residue {
  const input = { op: "input" } as const;
  return bothWays(
    machine,
    nature,
    () => makeTerm(machine, input),
    () => makeExact(machine, input),
  );
}

/** The moves that give such a value its forms. */
export function movesTo(to: Residue, from: Residue): Edge["moves"] {
  const moves: Edge["moves"] = to.node.op === "input" ? [{ to: to.node, from: from.node }] : [];
  return to.exact?.op === "input" ? [...moves, { to: to.exact, from: exactOf(from) }] : moves;
}

/** What is known of a value that is one of these. */
export function natureOf(values: readonly (Residue | Nature)[]): Nature {
  return {
    range: values.map(({ range }) => range).reduce(union),
    descent: values.reduce((all, { descent = 0 }) => all | descent, 0),
    negative: values.find(({ negative }) => negative !== undefined)?.negative,
  };
}

export function toResidue(machine: Machine, value: bigint | Residue): Residue {
  if (typeof value !== "bigint") return value;
  const nature = { range: point(value), descent: 0, negative: value < 0n ? value : undefined };
  return bothWays(
    machine,
    nature,
    () => constantTerm(machine, value),
    () => makeExact(machine, { op: "bigint", value }),
  );
}

/** The same, with the range that it has on the current path. */
export function operand(machine: Machine, value: bigint | Residue): Residue {
  return typeof value === "bigint" ? toResidue(machine, value) : refined(value, machine.now.facts);
}

/** Only a large constant: a small one has too many meanings to be called by one name. */
export function nameConstant(machine: Machine, value: bigint, name: string): void {
  if (bitLength(centred(value, machine.modulus)) > 32) constantTerm(machine, value).name ??= name;
}

function isZeroConstant({ node }: Residue): boolean {
  return node.op === "constant" && node.value === 0n;
}

const EXACTLY = { "+": "exactAdd", "-": "exactSubtract", "*": "exactMultiply" } as const;

function ring(
  machine: Machine,
  operator: "+" | "-" | "*",
  a: Residue,
  b: Residue,
  range: Range,
  term: () => Term,
): Residue {
  if (!machine.isExtended) return { kind: "residue", node: term(), range };
  const exact = applyExact(machine, EXACTLY[operator], exactOf(a), exactOf(b));
  noteForm(exact, operator, exactOf(a), exactOf(b));
  const nature = { range: narrowed(machine.now.facts, exact, range), descent: descentOf(a, b) };
  if (nature.descent === DESCENT.integer) machine.count();
  // A sum keeps its own exact form, since facts are about that.
  return { ...bothWays(machine, nature, term, () => exact), exact };
}

/** Adding a multiple of the modulus changes only the range. */
export function add(machine: Machine, a: Residue, b: Residue): Residue {
  return ring(machine, "+", a, b, sum(a.range, b.range), () => {
    if (isZeroConstant(a) || isZeroConstant(b)) return (isZeroConstant(a) ? b : a).node;
    return makeTerm(machine, { op: "add", left: a.node, right: b.node });
  });
}

export function subtract(machine: Machine, a: Residue, b: Residue): Residue {
  return ring(machine, "-", a, b, sum(a.range, negated(b.range)), () =>
    isZeroConstant(b) ? a.node : makeTerm(machine, { op: "sub", left: a.node, right: b.node }),
  );
}

export function multiply(machine: Machine, a: Residue, b: Residue): Residue {
  const bounded = machine.isExtended ? boundedProduct(a.range, b.range, machine.modulus) : undefined;
  const range = bounded ?? (a.exact && a.exact === b.exact ? { low: 0n } : product(a.range, b.range));
  return ring(machine, "*", a, b, range, () => makeTerm(machine, { op: "mul", left: a.node, right: b.node }));
}

export function negate(machine: Machine, a: Residue): Residue {
  const term = (): Term => makeTerm(machine, { op: "neg", operand: a.node });
  return ring(machine, "-", toResidue(machine, 0n), a, negated(a.range), term);
}

/** The integer in [0, m) that has this residue. */
export function canonicalOf(machine: Machine, node: Term): Residue {
  const nature = { range: canonical(machine.modulus), descent: DESCENT.reduction };
  return bothWays(
    machine,
    nature,
    () => node,
    () => makeExact(machine, { op: "input" }),
  );
}

/** `a % P`. */
export function reduce(machine: Machine, a: Residue): Residue {
  const { modulus } = machine;
  if (machine.isExtended && isReduced(a.range, modulus) && !contains(canonical(modulus), a.range))
    return { ...a, descent: DESCENT.reduction };
  const exact = (): Exact => applyExact(machine, "exactRemainder", exactOf(a), exactOf(toResidue(machine, modulus)));
  return bothWays(machine, { range: remainder(a.range, modulus), descent: DESCENT.reduction }, () => a.node, exact);
}

export function invert(machine: Machine, a: Residue): Residue {
  return canonicalOf(machine, makeTerm(machine, { op: "inv", operand: a.node }));
}

/** The exponent is not negative. */
export function power(machine: Machine, a: Residue, exponent: bigint): bigint | Residue {
  if (exponent < 2n) return exponent === 0n ? 1n : a;
  if (bitLength(exponent) > LIMITS.exponentBits) {
    machine.refuse(`the exponent has more than ${withCommas(LIMITS.exponentBits)} bits.`, "Use a smaller one.");
  }
  const range = exponent % 2n === 0n || isNonNegative(a.range) ? { low: 0n } : {};
  return bothWays(
    machine,
    { range, descent: descentOf(a) | DESCENT.argument },
    () => makeTerm(machine, { op: "pow", operand: a.node, exponent }),
    () => applyExact(machine, "exactPower", exactOf(a), exactOf(toResidue(machine, exponent))),
  );
}

/** `BigInt(n)`. Its residue is made bit by bit, without a branch. */
export function fromInteger(machine: Machine, n: Int): Residue {
  const term = (): Term => {
    const zero = constantTerm(machine, 0n);
    const bits = 32 - Math.clz32(Math.max(n.high, ~n.low, 0));
    const weights = Array.from({ length: bits }, (_, bit) => 1n << BigInt(bit));
    if (n.low < 0) weights.push(-(1n << BigInt(bits)));
    return weights.reduce((left, weight, bit) => {
      const flag = operate(
        machine,
        "&",
        bit === 0 ? n : operate(machine, ">>", n, toInt(machine, bit)),
        toInt(machine, 1),
      );
      const right = makeTerm(machine, { op: "select", flag, ifZero: zero, ifOne: constantTerm(machine, weight) });
      return left === zero ? right : makeTerm(machine, { op: "add", left, right });
    }, zero);
  };
  const nature = { range: { low: BigInt(n.low), high: BigInt(n.high) }, descent: DESCENT.argument };
  return bothWays(machine, nature, term, () => applyExact(machine, "exactOfInteger", n));
}
