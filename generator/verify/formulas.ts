import { checkPeakClaim, commentOn } from "../decompile/comment-claims.js";
import { type Descriptor, readDescriptor } from "../decompile/formula/descriptor.js";
import { checkFormulaIsolation } from "../decompile/formula/isolation.js";
import { readSteps } from "../decompile/formula/steps.js";
import { readSum } from "../decompile/formula/sum-spelling.js";
import { checkWrappers } from "../decompile/formula/wrappers.js";
import type { Header } from "../decompile/header.js";
import type { ModuleText } from "../decompile/module-text.js";
import type { Formula } from "../formula/program.js";
import { exportsOf } from "../formula/shapes.js";
import { RING_SUMS, type Sum } from "../formula/sum.js";
import { proveFormula } from "../proof/formula/control.js";
import { proveSum } from "../proof/formula/sum-proof.js";
import { Violation } from "../proof/violation.js";
import type { Findings, VerifyOptions } from "./findings.js";
import { formulaTargetsIn, verifyFormulaWasm } from "./formula-wasm.js";
import { quotedFormulas } from "./quoted-program.js";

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

function describe(wasm: boolean): string[] {
  return [
    "the source quoted at the end of the file was read again; the reader, which inlines calls and unrolls short loops, is trusted",
    "each kernel is exact and closed, each block of calls is congruent to the source's, and the control flow is the source's",
    "each function puts its arguments where the formula reads them, and fetches its results from where they are left",
    "tested only: inv, the checks of arguments, integers and indexes, and the code that all formulas share (runFormula and what it calls)",
    ...(wasm
      ? [
          "in WebAssembly the same holds, read from the embedded bytes, and the kernels and factors that take values across are proved",
        ]
      : []),
  ];
}

/** Proves a module's formulas against the source that it quotes, if it has any. */
export async function verifyFormulas(
  text: ModuleText,
  header: Header,
  findings: Findings,
  options: VerifyOptions,
): Promise<void> {
  const asked = / --formulas /.test(header.lines.read("Command", "(.+)")[0] ?? "");
  if (!asked && !header.lineOf("Formulas") && ![...text.functions.keys()].some((name) => name.endsWith("$steps")))
    return;
  const formulas = quotedFormulas(text, header);
  const targets = formulaTargetsIn(text, header);
  const sumOf = kernelProver(text, header);
  const read: { formula: Formula; descriptor: Descriptor; firstConstant: number }[] = [];
  let firstConstant = 0;
  for (const [index, formula] of formulas.entries()) {
    options.onProgress?.(`proving the text: ${formula.name}`);
    const names = exportsOf(formula).filter((name) => header.only?.includes(name) ?? true);
    const prove = (): number => {
      const missing = names.find((name) => !text.exported.has(name));
      if (missing) throw new Violation("syntax", `${missing} is not exported, though the quoted source has it`);
      const descriptor = readDescriptor(text, formula, targets.length > 0 ? { index, firstConstant } : undefined);
      read.push({ formula, descriptor, firstConstant });
      firstConstant += descriptor.constants.length;
      checkWrappers(text, formula);
      return proveFormula(formula, header.layout.modulus as bigint, readSteps(text, formula, descriptor, sumOf));
    };
    const status = findings.attempt(formula.name, prove, text.lineOf(formula.name)) === undefined ? "failed" : "proved";
    findings.functions.push(...names.map((name) => ({ name, status }) as const));
  }
  checkFormulaIsolation(
    text,
    formulas.map(({ name }) => name),
  );
  if (formulas.length === 0 || read.length < formulas.length) return;
  for (const target of targets) {
    options.onProgress?.(`proving the text: the formulas on ${target}`);
    await verifyFormulaWasm(text, header, target, read, findings).catch((error: unknown) =>
      findings.fail(`formulas on ${target}`, error, header.lineOf(`Formulas on ${target}`)),
    );
  }
  findings.formulas.push(...describe(targets.length > 0));
}
