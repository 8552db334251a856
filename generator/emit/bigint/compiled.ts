import type { Formula } from "../../formula/program.js";
import type { Schedule } from "../../formula/schedule.js";
import type { FormulaSources } from "../../spec/formula-sources.js";
import type { CompiledVectors } from "../vectors/data.js";
import type { WasmModule } from "../wasm/assemble.js";

export interface BigintFormulas {
  readonly sources: FormulaSources;
  /** All that the file exports. Those that the module has are in `schedules`. */
  readonly formulas: readonly Formula[];
  readonly schedules: readonly Schedule[];
}

/** What a module on `bigint` may have besides its hand-written functions. */
export interface BigintParts {
  /** The binaries of powers and inverses. */
  readonly wasm: WasmModule | undefined;
  readonly formulas: BigintFormulas | undefined;
  readonly vectors: CompiledVectors | undefined;
}
