import { powerOfTwo } from "../ir/target.js";
import { contextTable, MONTGOMERY_SPARE_BITS } from "../layout/constants.js";
import { byteCount, hasBigEndianKernels } from "../layout/conversions.js";
import { sumTerms } from "../layout/dot-bounds.js";
import { divstepRounds } from "../layout/inversion.js";
import type { Layout, Plan } from "../layout/plan.js";
import type { TemplateData } from "./templates.js";

/** The figures that the helpers of the conversions and a context's table quote. The reader has these too. */
export function helperData(layout: Layout): TemplateData {
  return {
    ...layout,
    bytes: byteCount(layout),
    // One byte more, which stays zero, lets the bytes be read two at a time.
    bufferBytes: 8 * Math.ceil((byteCount(layout) + 1) / 8),
    words: Math.ceil(byteCount(layout) / 8),
    radix: powerOfTwo(layout.limbBits),
    foldSpareBits: MONTGOMERY_SPARE_BITS,
    table: layout.modulus === undefined ? contextTable(layout) : [],
  };
}

/** The figures of a plan that templates quote. */
export function layoutData(plan: Plan): TemplateData {
  const { limbs, limbBits, bits, modulus } = plan;
  return {
    ...helperData(plan),
    reduction: plan.reductions.join(", "),
    modulusHex: modulus === undefined ? undefined : `0x${modulus.toString(16)}`,
    wideLimbs: 2 * limbs,
    bigEndianKernels: hasBigEndianKernels(plan),
    rBits: limbs * limbBits,
    spareBits: limbs * limbBits - bits,
    hasSpareLimb: limbs > Math.ceil(bits / limbBits),
    divstepRounds: divstepRounds(plan),
    sumTerms: sumTerms(plan),
  };
}
