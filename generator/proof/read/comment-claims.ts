import type { Layout } from "../../plan/plan.js";
import { limbClaims } from "../arguments.js";
import type { Contract } from "../contracts.js";
import { showMagnitude, Violation } from "../violation.js";

/** Checks that the figures in a kernel's comment follow from what was proved. A comment without them claims nothing. */
export function checkCommentClaims(comment: string, layout: Layout, contract: Contract, peak: number): void {
  const { limbsIn, limbsOut } = limbClaims(layout, contract);
  const claimed = (pattern: RegExp): number => Number(pattern.exec(comment)?.[1]);
  if (claimed(/Limbs in: \|limb\| ≤ (\d+)/) > limbsIn) {
    throw new Violation("closure", `the comment allows larger input limbs than ${limbsIn}, which is what is proved`);
  }
  if (claimed(/Limbs out: \|limb\| ≤ (\d+)/) < (limbsOut ?? Number.POSITIVE_INFINITY)) {
    throw new Violation("closure", "the comment promises smaller output limbs than are proved");
  }
  if (claimed(/Largest intermediate: 2\^(\d+(?:\.\d+)?)/) < Math.log2(peak) - 1e-9) {
    throw new Violation("exactness", `the comment understates the largest intermediate, ${showMagnitude(peak)}`);
  }
}
