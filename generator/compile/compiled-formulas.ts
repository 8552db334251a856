import type { FormulaWasm } from "../emit/formula-wasm/binaries.js";
import type { Formula } from "../formula/program.js";
import type { Schedule } from "../formula/schedule.js";
import type { Program } from "../ir/program.js";
import type { SumKernel } from "../proof/formula/sum-proof.js";
import type { FormulaSources } from "../spec/formula-sources.js";

/** A module's formulas as its JavaScript runs them. */
export interface ScheduledFormulas {
  readonly sources: FormulaSources;
  /** Those that were read. Those that the module has are in `schedules`. */
  readonly formulas: readonly Formula[];
  readonly schedules: readonly Schedule[];
}

/** The same on limbs, where each step calls a kernel. */
export interface CompiledFormulas extends ScheduledFormulas {
  readonly kernels: ReadonlyMap<string, SumKernel>;
  /** The module's kernels, and those of the formulas. */
  readonly program: Program;
}

export type WithBinaries<Formulas extends ScheduledFormulas> = Formulas & { readonly wasm?: FormulaWasm | undefined };
