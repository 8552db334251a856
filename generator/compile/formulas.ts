import { readFormulas } from "../formula/front/index.js";
import { scheduleFormulas } from "../formula/schedule.js";
import { RING_SUMS } from "../formula/sum.js";
import { ProgramBuilder } from "../kernels/program-builder.js";
import type { ProvedProgram } from "../proof/prove.js";
import type { FixedSpec } from "../spec/spec.js";
import type { Progress } from "./best-plan.js";
import type { CompiledFormulas } from "./compiled-formulas.js";
import { SumKernels } from "./sum-kernels.js";

/** Compiles a module's formulas for its own limbs. */
export function compileFormulas(
  spec: FixedSpec,
  { plan, program: base }: ProvedProgram,
  progress: Progress,
): CompiledFormulas | undefined {
  const sources = spec.formulas;
  if (!sources) return undefined;
  progress("reading the formulas");
  const all = readFormulas(sources, spec.modulus, spec.only);
  progress("compiling the formulas");
  // Beside WebAssembly these kernels are only a fallback, which every bundle has to carry.
  const sums = new SumKernels(plan, spec.wasm, RING_SUMS);
  const schedules = scheduleFormulas(all, sums);
  const program = new ProgramBuilder(base);
  const kernels = sums.addTo(program, schedules);
  return { sources, formulas: all.formulas, schedules, kernels, program: program.finish() };
}
