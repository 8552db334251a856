import { realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, posix, resolve } from "node:path";
import type { ts } from "ts-morph";
import { InputError } from "../common/errors.js";
import { alternatives, quoted } from "../common/suggest.js";
import { type FormulaFile, type FormulaSources, importCandidates, isRelative } from "../spec/formula-sources.js";
import { decodeText } from "./decode.js";
import { readFileNow } from "./files.js";
import { MAX_FILE_BYTES, MAX_FORMULA_BYTES, MAX_FORMULA_FILES } from "./limits.js";
import { positionOf } from "./text/text-error.js";

export interface LoadedFormulas {
  readonly sources: FormulaSources;
  /** Where the files are on the disk. */
  readonly locations: readonly string[];
}

interface LoadedFile extends FormulaFile {
  readonly location: string;
}

/** The name goes into a comment and a shell command, so it may hold nothing that ends or expands in either. */
function checkName(name: string): void {
  if (!/\.m?ts$/.test(name) || /\.d\.m?ts$/.test(name)) {
    throw new InputError(
      `${quoted(name)} is not the name of a formula file: it must end in .ts or .mts, and not in .d.ts.`,
      "Formulas are TypeScript functions on bigint.",
    );
  }
  if (!/^[\p{L}\p{M}\p{N} ._+@()[\]-]+$/u.test(name)) {
    throw new InputError(
      `The file name ${quoted(name)} cannot be quoted in the module's header.`,
      "Rename the file: use letters, digits, spaces and . _ + - @ ( ) [ ].",
    );
  }
}

function load(path: string, location: string, label: string): LoadedFile {
  const bytes = readFileNow(location, label, MAX_FILE_BYTES);
  try {
    return { path, location: realpathSync(location), text: decodeText(bytes).replace(/\r\n?/g, "\n") };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${label}: ${error.problem}`, error.hint) : error;
  }
}

/** TypeScript is slow to load, so a request without formulas does not wait for it. */
function relativeImports({ path, text }: FormulaFile): ts.FileReference[] {
  if (path.endsWith(".json")) return [];
  const { preProcessFile } = (createRequire(import.meta.url)("ts-morph") as { ts: typeof ts }).ts;
  return preProcessFile(text).importedFiles.filter(({ fileName }) => isRelative(fileName));
}

function isFile(location: string): boolean {
  try {
    return statSync(location).isFile();
  } catch {
    return false;
  }
}

/** Finds an import as Node would: from where the importing file really is, past any symbolic link. */
function locate(importer: LoadedFile, specifier: string): { path: string; location: string } {
  if (/[\p{C}\u2028\u2029\\*]/u.test(specifier)) {
    throw new InputError(
      "The path of this import holds a backslash, an asterisk or a control character.",
      "Write a plain path, with / between folders.",
    );
  }
  const places = importCandidates(".", specifier).map((candidate) => ({
    path: posix.join(posix.dirname(importer.path), candidate),
    location: resolve(dirname(importer.location), candidate),
  }));
  const place = places.find(({ location }) => isFile(location));
  if (place) return place;
  throw new InputError(
    `Cannot import ${quoted(specifier)}: there is no file ${alternatives(places.map(({ path }) => path))}.`,
    "A formula file can import .ts, .mts and .json files, by a path from its own folder.",
  );
}

function checkTotals(files: readonly LoadedFile[]): void {
  const hint = "Keep the formulas and their constants apart from the rest of the program.";
  if (files.length > MAX_FORMULA_FILES) {
    throw new InputError(`The formulas are past the limit of ${MAX_FORMULA_FILES} files.`, hint);
  }
  if (files.reduce((size, { text }) => size + text.length, 0) > MAX_FORMULA_BYTES) {
    throw new InputError(`The formulas' files are past the limit of ${MAX_FORMULA_BYTES / 2 ** 20} MiB in all.`, hint);
  }
}

/** Reads a formula file, whose path is relative to `folder`, and all the files that it imports. None is run. */
export function loadFormulas(path: string, folder: string): LoadedFormulas {
  const name = basename(path);
  checkName(name);
  const first = load(name, resolve(folder, path), path);
  const files = [first];
  for (const importer of files) {
    for (const { fileName, pos } of relativeImports(importer)) {
      try {
        const place = locate(importer, fileName);
        if (files.some((file) => file.path === place.path)) continue;
        files.push(load(place.path, place.location, place.path));
        checkTotals(files);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const { line, column } = positionOf(importer.text, pos);
        throw new InputError(`${importer.path}:${line}:${column}: ${error.problem}`, error.hint);
      }
    }
  }
  const source = (file: LoadedFile): FormulaFile => ({ path: file.path, text: file.text });
  return { sources: [source(first), ...files.slice(1).map(source)], locations: files.map(({ location }) => location) };
}
