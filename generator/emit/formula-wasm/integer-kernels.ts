import type { FormulaTarget } from "../../compile/formula-target.js";
import type { Program } from "../../ir/program.js";
import type { Plan } from "../../layout/plan.js";
import { integerResidues, type Residues } from "../../layout/residue-kernels.js";
import { dataString, layOutArrays } from "../wasm/assemble.js";
import { printWasmRoutine } from "../wasm/print-routine.js";

/** A formula's kernels on unsaturated limbs in 64-bit integers, as parts of a WebAssembly module. */
export function integerKernels(plan: Plan, program: Program): Omit<FormulaTarget, "schedules" | "kernels"> {
  const { limbs, limbBits, reductions, bounds } = plan;
  const { addresses, tables, end } = layOutArrays(plan, program);
  const data = [...program.arrays].flatMap(([name, { values }]) =>
    values ? `(data (i32.const ${addresses.get(name)}) "${dataString(values)}")` : [],
  );
  return {
    name: "int64",
    description: `${reductions}; ${limbs} limbs of ${limbBits} bits; |limb| ≤ ${bounds.Element.limb}, |top limb| ≤ ${bounds.Element.top}`,
    residues: integerResidues(plan, reductions.includes("montgomery")) as Residues,
    tables,
    end,
    fields: [...data, ...[...program.routines.values()].map((routine) => printWasmRoutine(routine, addresses, false))],
  };
}
