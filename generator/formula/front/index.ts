import { createHash } from "node:crypto";
import { InputError } from "../../common/errors.js";
import type { FormulaSources } from "../../spec/formula-sources.js";
import type { ReachedSource } from "../../spec/reached-source.js";
import type { Formula, FormulaProgram } from "../program.js";
import { isWanted } from "../shapes.js";
import { Machine } from "./machine.js";
import { Modules } from "./modules.js";
import { Refusal, refuse } from "./refusal.js";
import { readExport } from "./signature/export.js";
import { parse } from "./syntax/parse.js";
import { is } from "./values/value.js";

/**
 * The program that a module of format 2 was made from. It compiles the exported functions of the first file, or throws an `InputError` that names a line and a column.
 *
 * It interprets the syntax tree over values that are either constants or stand for run-time ones, and whatever it
 * cannot fold is left behind as code. Calls, arrays and objects exist only while it does so.
 */
export function readFormat2(sources: FormulaSources, modulus: bigint): FormulaProgram {
  return read(sources, modulus, true);
}

function read(sources: FormulaSources, modulus: bigint, isFormat2: boolean): FormulaProgram {
  const [entry] = sources;
  const tree = parse(entry);
  const machine = new Machine(modulus, tree);
  machine.isFormat2 = isFormat2;
  const modules = new Modules(sources, machine, tree);
  const exports = modules.load(entry);
  machine.sealed = machine.clock;
  const formulas = [...exports].flatMap(([name, { cell, site }]) => {
    if (is(cell.value, "native"))
      refuse(site, `\`${name}\` is no function of the formula's own.`, "Export a function that calls it.");
    if (!is(cell.value, "closure")) return [];
    if (name === "default" || !/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name)) {
      refuse(site, "an exported function needs a name.", "Write export function name(…).");
    }
    const closure = cell.value;
    const compile = (isExtended: boolean): Formula => {
      machine.isExtended = isExtended;
      if (!isFormat2) machine.refuel();
      return readExport({ machine, modules }, name, closure, site);
    };
    const first = isFormat2 ? compile(false) : machine.attempt(() => compile(false));
    return [first instanceof Refusal ? compile(true) : first];
  });
  if (formulas.length === 0) {
    throw new InputError(
      `${entry.path}:1:1: the file exports no function.`,
      "Put `export` before each function that the module should have.",
    );
  }
  return { modulus, formulas };
}

export interface ReadFormulas extends FormulaProgram {
  /** The entry file first. */
  readonly reached: readonly ReachedSource[];
  /** The exported functions that `only` leaves out. */
  readonly skipped: readonly string[];
}

export function readFormulas(sources: FormulaSources, modulus: bigint, only?: readonly string[]): ReadFormulas {
  const { formulas } = read(sources, modulus, false);
  return {
    modulus,
    formulas: formulas.filter((formula) => isWanted(formula, only)),
    skipped: formulas.filter((formula) => !isWanted(formula, only)).map(({ name }) => name),
    reached: sources.map(({ path, text }) => ({
      path,
      digest: createHash("sha256").update(text).digest("hex"),
      package: undefined,
    })),
  };
}

/** The names of the functions that the entry file exports. None is compiled. */
export function exportedFunctions(sources: FormulaSources, modulus: bigint): readonly string[] {
  return readFormulas(sources, modulus, []).skipped;
}
