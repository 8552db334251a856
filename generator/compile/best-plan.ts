import { OptionError } from "../common/errors.js";
import { withCommas } from "../common/integers.js";
import { countOperations, type OperationCounts, totalOperations } from "../ir/count.js";
import { DOUBLE, type Target } from "../ir/target.js";
import { buildProgram } from "../kernels/index.js";
import { kernelEntries } from "../layout/kernel-names.js";
import type { Plan } from "../layout/plan.js";
import {
  contextLimbs,
  contextPlan,
  fixedPlans,
  limbWidths,
  MIN_LIMB_BITS,
  productCanBeExact,
} from "../plan/candidates.js";
import { MAX_SPARSE_TERMS, solinasForm } from "../plan/solinas-form.js";
import { admitKernel } from "../proof/admission.js";
import { proveBoundsAdmitInputs } from "../proof/closure.js";
import type { ProvedProgram } from "../proof/prove.js";
import { Violation } from "../proof/violation.js";
import { type FixedSpec, MAX_MODULUS_BITS, type Reduction, type SizedSpec, type Spec } from "../spec/spec.js";

export type Progress = (step: string) => void;

/** The proof takes memory in proportion to the square of this. Only needlessly narrow limbs come to more. */
const MAX_PROVABLE_LIMBS = 1024;

/** A plan that was considered, with the cost of its `mul`. */
export interface Candidate {
  readonly plan: Plan;
  readonly counts: OperationCounts;
  /** Why the proof turned it down, if it was tried and failed. */
  rejection?: string;
}

export interface Choice extends ProvedProgram {
  /** All the plans that were considered, cheapest first. */
  readonly candidates: readonly Candidate[];
}

/** The plans whose limb count is near the smallest. More limbs than that never win. */
export function shortlist(plans: readonly Plan[]): Plan[] {
  const hopeful = plans.filter((plan) => plan.limbs <= MAX_PROVABLE_LIMBS && productCanBeExact(plan));
  const fewest = Math.min(...hopeful.map(({ limbs }) => limbs));
  return hopeful.filter(({ limbs }) => limbs <= 1.12 * fewest + 1);
}

function reductionsFor(modulus: bigint, requested: FixedSpec["reduction"]): Reduction[] {
  if (requested !== "auto") return [requested];
  return modulus % 2n === 0n ? ["barrett"] : ["montgomery", "solinas"];
}

export function plansFor(spec: Spec, target: Target, widths: readonly number[]): Plan[] {
  if (spec.kind === "fixed") {
    return reductionsFor(spec.modulus, spec.reduction).flatMap((reduction) =>
      shortlist(widths.flatMap((width) => fixedPlans(target, spec.modulus, reduction, width))),
    );
  }
  const limbs = (width: number): number => spec.limbs ?? contextLimbs(spec.bits ?? 0, width);
  return shortlist(widths.map((width) => contextPlan(target, limbs(width), width)));
}

function costed(plan: Plan): Candidate {
  const entry = kernelEntries(plan).find(({ operation }) => operation === "mul");
  return { plan, counts: countOperations(buildProgram(plan, ["mul"]), entry?.routine ?? "") };
}

/** Montgomery has to win by a margin, since it pays a further multiplication for each conversion. */
function rank({ plan, counts }: Candidate): number {
  return totalOperations(counts) * (plan.reductions.includes("montgomery") ? 1.02 : 1);
}

/** Takes the cheapest plan whose kernels can all be proved. Of equally cheap plans the earlier one wins. */
export function firstProved(plans: readonly Plan[], progress: Progress, ranked = true): Choice | undefined {
  const candidates = plans.map(costed);
  if (ranked) candidates.sort((x, y) => rank(x) - rank(y));
  for (const candidate of candidates) {
    const { plan } = candidate;
    const peaks = new Map<string, number>();
    let routine = "bounds";
    try {
      proveBoundsAdmitInputs(plan);
      const program = buildProgram(plan);
      for (const entry of kernelEntries(plan)) {
        routine = entry.routine;
        progress(`planning ${plan.limbs} limbs of ${plan.limbBits} bits: ${routine}`);
        peaks.set(routine, admitKernel(program, plan, entry));
      }
      return { plan, program, peaks, candidates };
    } catch (error) {
      if (!(error instanceof Violation)) throw error;
      candidate.rejection = `${routine}: ${error.property}: ${error.message}`;
    }
  }
  return undefined;
}

/** A limb-count module takes the widest limbs that can be proved, since they hold the most. */
function chooseAmong(spec: Spec, widths: readonly number[], progress: Progress): Choice | undefined {
  return firstProved(plansFor(spec, DOUBLE, widths), progress, spec.kind === "fixed");
}

function refuseTooManyLimbs({ limbs, limbBits }: SizedSpec): void {
  if (limbs === undefined) return;
  const widest = limbWidths(DOUBLE).find((w) => productCanBeExact(contextPlan(DOUBLE, limbs, w))) ?? MIN_LIMB_BITS;
  const width = Math.min(limbBits ?? widest, widest);
  if (limbs <= contextLimbs(MAX_MODULUS_BITS, width)) return;
  throw new OptionError(
    "limbs",
    `${limbs} limbs of ${width} bits are past the limit of ${withCommas(MAX_MODULUS_BITS)} bits.`,
    `Use --bits ${MAX_MODULUS_BITS}, or fewer limbs.`,
  );
}

function unprovableWidth(limbBits: number, widest: number): OptionError {
  const problem = `Limbs of ${limbBits} bits are too ${limbBits > widest ? "wide" : "narrow"}: they cannot be proved correct`;
  const advice = limbBits > widest ? `The widest that can is ${widest}: use` : "Use wider limbs, such as";
  return new OptionError(
    "limbBits",
    limbBits < MIN_LIMB_BITS
      ? `${problem}, as carries need at least ${MIN_LIMB_BITS} bits.`
      : `${problem} at this size.`,
    `${advice} --limb-bits ${widest}, or leave --limb-bits out.`,
  );
}

/** The plan and the proved kernels of a module. A plan that fails its proof is never returned. */
export function choosePlan(spec: Spec, progress: Progress): Choice {
  if (spec.kind === "sized") refuseTooManyLimbs(spec);
  const solinas = spec.kind === "fixed" && spec.reduction === "solinas";
  if (solinas && !solinasForm(spec.modulus)) {
    throw new OptionError(
      "reduction",
      `Solinas reduction needs a modulus 2^k ± c, with c half as long or a sum of at most ${MAX_SPARSE_TERMS} terms ±2^i, and this is none.`,
      "Leave --reduction out.",
    );
  }
  const widths = limbWidths(DOUBLE);
  const { limbBits } = spec;
  const choice = chooseAmong(
    spec,
    widths.filter((width) => width === (limbBits ?? width)),
    progress,
  );
  if (choice) return choice;
  for (const width of widths) {
    const fallback = chooseAmong(spec, [width], progress);
    if (!fallback) continue;
    if (limbBits === undefined) return fallback;
    throw unprovableWidth(limbBits, width);
  }
  if (spec.kind === "sized" && spec.limbs !== undefined) {
    throw new OptionError(
      "limbs",
      `${spec.limbs} limbs are too many to prove.`,
      "Use --bits, and leave --limb-bits out.",
    );
  }
  if (!solinas) throw new Error("internal error: no plan could be proved");
  throw new OptionError(
    "reduction",
    "Solinas reduction does not converge for this modulus: it is too far from a power of two.",
    "Leave --reduction out.",
  );
}
