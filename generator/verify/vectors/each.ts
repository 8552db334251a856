import { readDescriptor } from "../../decompile/formula/descriptor.js";
import { checkFormulaIsolation } from "../../decompile/formula/isolation.js";
import { readSteps } from "../../decompile/formula/steps.js";
import type { Header } from "../../decompile/header.js";
import type { ModuleText } from "../../decompile/module-text.js";
import { sweepCalledBy } from "../../decompile/vectors/forwarding.js";
import type { Sum } from "../../formula/sum.js";
import { fitsLanes, LANE_DIALECT, onLanes } from "../../layout/vectors/formulas.js";
import { proveFormula } from "../../proof/formula/control.js";
import { Violation } from "../../proof/violation.js";
import type { Findings } from "../findings.js";
import { quotedFormulas } from "../quoted-program.js";

/**
 * Proves the steps that formulas take on lanes against the quoted source.
 * @param sums what the binary's kernels are proved to compute, by name
 */
export function verifyLaneFormulas(
  text: ModuleText,
  header: Header,
  sums: ReadonlyMap<string, Sum>,
  findings: Findings,
): void {
  if (![...text.variables.keys()].some((name) => name.endsWith("Each$formula"))) return;
  const formulas = quotedFormulas(text, header)
    .filter(({ name }) => text.declarationOf(`${name}Each$formula`))
    .map((formula) => {
      if (fitsLanes(formula)) return onLanes(formula);
      throw new Violation("shape", `the lanes share their control flow, so they cannot run ${formula.name}`);
    });
  const sumOf = (routine: string): Sum | undefined => sums.get(sweepCalledBy(text, routine) ?? "");
  for (const formula of formulas) {
    const name = `lanes.${formula.name}`;
    const prove = (): number => {
      const steps = readSteps(text, formula, readDescriptor(text, formula, undefined), sumOf, LANE_DIALECT);
      return proveFormula(formula, header.layout.modulus as bigint, steps);
    };
    const blocks = findings.attempt(name, prove, text.lineOf(formula.name));
    findings.functions.push({ name, status: blocks === undefined ? "failed" : "proved" });
  }
  checkFormulaIsolation(
    text,
    formulas.map(({ name }) => name),
  );
  if (formulas.length === 0) return;
  findings.formulas.push(
    "on lanes, the steps are proved in the same way; their choices and inversions, and how each ...Each passes its vectors, are only tested",
  );
}
