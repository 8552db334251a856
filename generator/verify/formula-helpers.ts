import { checkHelpers } from "../decompile/formula/helpers.js";
import type { ModuleText } from "../decompile/module-text.js";
import type { Formula } from "../formula/program.js";
import { runtimeData } from "../layout/formula-runtime.js";
import { render, templateText } from "../text/templates.js";

/** What formulas on `bigint` use of the rest of their module, by the template that has it. */
const ON_BIGINT: Readonly<Record<string, readonly string[]>> = {
  "bigint/storage": ["cellOf"],
  "bigint/api/conversions": ["residueOf", "checkedResidue", "checkedValue"],
  "bigint/api/inversion": ["inverseOrZero"],
  "bigint/api/ring": ["remainderOf"],
  "bigint/runtime/integers": ["euclidInverse"],
  "bigint/runtime/remainder": ["remainderBy"],
};

function declarationIn(template: string, name: string): string {
  const pattern = new RegExp(`^(?:const ${name} .*|function ${name}\\([^]*?^})$`, "m");
  const [declaration] = pattern.exec(templateText(template)) ?? [];
  if (declaration === undefined) throw new Error(`internal error: ${template} does not declare ${name}`);
  return declaration;
}

/**
 * Checks the code that all formulas share, and the sizes of its arrays. The proof of a formula takes these on trust.
 * @throws Violation
 */
export function checkFormulaHelpers(
  text: ModuleText,
  formulas: readonly Formula[],
  module: { format: number; bigint: boolean; wasm: boolean },
): void {
  const { format, bigint, wasm } = module;
  // The part that runs the binaries is checked along with them.
  const data = { ...runtimeData(formulas, bigint), wasm: wasm && { binaries: undefined } };
  if (format < 3) {
    checkHelpers(text, render(`formulas/format-2/${bigint ? "bigint" : "limbs"}`, data));
    return;
  }
  const borrowed = Object.entries(bigint ? ON_BIGINT : {}).flatMap(([template, names]) =>
    names.map((name) => declarationIn(template, name)),
  );
  checkHelpers(text, [render("formulas/runtime", data), ...borrowed].join("\n"));
}
