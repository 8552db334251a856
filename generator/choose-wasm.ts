import { type Choice, firstProved, type Progress, plansFor, shortlist } from "./choose.js";
import { INT64 } from "./ir/target.js";
import { contextLimbs, contextPlan, limbWidths } from "./plan/candidates.js";
import type { Plan } from "./plan/plan.js";
import type { Spec } from "./spec/spec.js";

/** The plan of the WebAssembly kernels that serve the same moduli as `host`. */
export function chooseWasmPlan(spec: Spec, host: Plan, progress: Progress): Choice {
  const widths = limbWidths(INT64);
  const contexts = (): Plan[] =>
    shortlist(widths.map((w) => contextPlan(INT64, contextLimbs(host.bits, w), w, host.bits)));
  const choice =
    spec.kind === "sized"
      ? firstProved(contexts(), progress)
      : (firstProved(plansFor(spec, INT64, widths), progress) ??
        firstProved(plansFor({ ...spec, reduction: "auto" }, INT64, widths), progress));
  if (!choice) throw new Error("internal error: no WebAssembly plan could be proved");
  return choice;
}
