import { checkPeakClaim, commentOn } from "../decompile/comment-claims.js";
import { readSteps } from "../decompile/formula/steps.js";
import { readSum } from "../decompile/formula/sum-spelling.js";
import type { Header } from "../decompile/header.js";
import type { ModuleText } from "../decompile/module-text.js";
import { ON_ELEMENTS } from "../formula/steps.js";
import { RING_SUMS, type Sum } from "../formula/sum.js";
import { proveSum } from "../proof/formula/sum-proof.js";
import { Violation } from "../proof/violation.js";
import type { Findings, VerifyOptions } from "./findings.js";
import { proveFormulas } from "./formula-script.js";

/** What each kernel that a formula calls is proved to compute. A kernel's comment makes the claim. */
function kernelProver(text: ModuleText, { layout }: Header): (routine: string) => Sum | undefined {
  // The module's own kernels are proved with the rest of it.
  const proved = new Map(Object.entries(RING_SUMS).filter(([name]) => text.functions.has(name)));
  return (routine) => {
    if (proved.has(routine) || !routine.startsWith("sum$")) return proved.get(routine);
    const sum = readSum(/out ≡ (.*) \(mod m\)/.exec(commentOn(text, routine).replace(/[\s*]+/g, " "))?.[1] ?? "");
    if (!sum)
      throw new Violation("syntax", `the comment of ${routine} does not say what it computes`, text.lineOf(routine));
    try {
      checkPeakClaim(
        text,
        routine,
        proveSum(text.lift(routine), layout, layout.reductions.includes("montgomery"), routine, sum),
      );
    } catch (error) {
      throw error instanceof Violation
        ? new Violation(error.property, `${routine}: ${error.message}`, error.line ?? text.lineOf(routine))
        : error;
    }
    return proved.set(routine, sum).get(routine);
  };
}

/** Proves the formulas of a module on limbs against the program that it quotes, if it has any. */
export async function verifyFormulas(
  text: ModuleText,
  header: Header,
  findings: Findings,
  options: VerifyOptions,
): Promise<void> {
  const sumOf = kernelProver(text, header);
  const dialect = header.format < 3 ? { ...ON_ELEMENTS, inv: "inv" } : ON_ELEMENTS;
  await proveFormulas(
    { text, header, findings, options },
    {
      bigint: false,
      read: (unit, descriptor) => readSteps(text, unit, descriptor, sumOf, dialect),
      proved: "each kernel is exact and closed, and each block of calls is congruent to the program's",
      tested: "inv",
    },
  );
}
