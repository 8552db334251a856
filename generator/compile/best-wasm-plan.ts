import type { WasmPlan } from "../emit/wasm/assemble.js";
import { countOperations } from "../ir/count.js";
import { INT64 } from "../ir/target.js";
import { planWords } from "../layout/extensions/layout.js";
import type { Plan } from "../layout/plan.js";
import { contextLimbs, contextPlan, limbWidths } from "../plan/candidates.js";
import type { Spec } from "../spec/spec.js";
import { type Choice, firstProved, type Progress, plansFor, shortlist } from "./best-plan.js";

/**
 * Whether the shape of the modulus spares the plain kernels so many products that they are as fast as the later
 * instruction sets, whose kernels treat every modulus alike.
 */
function hasShortcut({ plan: { modulus, limbs }, program }: Choice): boolean {
  const forAnyModulus = 2 * limbs * (limbs + 1);
  return modulus !== undefined && countOperations(program, "mul").multiplications < 0.85 * forAnyModulus;
}

/** The plan of the WebAssembly kernels that serve the same moduli as `host`. */
export function chooseWasmPlan(spec: Spec, host: Plan, progress: Progress): Choice & WasmPlan {
  const widths = limbWidths(INT64);
  const contexts = (): Plan[] =>
    shortlist(widths.map((w) => contextPlan(INT64, contextLimbs(host.bits, w), w, host.bits)));
  const choice =
    spec.kind === "sized"
      ? firstProved(contexts(), progress)
      : (firstProved(plansFor(spec, INT64, widths), progress) ??
        firstProved(plansFor({ ...spec, reduction: "auto" }, INT64, widths), progress));
  if (!choice) throw new Error("internal error: no WebAssembly plan could be proved");
  const words = host.modulus === undefined || host.modulus % 2n === 1n ? planWords(host.bits) : [];
  const plainLeads = hasShortcut(choice);
  // Wide arithmetic is still the fastest at inverses.
  return { ...choice, host, words: words.filter(({ set }) => set === "wide" || !plainLeads), plainLeads };
}
