import { createHash } from "node:crypto";
import { posix } from "node:path";
import { ts } from "ts-morph";
import { InputError } from "../../common/errors.js";
import { type FormulaSources, shownPath } from "../../spec/formula-sources.js";
import type { ReachedSource } from "../../spec/reached-source.js";
import type { Formula, FormulaProgram } from "../program.js";
import { refusalsOf } from "./recovery.js";
import { placeOf, refuse } from "./refusal.js";
import { reportOf } from "./report.js";
import type { Signature } from "./signature/declared.js";
import { type Exported, readExport, Signatures } from "./signature/export.js";
import { loadTopLevel, type TopLevel } from "./top-level.js";
import { is } from "./values/value.js";

export { readFormat2 } from "./format-2.js";

export interface ReadFormulas extends FormulaProgram {
  /** The entry file first. */
  readonly reached: readonly ReachedSource[];
  /** The exported functions that `only` leaves out. */
  readonly skipped: readonly string[];
}

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

/** A default export goes by the name that it has in the file, or else by the file's. */
function nameOf({ key, site, syntax }: Exported): string {
  if (key !== "default") return key;
  const local = ts.isExportAssignment(site)
    ? site.expression
    : ts.isExportSpecifier(site)
      ? site.propertyName
      : undefined;
  const names = [local, syntax?.name].flatMap((node) =>
    node && ts.isIdentifier(node) && node.text !== key ? node.text : [],
  );
  const file = posix.parse(site.getSourceFile().fileName).name;
  return names[0] ?? file.replace(/[-_. ]+(.)/g, (_, letter: string) => letter.toUpperCase());
}

function isAsynchronous({ syntax }: Exported): boolean {
  if (!syntax) return false;
  return Boolean(
    ts.getCombinedModifierFlags(syntax) & ts.ModifierFlags.Async || (syntax as ts.FunctionDeclaration).asteriskToken,
  );
}

/** The result of `action`, or its error with the machine as it was. */
function tried<T>({ machine }: TopLevel, action: () => T): T | InputError {
  const rollBack = machine.checkpoint();
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    rollBack();
    return error;
  }
}

function compileOn(top: TopLevel, isExtended: boolean, key: string, name: string, signature: Signature): Formula {
  const { machine, functions } = top;
  machine.isExtended = isExtended;
  machine.refuel();
  return readExport(machine, name, functions.find((one) => one.key === key)?.value, signature);
}

function reachedOf(sources: FormulaSources, ran: readonly string[]): ReachedSource[] {
  return sources
    .filter(({ path }) => ran.includes(path))
    .map(({ path, text, disk }) => {
      const owner = disk?.package;
      return {
        path,
        digest: createHash("sha256").update(text).digest("hex"),
        package: owner && { name: owner.name, version: owner.version, licence: owner.licence, notices: owner.notices },
      };
    });
}

function read(sources: FormulaSources, modulus: bigint, only: readonly string[] | undefined): ReadFormulas {
  const wanted = only?.flatMap((name) => [name, name.replace(/(?:Into|Each)$/, "")]);
  const top = loadTopLevel(sources, modulus, wanted);
  const isInterpreted = !top.machine.isExtended;
  // Interpreted, a JSON file has no `null` and no named exports.
  const hasJson = isInterpreted && sources.some(({ path }) => path.endsWith(".json"));
  let whole = hasJson ? undefined : top;
  const signatures = new Signatures(sources);
  const refusals: InputError[] = [];

  const compile = (exported: TopLevel["functions"][number], name: string): Formula | undefined => {
    const { key, site, value } = exported;
    if (isInterpreted && is(value, "native"))
      refuse(site, `\`${name}\` is no function of the formula's own.`, "Export a function that calls it.");
    if (!IDENTIFIER.test(name)) refuse(site, "an exported function needs a name.", "Write export function name(…).");
    const signature = signatures.of(exported);
    const released = isInterpreted ? tried(top, () => compileOn(top, false, key, name, signature)) : undefined;
    if (released && !(released instanceof InputError)) return released;
    whole ??= loadTopLevel(sources, modulus, wanted, true);
    const heap = whole;
    const again = (): Formula => compileOn(heap, true, key, name, signature);
    const outcome = tried(heap, again);
    if (!(outcome instanceof InputError)) return outcome;
    refusals.push(...refusalsOf(heap.machine, outcome, again));
    return undefined;
  };

  const functions = top.functions.filter((one) => !isAsynchronous(one));
  const names = [...new Set(functions.map(nameOf))];
  const skipped = names.filter((name) => wanted && !wanted.includes(name));
  const formulas = names.flatMap((name): Formula | [] => {
    const [first, second] = functions.filter((one) => nameOf(one) === name);
    if (!first || skipped.includes(name)) return [];
    const formula = tried(top, () => {
      if (second && second.value !== first.value)
        refuse(second.site, `two exported functions are named \`${name}\`.`, "Rename one.");
      return compile(first, name);
    });
    if (formula instanceof InputError) refusals.push(formula);
    if (!formula || formula instanceof InputError) return [];
    return [first, second].some((one) => one?.key === "default") ? { ...formula, isDefault: true } : formula;
  });
  if (refusals.length > 0) throw reportOf(refusals);
  const left = top.functions.filter((one) => isAsynchronous(one) && (wanted?.includes(nameOf(one)) ?? true));
  const notes = left.map(
    (one) => `${placeOf(one.site)}: \`${nameOf(one)}\` is \`async\` or a generator, and cannot be compiled.`,
  );
  if (notes[0] && (only || names.length === 0)) throw new InputError(notes.join("\n"), "Export a plain function.");
  if (names.length === 0) {
    throw new InputError(
      `${shownPath(sources[0])}:1:1: the file exports no function.`,
      "Put `export` before each function that the module should have.",
    );
  }
  const [first] = formulas;
  const general = [...top.warnings, ...notes];
  if (first && general.length > 0) formulas[0] = { ...first, warnings: [...general, ...(first.warnings ?? [])] };
  return { modulus, formulas, skipped, reached: reachedOf(sources, (whole ?? top).ran) };
}

const results = new WeakMap<FormulaSources, Map<string, ReadFormulas>>();

/**
 * Compiles the exported functions of the first file, or those that `only` names, or throws one `InputError` with every
 * refusal, each with its line and column.
 *
 * It interprets each function's syntax tree over values that are either constants or stand for run-time ones, and
 * whatever it cannot fold is left behind as code. A function is read by the rules of module format 2 where they serve,
 * and otherwise by the extended ones.
 */
export function readFormulas(sources: FormulaSources, modulus: bigint, only?: readonly string[]): ReadFormulas {
  const known = results.get(sources) ?? new Map<string, ReadFormulas>();
  const key = `${modulus} ${JSON.stringify(only)}`;
  const result = known.get(key) ?? read(sources, modulus, only);
  results.set(sources, known.set(key, result));
  return result;
}

/** The names of the functions that the entry file exports. None is compiled. */
export function exportedFunctions(sources: FormulaSources, modulus: bigint): readonly string[] {
  return readFormulas(sources, modulus, []).skipped;
}
