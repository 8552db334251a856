import { bitLength, centred, twoTo } from "../../common/integers.js";
import { range } from "../../ir/at.js";
import { powerOfTwo } from "../../ir/target.js";
import type { LimbBounds } from "../plan.js";

/** How many entries a kernel works on at once. Each limb of a group is one 128-bit vector of 32-bit lanes. */
export const LANES = 4;
export const LIMB_BYTES: number = 4 * LANES;

/** The first vector of memory takes stores that nothing reads. The constants follow it. */
export const SINK_ADDRESS = 0;

/** A modulus below 2^31 is one limb that fills its lane. */
export const WORD_BITS = 32;

/** Lane kernels are single functions. Past this size they outgrow the instruction cache, and the module. */
export const MAX_LANE_BITS = 768;

/** Two limbs, or their difference, have to fit in a lane with room for a few additions. */
const WIDEST_LIMB = 29;
const HEADROOM_BITS = 4;
/** What carries that run side by side may add to a digit. */
const CARRY_SLACK = 64;

/** An entry of a vector is an `Element`. A butterfly leaves its results `Loose`, with no carries. */
export type LaneType = "Element" | "Loose";

/** Montgomery residues in balanced digits: what lane kernels claim about themselves, and all that their proof needs. */
export interface LaneLayout {
  readonly modulus: bigint;
  readonly limbs: number;
  readonly limbBits: number;
  readonly bounds: Readonly<Record<LaneType, LimbBounds>>;
}

/** What the top limb has above 2^this is folded back in. */
export function foldedBits(limbBits: number): number {
  return limbBits - 2;
}

function layoutOf(modulus: bigint, limbs: number, limbBits: number): LaneLayout {
  const limb = powerOfTwo(limbBits - 1) + CARRY_SLACK;
  // There is room for the fold to add twice its constant, which is at most m / 2.
  const top = powerOfTwo(foldedBits(limbBits) - 1) + Number(modulus >> BigInt((limbs - 1) * limbBits)) + CARRY_SLACK;
  return { modulus, limbs, limbBits, bounds: { Element: { limb, top }, Loose: { limb: 2 * limb, top: 2 * top } } };
}

/** The layouts worth trying, fewest limbs first. There are none for a modulus that is even or too long. */
export function laneLayouts(modulus: bigint): LaneLayout[] {
  const bits = bitLength(modulus);
  if (modulus % 2n === 0n || bits > MAX_LANE_BITS) return [];
  if (bits < WORD_BITS) {
    const word = { limb: powerOfTwo(WORD_BITS - 1) - 1, top: powerOfTwo(WORD_BITS - 1) - 1 };
    return [{ modulus, limbs: 1, limbBits: WORD_BITS, bounds: { Element: word, Loose: word } }];
  }
  const fewest = Math.ceil((bits + HEADROOM_BITS) / WIDEST_LIMB);
  return range(3).map((more) => layoutOf(modulus, fewest + more, Math.ceil((bits + HEADROOM_BITS) / (fewest + more))));
}

/** A product with the first of these takes a value into stored form, and one with the second takes it out. */
export function crossingFactors({ modulus, limbs, limbBits }: LaneLayout): [bigint, bigint] {
  return [centred(twoTo(2 * limbs * limbBits), modulus), 1n];
}
