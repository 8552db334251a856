import { exportedFunctions, readFormulas } from "../formula/front/index.js";
import type { FormulaProgram } from "../formula/program.js";
import type { FormulaSources } from "../spec/formula-sources.js";
import type { Spec } from "../spec/spec.js";

/** Where none can be named `formulas`, all are about to be compiled. Doing that now spares a run of the top level. */
function formulaNames(sources: FormulaSources, modulus: bigint): readonly string[] {
  const own = sources.filter(({ disk }) => !disk?.package);
  const mayHaveTheName = own.some(({ path, text }) => /formulas|export\s*\*/.test(`${path} ${text}`));
  return mayHaveTheName
    ? exportedFunctions(sources, modulus)
    : readFormulas(sources, modulus).formulas.map(({ name }) => name);
}

/** The request with `formulas` in its `only` spelt out as the names of all the formulas, unless one has that name. */
export function withFormulasNamed<Request extends Spec>(spec: Request): Request {
  if (spec.kind !== "fixed" || !spec.formulas || !spec.only?.includes("formulas")) return spec;
  const names = formulaNames(spec.formulas, spec.modulus);
  if (names.includes("formulas")) return spec;
  return { ...spec, only: [...new Set([...spec.only.filter((name) => name !== "formulas"), ...names])].sort() };
}

/** The core program of the formulas that a request asks for, if it has a file of them. */
export function programOf(spec: Spec): FormulaProgram | undefined {
  return spec.kind === "fixed" && spec.formulas ? readFormulas(spec.formulas, spec.modulus, spec.only) : undefined;
}

/** What the user should hear of a request's formulas, each once. */
export function warningsOf(spec: Spec): string[] {
  return [...new Set(programOf(spec)?.formulas.flatMap(({ warnings = [] }) => warnings))];
}
