import { balancedDigits, centred, mod } from "../../common/integers.js";
import type { Factor } from "../../formula/sum.js";
import { at, range } from "../../ir/at.js";
import { digitBound, powerOfTwo } from "../../ir/target.js";
import { Value } from "../../ir/value.js";
import { fixedConstant } from "../../layout/constants.js";
import type { Plan } from "../../layout/plan.js";
import { carry, carryOnce } from "../carry.js";
import type { Kernel, ScratchName } from "../kernel.js";
import { addProduct, emptyColumns, product, square } from "../product.js";
import type { Row } from "../row.js";

/** A factor of a sum with its operands. */
export interface Operands {
  readonly weights: Factor;
  readonly rows: readonly Row[];
}

const LEFT: ScratchName = { array: "LEFT_FACTOR", prefix: "left" };
const RIGHT: ScratchName = { array: "RIGHT_FACTOR", prefix: "right" };

/** Adds scale·Σ weight·row to the columns, with no carries. */
export function addMultiples(kernel: Kernel, columns: Row, { weights, rows }: Operands, scale: bigint): void {
  rows.forEach((row, index) => {
    const weight = Number(scale * at(weights, index));
    for (const [from, to] of kernel.blocks(row.length, 2)) {
      const name = `${weight < 0 ? "subtract" : "add"}${to - from}Times${Math.abs(weight)}`;
      kernel.tile(name, `t += ${weight}·x.`, { t: columns.slice(from, to), x: row.slice(from, to) }, ({ t, x }) => {
        for (const i of x.indices()) t.add(i, x.get(i).times(Value.of(weight)));
      });
    }
  });
}

/** The limbs of scale·factor: the operand itself where that will do, and otherwise scratch. */
function limbsOf(kernel: Kernel, factor: Operands, scale: bigint, name: ScratchName): Row {
  if (factor.weights.length === 1 && scale * at(factor.weights, 0) === 1n) return at(factor.rows, 0);
  const limbs = kernel.scratch(name, kernel.plan.limbs);
  addMultiples(kernel, limbs, factor, scale);
  // V8 would keep all the operands' limbs on the stack, and add them up only when the first product needs them.
  if (kernel.plan.target.name === "int64" && kernel.plan.tile === undefined && factor.weights.length > 1)
    for (const i of limbs.indices()) kernel.pinOrder(limbs.get(i));
  return limbs;
}

/**
 * How large a column may grow, and still take what the reduction adds to it.
 * @param rows what Montgomery's reduction multiplies the low digits by, if it takes them all at once
 */
export function roomOf(plan: Plan, rows?: readonly (readonly number[])[]): number {
  const { reductions, target, limbBits, limbs } = plan;
  const limit = powerOfTwo(target.exactBits);
  if (reductions.includes("solinas")) return 0.9 * limit;
  const name = reductions.includes("montgomery") ? "inverseRadix" : "minusDivisor";
  const columns = rows
    ? range(limbs).map((j) => rows.map((row) => at(row, j)))
    : [fixedConstant(plan, plan.modulus as bigint, name).digits];
  const weights = columns.map((digits) => digits.reduce((sum, digit) => sum + Math.abs(digit), powerOfTwo(limbBits)));
  return 0.99 * limit - digitBound(target, limbBits) * Math.max(...weights);
}

/** The largest column of a product of limbs with these bounds. */
export function peakOf(xs: readonly number[], ys: readonly number[]): number {
  const column = (k: number): number => xs.reduce((sum, bound, i) => sum + bound * (ys[k - i] ?? 0), 0);
  return Math.max(...range(xs.length + ys.length).map(column));
}

function makeRoom(kernel: Kernel, columns: Row, peak: number): void {
  if (columns.largestBound() + peak <= roomOf(kernel.plan)) return;
  kernel.landmark("Carry, to make room for more products");
  carryOnce(kernel, columns.slice(0, columns.trimmed().length + 1));
}

/** Adds k·x², with each product off the diagonal taken once. */
function addScaledSquare(columns: Row, x: Row, k: number): void {
  for (const i of x.indices()) {
    const once = x.get(i).times(Value.of(k));
    const twice = once.plus(once).named(x.nameOf(i, "Twice"));
    columns.add(2 * i, once.times(x.get(i)));
    for (let j = i + 1; j < x.length; j++) columns.add(i + j, twice.times(x.get(j)));
  }
}

interface Product<Side = Operands> {
  readonly coefficient: bigint;
  readonly left: Side;
  readonly right: Side;
}

/** The same product with the weight of a lone operand in the coefficient, so that 2·a·b and (2·a)·b have one code. */
export function gathered<Side extends { readonly weights: Factor }>({
  coefficient,
  left,
  right,
}: Product<Side>): Product<Side> {
  const weight = ({ weights }: Side): bigint => (weights.length === 1 ? at(weights, 0) : 1n);
  const bare = (factor: Side): Side => (factor.weights.length === 1 ? { ...factor, weights: [1n] } : factor);
  const first = bare(left);
  return {
    coefficient: coefficient * weight(left) * weight(right),
    left: first,
    right: left === right ? first : bare(right),
  };
}

/** Adds coefficient·left·right to the columns, or starts them with it. It carries only what would otherwise overflow. */
export function addTerm(kernel: Kernel, columns: Row | undefined, term: Product): Row {
  const { coefficient, left, right } = gathered(term);
  const first = columns === undefined && coefficient === 1n;
  const squaring = left === right && (first || kernel.plan.tile === undefined);
  const x = limbsOf(kernel, left, 1n, LEFT);
  const y = squaring ? x : limbsOf(kernel, right, coefficient, RIGHT);
  const peak = (): number => peakOf(x.bounds(), y.bounds()) * (squaring ? Math.abs(Number(coefficient)) : 1);
  for (const factor of [x, y].sort((p, q) => q.largestBound() - p.largestBound())) {
    if (peak() > roomOf(kernel.plan)) carry(kernel, factor);
  }
  if (!columns && !squaring) return product(kernel, x, y);
  if (first) return square(kernel, x);
  const sum = columns ?? emptyColumns(kernel, 2 * x.length);
  makeRoom(kernel, sum, peak());
  if (squaring) addScaledSquare(sum, x, Number(coefficient));
  else addProduct(kernel, sum, x, y);
  return sum;
}

/**
 * Adds a value ≡ constant·factor that is only one digit longer than m: limb i is multiplied by constant·bⁱ mod m, so
 * there are no high columns to reduce.
 */
export function addPrepared(kernel: Kernel, columns: Row, factor: Operands, constant: bigint, m: bigint): void {
  const { limbs, limbBits, target } = kernel.plan;
  const x = limbsOf(kernel, factor, 1n, LEFT);
  // With no signs to tell them apart, the kernels of WebAssembly differ in their digits alone, and compress well.
  const digitsOf = (value: bigint): number[] =>
    target.carry === "round"
      ? balancedDigits(centred(value, m), limbBits, limbs)
      : range(limbs).map((k) => Number(BigInt.asUintN(limbBits, mod(value, m) >> BigInt(k * limbBits))));
  const rows = x.indices().map((i) => digitsOf(constant << BigInt(i * limbBits)));
  const column = (k: number): number => rows.reduce((sum, row, i) => sum + Math.abs(at(row, k)) * x.bound(i), 0);
  makeRoom(kernel, columns, Math.max(...range(limbs).map(column)));
  for (const k of range(limbs)) {
    for (const [i, row] of rows.entries()) columns.add(k, x.get(i).times(Value.of(at(row, k))));
  }
}
