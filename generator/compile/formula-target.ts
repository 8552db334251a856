import { type Schedule, stepsOf } from "../formula/schedule.js";
import type { BinaryBackEnd } from "../layout/back-ends.js";
import type { Residues } from "../layout/residue-kernels.js";
import type { SumKernel } from "../proof/formula/sum-proof.js";

/** The formulas as one instruction set runs them. */
export interface FormulaTarget {
  readonly name: BinaryBackEnd;
  /** Its layout, for the header. */
  readonly description: string;
  readonly schedules: readonly Schedule[];
  readonly kernels: ReadonlyMap<string, SumKernel>;
  readonly residues: Residues;
  /** Where the kernels' scratch ends and their tables start, and where those end. */
  readonly tables: number;
  readonly end: number;
  /** The kernels and their tables, with `select` if it is needed, and on limbs with `enter` and `leave`, in the text format. */
  readonly fields: readonly string[];
}

export function needsSelect(schedules: readonly Schedule[]): boolean {
  return stepsOf(schedules).some(({ op }) => op === "select");
}
