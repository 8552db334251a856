import { range } from "../ir/at.js";
import type { Target } from "../ir/target.js";
import type { Reduction } from "../spec/spec.js";

/** The largest magnitude of each limb of a type: `top` for the last, `limb` for the others. */
export interface LimbBounds {
  readonly limb: number;
  readonly top: number;
}

export interface Bounds {
  readonly Element: LimbBounds;
  readonly Loose: LimbBounds;
  readonly Wide: LimbBounds;
}

/** What a set of kernels claims about itself, and all that the proof needs to know. */
export interface Layout {
  readonly target: Target;
  readonly limbBits: number;
  readonly limbs: number;
  /** Undefined when the modulus comes at run time. */
  readonly modulus: bigint | undefined;
  /** The modulus is below 2^bits. */
  readonly bits: number;
  readonly bounds: Bounds;
}

/** Everything that decides the code of a set of kernels. */
export interface Plan extends Layout {
  /** One for a fixed modulus; Montgomery and Barrett for a run-time one. */
  readonly reductions: readonly Reduction[];
  /** Elements stay below about 2^foldBits: what a sum has above that is folded back in. */
  readonly foldBits: number;
  /** How many of Montgomery's steps are the textbook step with m′. The others multiply by b⁻¹ mod m. */
  readonly textbookSteps: number;
  /** The side of a tile, or undefined when each kernel is a single function. */
  readonly tile: number | undefined;
}

/** The largest |k| that the `mulSmall` kernel takes. */
export const MAX_SMALL = 1 << 26;

export function limbCount({ limbs }: Layout, type: keyof Bounds): number {
  return type === "Wide" ? 2 * limbs : limbs;
}

export function spreadBounds({ limb, top }: LimbBounds, count: number): number[] {
  return range(count).map((index) => (index === count - 1 ? top : limb));
}

/** The bound of each limb of a value of `type`. */
export function boundsOf(layout: Layout, type: keyof Bounds): number[] {
  return spreadBounds(layout.bounds[type], limbCount(layout, type));
}
