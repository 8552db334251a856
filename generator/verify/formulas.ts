import { checkPeakClaim, commentOn } from "../decompile/comment-claims.js";
import { type Descriptor, readDescriptor } from "../decompile/formula/descriptor.js";
import { readSteps } from "../decompile/formula/steps.js";
import { readSum } from "../decompile/formula/sum-spelling.js";
import type { Header } from "../decompile/header.js";
import type { ModuleText } from "../decompile/module-text.js";
import type { Formula } from "../formula/program.js";
import { RING_SUMS, type Sum } from "../formula/sum.js";
import { proveSum } from "../proof/formula/sum-proof.js";
import { Violation } from "../proof/violation.js";
import type { Findings, VerifyOptions } from "./findings.js";
import { describeScript, hasFormulas, proveScript, type ScriptReader } from "./formula-script.js";
import { formulaTargetsIn, verifyFormulaWasm } from "./formula-wasm.js";
import { describeQuotation, quotedFormulas } from "./quoted-program.js";

export { quotedFormulas };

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

const IN_WASM =
  "in WebAssembly the same holds, read from the embedded bytes, and the kernels and factors that take values across are proved";

/** Proves the formulas of a module on limbs against the program that it quotes, if it has any. */
export async function verifyFormulas(
  text: ModuleText,
  header: Header,
  findings: Findings,
  options: VerifyOptions,
): Promise<void> {
  if (!hasFormulas(text, header)) return;
  const formulas = quotedFormulas(text, header);
  const targets = formulaTargetsIn(text, header);
  const sumOf = kernelProver(text, header);
  const read: { formula: Formula; descriptor: Descriptor; firstConstant: number }[] = [];
  let firstConstant = 0;
  const onLimbs: ScriptReader = {
    bigint: false,
    wasm: targets.length > 0,
    descriptorOf(formula) {
      const place = { index: formulas.indexOf(formula), firstConstant };
      const descriptor = readDescriptor(text, formula, targets.length > 0 ? place : undefined);
      read.push({ formula, descriptor, firstConstant });
      firstConstant += descriptor.constants.length;
      return descriptor;
    },
    read: (unit, descriptor) => readSteps(text, unit, descriptor, sumOf),
  };
  proveScript(text, header, formulas, onLimbs, findings, options);
  if (formulas.length === 0 || read.length < formulas.length) return;
  for (const target of targets) {
    options.onProgress?.(`proving the text: the formulas on ${target}`);
    await verifyFormulaWasm(text, header, target, read, findings).catch((error: unknown) =>
      findings.fail(`formulas on ${target}`, error, header.lineOf(`Formulas on ${target}`)),
    );
  }
  findings.formulas.push(
    describeQuotation(header),
    ...describeScript(
      "each kernel is exact and closed, and each block of calls is congruent to the program's",
      "inv, and that the shared code does what it says",
    ),
    ...(targets.length > 0 ? [IN_WASM] : []),
  );
}
