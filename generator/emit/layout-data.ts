import { powerOfTwo } from "../ir/target.js";
import { contextTable } from "../plan/constants.js";
import { byteCount, hasBigEndianKernels } from "../plan/conversions.js";
import { divstepRounds } from "../plan/inversion.js";
import type { Plan } from "../plan/plan.js";
import type { TemplateData } from "./templates.js";

/** The figures of a plan that templates quote. */
export function layoutData(plan: Plan): TemplateData {
  const { limbs, limbBits, bits, modulus } = plan;
  return {
    ...plan,
    reduction: plan.reductions.join(", "),
    modulusHex: modulus === undefined ? undefined : `0x${modulus.toString(16)}`,
    wideLimbs: 2 * limbs,
    bytes: byteCount(plan),
    bufferBytes: 8 * Math.ceil((byteCount(plan) + 1) / 8),
    words: Math.ceil(byteCount(plan) / 8),
    bigEndianKernels: hasBigEndianKernels(plan),
    radix: powerOfTwo(limbBits),
    rBits: limbs * limbBits,
    spareBits: limbs * limbBits - bits,
    hasSpareLimb: limbs > Math.ceil(bits / limbBits),
    divstepRounds: divstepRounds(plan),
    table: modulus === undefined ? contextTable(plan) : [],
  };
}
