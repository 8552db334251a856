import { bitLength } from "../common/integers.js";
import { range } from "../ir/at.js";
import { digitBound, powerOfTwo, type Target } from "../ir/target.js";
import { MONTGOMERY_SPARE_BITS } from "../layout/constants.js";
import type { Bounds, Plan } from "../layout/plan.js";
import { MAX_MODULUS_BITS, type Reduction } from "../spec/spec.js";
import { solinasForm } from "./solinas-form.js";

export const MIN_LIMB_BITS = 8;

/** A limb-count module holds moduli this many bits short of R, so that any of them closes the bounds. */
const CONTEXT_HEADROOM_BITS = MONTGOMERY_SPARE_BITS + 1;

/** Per target: the widest limb, and the most limbs that one function handles faster than tiles do. */
const SHAPES = {
  double: { widest: 26, singleFunctionLimbs: 23 },
  int64: { widest: 30, singleFunctionLimbs: 20 },
} as const;

/** Blocks of about nine limbs stay in registers. */
const TILE_SIDES: readonly number[] = [9, 8, 10, 7];

/** The widths worth trying on a target, widest first. */
export function limbWidths(target: Target): number[] {
  const { widest } = SHAPES[target.name];
  return range(widest - MIN_LIMB_BITS + 1).map((step) => widest - step);
}

/**
 * The side that leaves the smallest ragged edge. An edge needs tiles of its own, and the code has to stay small enough
 * for the processor's instruction cache. With many limbs the edge hardly matters, and the side does.
 */
function tileSide(target: Target, limbs: number): number | undefined {
  if (limbs <= SHAPES[target.name].singleFunctionLimbs) return undefined;
  const cost = (side: number): number => (120 * (limbs % side)) / limbs + Math.abs(side - 9);
  return TILE_SIDES.reduce((best, side) => (cost(side) < cost(best) ? side : best));
}

/** The bounds that a plan sets out to prove. The slack lets carries run side by side instead of in one chain. */
function proposeBounds(target: Target, limbBits: number, topBits: number): Bounds {
  const radix = powerOfTwo(limbBits);
  const digit = digitBound(target, limbBits);
  const limb = digit + Math.max(4, digit / 64);
  const top = powerOfTwo(topBits) + Math.max(3, powerOfTwo(topBits - 4));
  return { Element: { limb, top }, Loose: { limb: 2 * limb, top: 2 * top }, Wide: { limb, top: 1.25 * radix } };
}

function completed(plan: Omit<Plan, "bounds" | "tile">): Plan {
  const { target, limbBits, limbs, foldBits } = plan;
  const bounds = proposeBounds(target, limbBits, foldBits - limbBits * (limbs - 1));
  return { ...plan, bounds, tile: tileSide(target, limbs) };
}

/** False when the widest column of a product alone is too large, which spares the proof a hopeless plan. */
export function productCanBeExact({ target, limbs, bounds }: Plan): boolean {
  const { limb } = target.name === "double" ? bounds.Loose : bounds.Element;
  return (limbs - 2) * limb * limb < powerOfTwo(target.exactBits);
}

/** The plans worth proving for one modulus, reduction and limb width. */
export function fixedPlans(target: Target, modulus: bigint, reduction: Reduction, limbBits: number): Plan[] {
  const bits = bitLength(modulus);
  const common = { target, modulus, bits, limbBits, reductions: [reduction], textbookSteps: 0 };
  if (reduction === "montgomery") {
    const plan = (limbs: number, textbookSteps: number): Plan =>
      completed({ ...common, limbs, textbookSteps, foldBits: limbs * limbBits - MONTGOMERY_SPARE_BITS });
    const tight = Math.ceil((bits + MONTGOMERY_SPARE_BITS) / limbBits);
    const roomy = contextLimbs(bits, limbBits);
    // When m is close to R, a second textbook step may shrink the result enough to save a limb.
    return tight < roomy ? [plan(tight, 1), plan(tight, Math.min(2, tight)), plan(roomy, 1)] : [plan(roomy, 1)];
  }
  const form = solinasForm(modulus);
  if (reduction === "solinas" && !form) return [];
  const folds = reduction === "solinas" && form ? [form.k, bits + 2] : [bits + 1, bits + 2];
  return folds.map((fold) => {
    const limbs = Math.ceil(Math.max(fold, bits) / limbBits);
    return completed({ ...common, limbs, foldBits: Math.max(fold, (limbs - 1) * limbBits + 5) });
  });
}

/** The fewest limbs of this width that hold every modulus of `bits` bits. */
export function contextLimbs(bits: number, limbBits: number): number {
  return Math.ceil((bits + CONTEXT_HEADROOM_BITS) / limbBits);
}

/** The plan of a limb-count module that holds `bits` bits, or as many as it can. */
export function contextPlan(target: Target, limbs: number, limbBits: number, bits?: number): Plan {
  return completed({
    target,
    modulus: undefined,
    bits: bits ?? Math.min(limbs * limbBits - CONTEXT_HEADROOM_BITS, MAX_MODULUS_BITS),
    limbBits,
    limbs,
    reductions: ["montgomery", "barrett"],
    foldBits: limbs * limbBits - MONTGOMERY_SPARE_BITS,
    textbookSteps: 1,
  });
}
