import type { Layout } from "../layout/plan.js";
import { limbClaims } from "../proof/arguments.js";
import type { Contract } from "../proof/contracts.js";
import { type Property, showMagnitude, Violation } from "../proof/violation.js";
import type { ModuleText } from "./module-text.js";

/** A figure ends its sentence, so "≤ 2^30" is not taken for "≤ 2". */
const LIMB_BOUND = /^ ?\|limb\| ≤ (\d+)\.(?!\d)/;
const POWER_OF_TWO = /^ ?2\^(\d+(?:\.\d+)?)\.(?!\d)/;

/** The comments before a function. */
export function commentOn(text: ModuleText, routine: string): string {
  const declaration = text.functions.get(routine);
  return declaration ? text.file.text.slice(declaration.pos, declaration.getStart()) : "";
}

function checkFigure(
  text: ModuleText,
  routine: string,
  label: string,
  figure: RegExp,
  property: Property,
  fault: (x: number) => string | false,
): void {
  const comment = commentOn(text, routine);
  for (const match of comment.matchAll(new RegExp(label.replace(" ", "[\\s*]+"), "g"))) {
    const rest = comment.slice(match.index + match[0].length).replace(/[\s*]+/g, " ");
    const claimed = figure.exec(rest)?.[1];
    const problem = claimed === undefined ? `has no readable figure after "${label}"` : fault(Number(claimed));
    const { line } = text.file.getLineAndCharacterOfPosition((text.functions.get(routine)?.pos ?? 0) + match.index);
    if (problem) throw new Violation(property, `the comment ${problem}`, line + 1);
  }
}

export function checkPeakClaim(text: ModuleText, routine: string, peak: number): void {
  const fault = (x: number): string | false =>
    x < Math.log2(peak) - 1e-9 && `understates the largest intermediate, ${showMagnitude(peak)}`;
  checkFigure(text, routine, "Largest intermediate:", POWER_OF_TWO, "exactness", fault);
}

/** Checks that the figures in a kernel's comment follow from what was proved. A comment without them claims nothing. */
export function checkCommentClaims(
  text: ModuleText,
  routine: string,
  layout: Layout,
  contract: Contract,
  peak: number,
): void {
  const { limbsIn, limbsOut = Number.POSITIVE_INFINITY } = limbClaims(layout, contract);
  const check = (label: string, fault: (x: number) => string | false): void =>
    checkFigure(text, routine, label, LIMB_BOUND, "closure", fault);
  check("Limbs in:", (x) => x > limbsIn && `allows larger input limbs than the proved ${limbsIn}`);
  check("Limbs out:", (x) => x < limbsOut && "promises smaller output limbs than are proved");
  checkPeakClaim(text, routine, peak);
}
