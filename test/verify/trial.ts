import { verify } from "../../generator/index.js";
import { applied } from "./mutator.js";
import { mismatchIn } from "./oracle.js";

/** Without the figures in its comments, a mutant has to be caught by the proof, and not by a claim that it outgrew. */
export function withoutClaims(code) {
  return code.replace(/(?:Limbs in|Largest intermediate): .*/g, "");
}

/**
 * Verifies each mutant, and runs the ones that pass. `escaped` are those that pass and compute something wrong;
 * `unlocated` are the rejections without a line.
 */
export async function tryMutants(code, mutants, findMismatch = mismatchIn) {
  const outcome = { rejected: 0, equivalent: [], escaped: [], unlocated: [] };
  for (const mutant of mutants) {
    const changed = applied(code, mutant);
    const { ok, failures } = await verify(changed);
    const show = () =>
      `${mutant.where}:${mutant.line} ${mutant.kind}: ${code.slice(mutant.start, mutant.end)} → ${mutant.text}`.replace(
        /\s+/g,
        " ",
      );
    if (ok) {
      const mismatch = findMismatch(changed, code);
      if (mismatch) outcome.escaped.push(`${show()} (${mismatch})`);
      else outcome.equivalent.push(show());
    } else {
      outcome.rejected++;
      if (!failures.every(({ line }) => line > 0)) outcome.unlocated.push(show());
    }
  }
  return outcome;
}
