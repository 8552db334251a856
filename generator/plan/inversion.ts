import { powerOfTwo } from "../ir/target.js";
import { type Layout, spreadBounds } from "./plan.js";

/**
 * How many batches of `limbBits` divsteps an inversion runs. Started with δ = 1/2 on 0 ≤ g ≤ f ≤ 2^bits, n divsteps
 * reach g = 0 whenever 4096·n ≥ 9437·bits + 1. docs/algorithms.md cites the machine-checked proof.
 */
export function divstepRounds({ bits, limbBits }: Layout): number {
  return Math.ceil((9437 * bits + 1) / 4096 / limbBits);
}

/**
 * What the divstep kernels may be given. Each row of a matrix has |u| + |v| ≤ b, so a round never enlarges f or g,
 * and enlarges the coefficients of the inverse by at most m / 2.
 */
export function divstepBounds(layout: Layout): { operand: number[]; matrix: number[] } {
  const { limbs, limbBits, bits, bounds } = layout;
  const top = Math.ceil((divstepRounds(layout) / 2 + 1) * powerOfTwo(bits - (limbs - 1) * limbBits)) + 1;
  return {
    operand: spreadBounds({ limb: bounds.Element.limb, top }, limbs),
    matrix: new Array(4).fill(powerOfTwo(limbBits)),
  };
}
