import type { Layout } from "../plan/plan.js";
import { limbClaims } from "../proof/arguments.js";
import type { Contract } from "../proof/contracts.js";
import { type Property, showMagnitude, Violation } from "../proof/violation.js";
import type { ModuleText } from "./module-text.js";

/** A figure ends its sentence, so "≤ 2^30" is not taken for "≤ 2". */
const LIMB_BOUND = /^ ?\|limb\| ≤ (\d+)\.(?!\d)/;
const POWER_OF_TWO = /^ ?2\^(\d+(?:\.\d+)?)\.(?!\d)/;

/** Checks that the figures in a kernel's comment follow from what was proved. A comment without them claims nothing. */
export function checkCommentClaims(
  text: ModuleText,
  routine: string,
  layout: Layout,
  contract: Contract,
  peak: number,
): void {
  const declaration = text.functions.get(routine);
  if (!declaration) return;
  const comment = text.file.text.slice(declaration.pos, declaration.getStart());
  const check = (label: string, figure: RegExp, property: Property, fault: (x: number) => string | false): void => {
    for (const match of comment.matchAll(new RegExp(label.replace(" ", "[\\s*]+"), "g"))) {
      const rest = comment.slice(match.index + match[0].length).replace(/[\s*]+/g, " ");
      const claimed = figure.exec(rest)?.[1];
      const problem = claimed === undefined ? `has no readable figure after "${label}"` : fault(Number(claimed));
      const { line } = text.file.getLineAndCharacterOfPosition(declaration.pos + match.index);
      if (problem) throw new Violation(property, `the comment ${problem}`, line + 1);
    }
  };
  const { limbsIn, limbsOut = Number.POSITIVE_INFINITY } = limbClaims(layout, contract);
  check(
    "Limbs in:",
    LIMB_BOUND,
    "closure",
    (x) => x > limbsIn && `allows larger input limbs than the proved ${limbsIn}`,
  );
  check("Limbs out:", LIMB_BOUND, "closure", (x) => x < limbsOut && "promises smaller output limbs than are proved");
  check(
    "Largest intermediate:",
    POWER_OF_TWO,
    "exactness",
    (x) => x < Math.log2(peak) - 1e-9 && `understates the largest intermediate, ${showMagnitude(peak)}`,
  );
}
