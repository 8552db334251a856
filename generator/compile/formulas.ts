import type { CompiledFormulas } from "../emit/formula/section.js";
import { readFormulas } from "../formula/front/index.js";
import type { FormulaProgram } from "../formula/program.js";
import { scheduleFormulas } from "../formula/schedule.js";
import { isWanted } from "../formula/shapes.js";
import { RING_SUMS } from "../formula/sum.js";
import { ProgramBuilder } from "../kernels/program-builder.js";
import type { ProvedProgram } from "../proof/prove.js";
import type { FixedSpec } from "../spec/spec.js";
import type { Progress } from "./best-plan.js";
import { compileForWide } from "./formula-extensions.js";
import { compileForIntegers } from "./formula-wasm.js";
import { SumKernels } from "./sum-kernels.js";

/** Compiles a module's formulas for its own limbs and, with `--wasm`, for those of each instruction set. */
export function compileFormulas(
  spec: FixedSpec,
  { plan, program: base }: ProvedProgram,
  progress: Progress,
): CompiledFormulas | undefined {
  const sources = spec.formulas;
  if (!sources) return undefined;
  progress("reading the formulas");
  const all = readFormulas(sources, spec.modulus);
  const wanted: FormulaProgram = { ...all, formulas: all.formulas.filter((formula) => isWanted(formula, spec.only)) };
  progress("compiling the formulas");
  // Beside WebAssembly these kernels are only a fallback, which every bundle has to carry.
  const sums = new SumKernels(plan, spec.wasm, RING_SUMS);
  const schedules = scheduleFormulas(wanted, sums);
  const program = new ProgramBuilder(base);
  const kernels = sums.addTo(program, schedules);
  const targets =
    spec.wasm && schedules.length > 0
      ? [compileForWide(plan, wanted) ?? [], compileForIntegers(spec, plan, wanted)].flat()
      : [];
  return {
    sources,
    formulas: all.formulas,
    schedules,
    kernels,
    program: program.finish(),
    targets,
  };
}
