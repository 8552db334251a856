import { createHash } from "node:crypto";
import { posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { ts } from "ts-morph";
import { InputError } from "../../common/errors.js";
import { type FormulaSources, shownPath } from "../../spec/formula-sources.js";
import type { ReachedSource } from "../../spec/reached-source.js";
import type { FormulaProgram } from "../program.js";
import { ExportReader, type Named } from "./export-reader.js";
import { placeOf } from "./refusal.js";
import { NeedsRandomness } from "./sandbox/run.js";
import type { Exported } from "./signature/export.js";
import { loadTopLevel } from "./top-level.js";

export { readFormat2 } from "./format-2.js";

export interface ReadFormulas extends FormulaProgram {
  /** The entry file first. */
  readonly reached: readonly ReachedSource[];
  /** The exported functions that `only` leaves out. */
  readonly skipped: readonly string[];
}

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

function read(
  sources: FormulaSources,
  modulus: bigint,
  only: readonly string[] | undefined,
  stream?: 0 | 1,
): ReadFormulas {
  const wanted = only?.flatMap((name) => [name, name.replace(/(?:Into|Each)$/, "")]);
  const top = loadTopLevel(sources, modulus, wanted, stream);
  const reader = new ExportReader(sources, top, () => loadTopLevel(sources, modulus, wanted, stream, true));
  const functions = top.functions.filter((one) => !isAsynchronous(one));
  const names = [...new Set(functions.map(nameOf))];
  const skipped = names.filter((name) => wanted && !wanted.includes(name));
  const named = (name: string): Named => [name, functions.filter((one) => nameOf(one) === name)];
  const formulas = reader.all(names.filter((name) => !skipped.includes(name)).map(named));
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
  return { modulus, formulas, skipped, reached: reachedOf(sources, (reader.whole ?? top).ran) };
}

/**
 * A package may draw a random value as it loads, say to search for a root of unity. That is no reason to refuse
 * functions that come out the same whatever is drawn.
 */
function readAnyhow(sources: FormulaSources, modulus: bigint, only: readonly string[] | undefined): ReadFormulas {
  try {
    return read(sources, modulus, only);
  } catch (error) {
    if (!(error instanceof NeedsRandomness) || !sources.some(({ disk }) => disk?.package)) throw error;
    const [one, other] = [read(sources, modulus, only, 0), read(sources, modulus, only, 1)];
    if (isDeepStrictEqual(one, other)) return one;
    throw new InputError(`${error.problem} The compiled functions depend on what it draws.`, error.hint);
  }
}

const results = new WeakMap<FormulaSources, Map<string, ReadFormulas>>();

/**
 * Compiles the exported functions of the first file, or those that `only` names, or throws one `InputError` with every
 * refusal, each with its line and column.
 *
 * It interprets each function's syntax tree over values that are either constants or stand for run-time ones, and
 * whatever it cannot fold is left behind as code.
 */
export function readFormulas(sources: FormulaSources, modulus: bigint, only?: readonly string[]): ReadFormulas {
  const known = results.get(sources) ?? new Map<string, ReadFormulas>();
  const keyOf = (names: typeof only): string => `${modulus} ${JSON.stringify(names)}`;
  const [key, all] = [keyOf(only), known.get(keyOf(undefined))];
  const asksForAll = only && all && isDeepStrictEqual(only.toSorted(), all.formulas.map(({ name }) => name).sort());
  const result = asksForAll ? all : (known.get(key) ?? readAnyhow(sources, modulus, only));
  results.set(sources, known.set(key, result));
  return result;
}

/** The names of the functions that the entry file exports. None is compiled. */
export function exportedFunctions(sources: FormulaSources, modulus: bigint): readonly string[] {
  return readFormulas(sources, modulus, []).skipped;
}
