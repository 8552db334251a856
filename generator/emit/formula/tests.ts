import { readFormulas } from "../../formula/front/index.js";
import type { Shape } from "../../formula/program.js";
import { exportsOf, partsOf } from "../../formula/shapes.js";
import type { Spec } from "../../spec/spec.js";

/** What the test file of a module says about its formulas. */
export interface FormulaTests {
  /** The formula file, as a string literal to import. */
  readonly path: string;
  readonly exports: readonly string[];
  readonly cases: readonly { name: string; formula: string; into: boolean; each: boolean; parameters: string }[];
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
  const has = (name: string): boolean => spec.only?.includes(name) ?? true;
  const all = readFormulas(spec.formulas, spec.modulus).formulas.flatMap((formula) => {
    const parameters = `[${formula.parameters.map(({ shape }) => describe(shape)).join(", ")}]`;
    const [into, each] = [`${formula.name}Into`, `${formula.name}Each`];
    const names = [...exportsOf(formula), ...(spec.vectors ? [each] : [])].filter(has);
    return names.map((name) => ({ name, formula: formula.name, into: name === into, each: name === each, parameters }));
  });
  // A test cannot build a vector by itself, as it can an element.
  const cases = all.filter(({ each }) => !each || (has("vectorFromBigInts") && has("vectorToBigInts")));
  const specifier = (path ?? `./${spec.formulas[0].path}`).replace(/\.(m?)ts$/, ".$1js");
  return { path: JSON.stringify(specifier), exports: all.map(({ name }) => name), cases };
}
