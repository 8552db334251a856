import { powerOfTwo } from "../ir/target.js";
import { type Layout, spreadBounds } from "./plan.js";

/**
 * How many batches of `limbBits` divsteps an inversion runs. Started with δ = 1/2 on 0 ≤ g ≤ f ≤ 2^bits, n divsteps
 * reach g = 0 whenever 4096·n ≥ 9437·bits + 1. docs/algorithms.md cites the machine-checked proof.
 */
export function divstepRounds({ bits, limbBits }: Layout): number {
  return Math.ceil((9437 * bits + 1) / 4096 / limbBits);
}

function grownTopLimb(layout: Layout): number {
  const { limbs, limbBits, bits } = layout;
  return Math.ceil((divstepRounds(layout) / 2 + 1) * powerOfTwo(bits - (limbs - 1) * limbBits)) + 1;
}

/** Whether the coefficients of the inverse would outgrow a double unless each round reduces them. */
export function reducesEachRound(layout: Layout): boolean {
  return grownTopLimb(layout) * powerOfTwo(layout.limbBits + 1) > 0.9 * powerOfTwo(layout.target.exactBits);
}

/**
 * What the divstep kernels may be given. Each row of a matrix has |u| + |v| ≤ b, so a round never enlarges f or g,
 * and enlarges the coefficients of the inverse by at most m / 2. That is less than a sum adds, so the fold that keeps a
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
