import { centred, mod } from "../../common/integers.js";
import type { Origin, Residue } from "../program.js";
import type { Action } from "../steps.js";
import { isSmall, type Sum, spellSum, type Term } from "../sum.js";

/** A reduced residue: a leaf of the block, or the result of a step. */
export interface Value {
  readonly leaf?: Extract<Residue, { op: "constant" | "slot" | "pick" }>;
  /** The user's name for it. */
  name?: string | undefined;
}

export type ValueStep = Action<Value, Value> & { readonly origin: Origin };

export type Linear = readonly (readonly [coefficient: bigint, value: Value])[];

/** A term of a sum, with its operands. */
export interface Part {
  readonly coefficient: bigint;
  readonly left: Linear;
  readonly right?: Linear | "square" | undefined;
}

/** A sum that has not been reduced yet. */
export type Expression = readonly Part[];

export function alone(value: Value): Linear {
  return [[1n, value]];
}

export function constantValue(value: bigint): Value {
  return { leaf: { op: "constant", value } };
}

export function plain(value: Value, coefficient = 1n): Part {
  return { coefficient, left: alone(value) };
}

export function loneValue(linear: Linear): Value | undefined {
  return linear.length === 1 && linear[0]?.[0] === 1n ? linear[0][1] : undefined;
}

/** The value of which a part is a multiple, if it is one. */
export function plainValue({ left, right }: Part): Value | undefined {
  return right === undefined ? loneValue(left) : undefined;
}

/** Adds up the constants, and the multiples of each value or product. */
export function collect(parts: Expression, modulus: bigint): Expression {
  const totals = new Map<object, Part>();
  let constant = 0n;
  for (const part of parts) {
    const value = plainValue(part);
    const key = value ?? part.left;
    if (value?.leaf?.op === "constant") constant += part.coefficient * value.leaf.value;
    else totals.set(key, { ...part, coefficient: part.coefficient + (totals.get(key)?.coefficient ?? 0n) });
  }
  const collected = [...totals.values()]
    .map((part) => ({ ...part, coefficient: centred(part.coefficient, modulus) }))
    .filter(({ coefficient }) => coefficient !== 0n);
  constant = mod(constant, modulus);
  return constant === 0n && collected.length > 0 ? collected : [...collected, plain(constantValue(constant))];
}

const spellings = new Map<string, string>();

/** Few shapes turn up, and each very often. */
function spellTerm(term: Term): string {
  if (!isSmall(term.coefficient)) return spellSum([term]);
  const shape = `${term.coefficient} ${term.left} ${term.right}`;
  if (!spellings.has(shape)) spellings.set(shape, spellSum([term]));
  return spellings.get(shape) as string;
}

/** The sum and its operands, in an order that depends on the shape alone, so that as many sums as can share a kernel. */
export function arrange(expression: Expression): { sum: Sum; operands: Value[] } {
  const descending = <Item>(items: readonly Item[], key: (item: Item) => string | bigint): Item[] =>
    items.toSorted((x, y) => Number(key(x) < key(y)) - Number(key(x) > key(y)));
  const terms = expression.map(({ coefficient, left, right }) => {
    const sides = (right === undefined || right === "square" ? [left] : [left, right]).map((side) =>
      descending(side, ([weight]) => weight),
    );
    const ordered = descending(sides, (side) => `${side.length} ${side.map(([weight]) => weight)}`);
    const [first = [], second] = ordered.map((side) => side.map(([weight]) => weight));
    const term = { coefficient, left: first, right: right === "square" ? right : second };
    const key = `${Number(right !== undefined || !isSmall(coefficient))}${Number(coefficient > 0n)}${spellTerm(term)}`;
    return { term, key, operands: ordered.flat().map(([, value]) => value) };
  });
  const ordered = descending(terms, ({ key }) => key);
  return { sum: ordered.map(({ term }) => term), operands: ordered.flatMap(({ operands }) => operands) };
}
