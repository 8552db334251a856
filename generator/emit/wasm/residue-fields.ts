import { buildResidueKernels } from "../../kernels/formula/residues.js";
import { type Residues, type ResidueUses, residueTemplateData } from "../../layout/residue-kernels.js";
import { render } from "../../text/templates.js";
import { printWordRoutine } from "./extensions/print.js";

/**
 * The exported functions `$testZero (a) → i32`, `$inverse (out, a)`, `$enterLongs (out, words)` and
 * `$leaveLongs (words, a)` of a formula binary, with their kernels, in the text format.
 * @param scratch the address of `residueScratchBytes` that nothing else uses
 * @param product the name of the kernel of a·b, which `longs` needs
 */
export function residueFields(residues: Residues, uses: ResidueUses, scratch: number, product: string): string[] {
  return [
    ...buildResidueKernels(residues, uses).map((routine) => printWordRoutine(routine)),
    render("formulas/residues", residueTemplateData(residues, uses, scratch, product)),
  ];
}
