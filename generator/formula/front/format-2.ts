import type { FormulaSources } from "../../spec/formula-sources.js";
import type { FormulaProgram } from "../program.js";
import { Machine } from "./machine.js";
import { Modules } from "./modules.js";
import { declaredSignature } from "./signature/declared.js";
import { readExport } from "./signature/export.js";
import { parse } from "./syntax/parse.js";
import { is } from "./values/value.js";

/** The program that a module of format 2 was made from, faults and all. The top level is interpreted, and never run. */
export function readFormat2(sources: FormulaSources, modulus: bigint): FormulaProgram {
  const machine = new Machine(modulus, parse(sources[0]));
  const exports = new Modules(sources, machine).load(sources[0]);
  machine.sealed = machine.clock;
  const formulas = [...exports].flatMap(([name, { cell, site }]) =>
    is(cell.value, "closure")
      ? readExport(machine, name, cell.value, declaredSignature({ machine, sources }, cell.value.syntax, site))
      : [],
  );
  return { modulus, formulas };
}
