import { readFormulas } from "../../formula/front/index.js";
import type { Shape } from "../../formula/program.js";
import { exportsOf, hasEach } from "../../formula/shapes.js";
import type { Spec } from "../../spec/spec.js";
import { stringLiteral } from "./literals.js";

/** One export, and the source's export to compare it with. Its shapes are literals. */
interface FormulaCase {
  readonly name: string;
  readonly formula: string;
  readonly adapter: "onElements" | "onVectors" | undefined;
  readonly parameters: string;
  readonly result: string;
}

/** What the test file of a module says about its formulas. */
export interface FormulaTests {
  /** The formula file, as a string literal to import. */
  readonly path: string;
  readonly exports: readonly string[];
  readonly cases: readonly FormulaCase[];
}

/** A shape as a literal of the test file's type `Shape`. */
function describe(shape: Shape): string {
  if (shape.kind === "list") return `{ list: [${shape.items.map(describe).join(", ")}] }`;
  if (shape.kind === "object")
    return `{ fields: [${shape.fields.map((field) => `[${stringLiteral(field.name)}, ${describe(field.shape)}]`).join(", ")}] }`;
  if (shape.kind !== "array") return `"${shape.kind}"`;
  return shape.type === "Array" ? `{ each: ${describe(shape.item)} }` : `"${shape.type}"`;
}

/** @param path the formula file as the test file would import it, by default from beside it */
export function formulaTests(spec: Spec, path: string | undefined): FormulaTests | undefined {
  if (spec.kind !== "fixed" || !spec.formulas) return undefined;
  const has = (name: string): boolean => spec.only?.includes(name) ?? true;
  const { formulas } = readFormulas(spec.formulas, spec.modulus, spec.only);
  const all = formulas.flatMap((formula) => {
    const items = formula.parameters.map(({ shape }) => shape);
    const common = {
      formula: formula.isDefault ? "default" : formula.name,
      parameters: describe({ kind: "list", spelling: "tuple", items }),
      result: describe(formula.result),
    };
    const names = [...exportsOf(formula), ...(spec.vectors && hasEach(formula) ? [`${formula.name}Each`] : [])];
    const adapters = [undefined, "onElements", "onVectors"] as const;
    return names.flatMap((name, index) => (has(name) ? { ...common, name, adapter: adapters[index] } : []));
  });
  // A test cannot build a vector by itself, as it can an element.
  const cases = all.filter(
    ({ adapter }) => adapter !== "onVectors" || (has("vectorFromBigInts") && has("vectorToBigInts")),
  );
  const specifier = (path ?? `./${spec.formulas[0].path}`).replace(/\.([cm]?)ts$/, ".$1js");
  const hasDefault = spec.language !== "cjs" && formulas.some(({ isDefault, name }) => isDefault && has(name));
  const exports = [...all.map(({ name }) => name), ...(hasDefault ? ["default"] : [])];
  return { path: JSON.stringify(specifier), exports, cases };
}
