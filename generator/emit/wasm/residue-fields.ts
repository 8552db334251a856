import { buildResidueKernels } from "../../kernels/formula/residues.js";
import { type Residues, type ResidueUses, residueTemplateData } from "../../layout/residue-kernels.js";
import { render } from "../../text/templates.js";
import { printWordRoutine } from "./extensions/print.js";

/**
 * The exported functions `$testZero (a) → i32` and `$inverse (out, a)` of a formula binary, with their kernels, in the
 * text format. They take the addresses of registers, and write the first `residueScratchBytes` of memory.
 */
export function residueFields(residues: Residues, uses: ResidueUses): string[] {
  return [
    ...buildResidueKernels(residues, uses).map((routine) => printWordRoutine(routine)),
    render("formulas/residues", residueTemplateData(residues, uses)),
  ];
}
