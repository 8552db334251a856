import type { FormulaProgram, Unit } from "../../formula/program.js";
import { routinesIn } from "../../formula/units.js";
import { helpersFor } from "../../layout/core-helpers.js";
import { tokensOf } from "../../layout/core-spelling.js";
import { CoreConstants, type ModuleTables } from "./constants.js";
import { CoreLines, stringLiteral } from "./lines.js";
import { CoreNames } from "./names.js";
import { UnitPrinter } from "./unit.js";

/** A core program's constants, routines, formulas and exports, without the helpers that make it run. */
export function printCoreFunctions({ modulus, formulas }: FormulaProgram, tables: ModuleTables = new Map()): string {
  const routines = routinesIn(formulas);
  const names = new CoreNames();
  const functions = new Map<Unit, string>([...formulas, ...routines].map((unit) => [unit, names.fresh(unit.name)]));
  const top = { names, functions, constants: new CoreConstants(modulus, tables, names) };
  const printed = [
    ...routines.map((routine) => new UnitPrinter(routine, top).routine(routine)),
    ...formulas.map((formula) => new UnitPrinter(formula, top).formula(formula)),
  ];
  const exported = formulas.map((formula) => {
    const name = functions.get(formula);
    return name === formula.name ? name : `${name} as ${stringLiteral(formula.name)}`;
  });
  const exports = new CoreLines();
  exports.add(`export { ${exported.join(", ")} };`);
  return [top.constants.declarations().join("\n"), ...printed, exports.lines.join("\n")].join("\n\n");
}

/**
 * A core program as an ES module on plain `bigint`.
 * @param tables those of the module that will quote it. Without them, it depends on nothing
 */
export function printCoreProgram(program: FormulaProgram, tables?: ModuleTables): string {
  const text = printCoreFunctions(program, tables);
  return `${text}\n\n${helpersFor(new Set(tokensOf(text)))}\n`;
}
