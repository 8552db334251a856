import { bitLength, centred, mod, withCommas } from "../../../common/integers.js";
import type { Int, Term, TermOperation } from "../graph.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import { makeInt, operate, toInt } from "./integers.js";
import { FLAG } from "./intervals.js";
import { canonical, isNonNegative, isReduced, negated, product, type Range, sum, union } from "./ranges.js";
import type { Residue } from "./value.js";

export function makeResidue(machine: Machine, operation: TermOperation, range: Range): Residue {
  const node: Term = { kind: "term", site: machine.now.site, ...operation };
  return { kind: "residue", node: operation.op === "input" ? node : machine.emit(node), range };
}

export function toResidue(machine: Machine, exact: bigint | Residue): Residue {
  if (typeof exact !== "bigint") return exact;
  const value = mod(exact, machine.modulus);
  const key = value.toString(16);
  const node = machine.constants.get(key) ?? { kind: "term", op: "constant", value, site: machine.now.site };
  machine.constants.set(key, node);
  machine.spend(key.length / 64);
  return { kind: "residue", node, range: { low: exact, high: exact } };
}

/** Only a large constant: a small one has too many meanings to be called by one name. */
export function nameConstant(machine: Machine, value: bigint, name: string): void {
  if (bitLength(centred(value, machine.modulus)) > 32) toResidue(machine, value).node.name ??= name;
}

function isZeroConstant({ node }: Residue): boolean {
  return node.op === "constant" && node.value === 0n;
}

/** Adding a multiple of the modulus changes only the range. */
export function add(machine: Machine, a: Residue, b: Residue): Residue {
  const range = sum(a.range, b.range);
  if (isZeroConstant(a) || isZeroConstant(b)) return { ...(isZeroConstant(a) ? b : a), range };
  return makeResidue(machine, { op: "add", left: a.node, right: b.node }, range);
}

export function subtract(machine: Machine, a: Residue, b: Residue): Residue {
  const range = sum(a.range, negated(b.range));
  return isZeroConstant(b) ? { ...a, range } : makeResidue(machine, { op: "sub", left: a.node, right: b.node }, range);
}

export function multiply(machine: Machine, a: Residue, b: Residue): Residue {
  return makeResidue(machine, { op: "mul", left: a.node, right: b.node }, product(a.range, b.range));
}

export function negate(machine: Machine, a: Residue): Residue {
  return makeResidue(machine, { op: "neg", operand: a.node }, negated(a.range));
}

export function invert(machine: Machine, a: Residue): Residue {
  return makeResidue(machine, { op: "inv", operand: a.node }, canonical(machine.modulus));
}

/** The exponent is not negative. */
export function power(machine: Machine, a: Residue, exponent: bigint): bigint | Residue {
  if (exponent < 2n) return exponent === 0n ? 1n : a;
  if (bitLength(exponent) > LIMITS.exponentBits) {
    machine.refuse(`the exponent has more than ${withCommas(LIMITS.exponentBits)} bits.`, "Use a smaller one.");
  }
  const range = exponent % 2n === 0n || isNonNegative(a.range) ? { low: 0n } : {};
  return makeResidue(machine, { op: "pow", operand: a.node, exponent }, range);
}

export function selectResidue(machine: Machine, flag: Int, ifZero: Residue, ifOne: Residue): Residue {
  const range = union(ifZero.range, ifOne.range);
  return makeResidue(machine, { op: "select", flag, ifZero: ifZero.node, ifOne: ifOne.node }, range);
}

/** Two integers that differ by less than the modulus are equal exactly when their residues are. */
export function areEqual(machine: Machine, a: Residue, b: Residue): Int {
  const difference = isZeroConstant(a) ? subtract(machine, b, a) : subtract(machine, a, b);
  if (!isReduced(difference.range, machine.modulus)) {
    machine.refuse(
      "these bigints can be congruent modulo P without being equal (`%` keeps the sign), so comparing them has no meaning modulo P.",
      'Write (a - b) % P === 0n, or mod(a, P) === mod(b, P) with mod from "limbsmith/formula".',
    );
  }
  return makeInt(machine, { op: "isZero", operand: difference.node }, FLAG);
}

/** `BigInt(n)`, bit by bit and without a branch. */
export function fromInteger(machine: Machine, n: Int): Residue {
  const zero = toResidue(machine, 0n);
  const bits = 32 - Math.clz32(Math.max(n.high, ~n.low, 0));
  const weights = Array.from({ length: bits }, (_, bit) => 1n << BigInt(bit));
  if (n.low < 0) weights.push(-(1n << BigInt(bits)));
  const total = weights.reduce((partial, weight, bit) => {
    const flag = operate(
      machine,
      "&",
      bit === 0 ? n : operate(machine, ">>", n, toInt(machine, bit)),
      toInt(machine, 1),
    );
    return add(machine, partial, selectResidue(machine, flag, zero, toResidue(machine, weight)));
  }, zero);
  return { ...total, range: { low: BigInt(n.low), high: BigInt(n.high) } };
}
