import { powerOfTwo } from "../ir/target.js";
import { type Layout, spreadBounds } from "./plan.js";

/**
 * How many batches of `limbBits` divsteps an inversion runs. Started with δ = 1/2 on 0 ≤ g ≤ f ≤ 2^bits, n divsteps
 * reach g = 0 whenever 4096·n ≥ 9437·bits + 1. docs/algorithms.md cites the machine-checked proof.
 */
export function divstepRounds({ bits, limbBits }: Pick<Layout, "bits" | "limbBits">): number {
  return Math.ceil((9437 * bits + 1) / 4096 / limbBits);
}

/** Up to this size, crossing into WebAssembly and back costs about as much as inverting there saves. */
const WASM_INVERSION_BITS = 320;

/** The top limb of a coefficient of the inverse, if no round reduces it. Each adds m / 2, or m with unsigned digits. */
function grownTopLimb(layout: Layout): number {
  const { limbs, limbBits, bits, target } = layout;
  const multiples = divstepRounds(layout) / (target.carry === "round" ? 2 : 1) + 1;
  return Math.ceil(multiples * powerOfTwo(bits - (limbs - 1) * limbBits)) + 1;
}

/** Whether the coefficients of the inverse would grow past what is exact, unless each round reduces them. */
export function reducesEachRound(layout: Layout): boolean {
  return grownTopLimb(layout) * powerOfTwo(layout.limbBits + 1) > 0.9 * powerOfTwo(layout.target.exactBits);
}

/** Whether a set of kernels has divsteps. For WebAssembly this rule is part of module format 1. */
export function hasDivsteps(layout: Layout): boolean {
  if (layout.modulus !== undefined && layout.modulus % 2n === 0n) return false;
  return layout.target.name === "double" || (layout.bits > WASM_INVERSION_BITS && !reducesEachRound(layout));
}

/**
 * What the divstep kernels may be given. Each row of a matrix has |u| + |v| ≤ b, so a round never enlarges f or g,
 * and enlarges the coefficients of the inverse by at most m. That is no more than a sum adds, so the fold that keeps a
 * sum within bounds keeps them there too.
 */
export function divstepBounds(layout: Layout): { operand: number[]; matrix: number[] } {
  const { limbs, limbBits, bounds } = layout;
  const top = reducesEachRound(layout) ? bounds.Element.top : grownTopLimb(layout);
  return {
    operand: spreadBounds({ limb: bounds.Element.limb, top }, limbs),
    matrix: new Array(4).fill(powerOfTwo(limbBits)),
  };
}

/** What `canonical` may be given. In WebAssembly it also finishes an inversion. */
export function canonicalBounds(layout: Layout): number[] {
  const { limb, top } = layout.bounds.Element;
  const finishesInversion = layout.target.name === "int64" && hasDivsteps(layout);
  return spreadBounds({ limb, top: finishesInversion ? Math.max(top, grownTopLimb(layout)) : top }, layout.limbs);
}
