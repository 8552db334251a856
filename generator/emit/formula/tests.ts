import { readFormulas } from "../../formula/front/index.js";
import type { Formula, Shape } from "../../formula/program.js";
import { exportsOf, partsOf } from "../../formula/shapes.js";
import type { Spec } from "../../spec/spec.js";

/** What the test file of a module says about its formulas. */
export interface FormulaTests {
  /** The formula file, as a string literal to import. */
  readonly path: string;
  readonly exports: readonly string[];
  readonly cases: readonly { name: string; formula: string; into: boolean; parameters: string }[];
  /** The formulas on vectors. */
  readonly each: readonly { name: string; formula: string; parameters: string }[];
}

/** A shape as a literal: the name of a type, or an array or object of shapes. */
function describe(shape: Shape): string {
  const parts = partsOf(shape);
  if (shape.kind === "list") return `[${parts.map(([, part]) => describe(part)).join(", ")}]`;
  if (shape.kind === "object")
    return `{ ${parts.map(([key, part]) => `${JSON.stringify(key)}: ${describe(part)}`).join(", ")} }`;
  return JSON.stringify(shape.kind);
}

/** @param path the formula file as the test file would import it, by default from beside it */
export function formulaTests(spec: Spec, path: string | undefined): FormulaTests | undefined {
  if (spec.kind !== "fixed" || !spec.formulas) return undefined;
  const { formulas } = readFormulas(spec.formulas, spec.modulus);
  const parametersOf = ({ parameters }: Formula): string =>
    `[${parameters.map(({ shape }) => describe(shape)).join(", ")}]`;
  const cases = formulas.flatMap((formula) => {
    const parameters = parametersOf(formula);
    const names = exportsOf(formula).filter((name) => spec.only?.includes(name) ?? true);
    return names.map((name) => ({ name, formula: formula.name, into: name !== formula.name, parameters }));
  });
  const each = formulas
    .map((formula) => ({ formula: formula.name, name: `${formula.name}Each`, parameters: parametersOf(formula) }))
    .filter(({ name }) => spec.vectors && (spec.only?.includes(name) ?? true));
  const specifier = (path ?? `./${spec.formulas[0].path}`).replace(/\.(m?)ts$/, ".$1js");
  return { path: JSON.stringify(specifier), exports: [...cases, ...each].map(({ name }) => name), cases, each };
}
