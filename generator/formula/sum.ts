import { magnitude } from "../common/integers.js";

/** k₀·x₀ + k₁·x₁ + …, by its coefficients. They are small, and each takes the next operand. */
export type Factor = readonly bigint[];

/** `coefficient` times one factor, times two, or times the square of one. */
export interface Term {
  /** Small, unless the term has one factor. A large coefficient is a prepared constant. */
  readonly coefficient: bigint;
  readonly left: Factor;
  readonly right?: Factor | "square" | undefined;
}

/**
 * What one kernel of a formula computes, with one reduction. No operand is used twice, so that sums of one shape share a
 * kernel: the operands are those of the first term's left factor, then of its right one, then of the next term.
 */
export type Sum = readonly Term[];

/** The largest coefficient that multiplies limbs as it is. */
export const SMALL_COEFFICIENT: bigint = 1n << 20n;

export const COPY: Sum = [{ coefficient: 1n, left: [1n] }];
export const SQUARE: Sum = [{ coefficient: 1n, left: [1n], right: "square" }];

/** The most operands that one sum may have. Each is a parameter of its kernel. */
export const MAX_OPERANDS = 64;

export function isSmall(coefficient: bigint): boolean {
  return coefficient <= SMALL_COEFFICIENT && coefficient >= -SMALL_COEFFICIENT;
}

export function factorsOf({ left, right }: Term): Factor[] {
  return right === undefined || right === "square" ? [left] : [left, right];
}

export function operandCount(sum: Sum): number {
  return sum.reduce(
    (count, { left, right }) => count + left.length + (typeof right === "object" ? right.length : 0),
    0,
  );
}

/** a to h, then aa, ab and so on. */
export function operandName(index: number): string {
  return `${index < 8 ? "" : operandName((index >> 3) - 1)}${"abcdefgh".charAt(index & 7)}`;
}

/** The terms with each factor replaced by what `combine` makes of its coefficients and operands. A square has it twice. */
export function bindOperands<Operand, Bound>(
  sum: Sum,
  operands: readonly Operand[],
  combine: (factor: Factor, operands: readonly Operand[]) => Bound,
): { coefficient: bigint; left: Bound; right: Bound | undefined }[] {
  let next = 0;
  const bind = (factor: Factor): Bound => {
    next += factor.length;
    return combine(factor, operands.slice(next - factor.length, next));
  };
  return sum.map(({ coefficient, left, right }) => {
    const first = bind(left);
    return { coefficient, left: first, right: right === "square" ? first : right && bind(right) };
  });
}

function spellSigned(parts: readonly (readonly [bigint, string])[]): string {
  const spelt = parts.map(([coefficient, text]) => {
    const size = magnitude(coefficient);
    const scale = size === 1n ? "" : isSmall(size) ? `${size}·` : `0x${size.toString(16)}·`;
    return `${coefficient < 0n ? "−" : "+"} ${scale}${text}`;
  });
  return spelt.join(" ").replace(/^\+ /, "").replace(/^− /, "−");
}

/** Such as `3·(a − b)·c + d²`. Two sums are the same exactly when they are spelt the same. */
export function spellSum(sum: Sum, name?: (index: number) => string): string {
  if (name) return spellWith(sum, name);
  if (!spellings.has(sum)) spellings.set(sum, spellWith(sum, operandName));
  return spellings.get(sum) as string;
}

const spellings = new WeakMap<Sum, string>();

function spellWith(sum: Sum, name: (index: number) => string): string {
  const names = Array.from({ length: operandCount(sum) }, (_, index) => name(index));
  const terms = bindOperands(sum, names, (factor, operands) => {
    const text = spellSigned(factor.map((coefficient, index) => [coefficient, operands[index] ?? ""]));
    return { text: factor.length === 1 && factor[0] === 1n ? text : `(${text})` };
  });
  return spellSigned(
    terms.map(({ coefficient, left, right }) => [
      coefficient,
      `${left.text}${right === left ? "²" : right ? `·${right.text}` : ""}`,
    ]),
  );
}

/** The sums that every module has a kernel for, by the kernel's name. */
export const RING_SUMS: Readonly<Record<string, Sum>> = {
  mul: [{ coefficient: 1n, left: [1n], right: [1n] }],
  sqr: SQUARE,
  add: [...COPY, ...COPY],
  sub: [...COPY, { coefficient: -1n, left: [1n] }],
  neg: [{ coefficient: -1n, left: [1n] }],
  copy: COPY,
};

/** The spelling under which a WebAssembly binary exports a sum's kernel. */
export function asciiSpelling(sum: Sum): string {
  return spellSum(sum).replaceAll("·", "*").replaceAll("−", "-").replaceAll("²", "^2").replaceAll(" ", "");
}
