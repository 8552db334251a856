import { posix } from "node:path";
import { quoted } from "../common/suggest.js";
import type { SourcePackage } from "./reached-source.js";

/** A package may give one file to `import` and another to `require`. */
export type ImportKind = "import" | "require";

/** Why an import finds nothing. It is an error only if the import runs. */
export interface Missing {
  readonly problem: string;
  readonly hint: string;
}

/** What is known of a file that was read from the disk. Its two paths are the machine's, and enter no module. */
export interface DiskFile {
  readonly location: string;
  /** From the working folder, for messages. */
  readonly shown: string;
  /** Whether the nearest package.json has `"type": "module"`. */
  readonly inModuleScope: boolean;
  readonly package: SourcePackage | undefined;
  /** The `path` of the file that each specifier means. */
  readonly imports: Readonly<Record<ImportKind, Map<string, string | Missing>>>;
}

/**
 * A file of a formula. `path` has forward slashes. It is relative to the folder of the first file, or is the name of a
 * package and the path inside that.
 */
export interface FormulaFile {
  readonly path: string;
  /** Without a byte-order mark, and with LF line ends. */
  readonly text: string;
  readonly disk?: DiskFile;
}

export const HELPER_MODULE = "limbsmith/formula";

export function shownPath({ path, disk }: FormulaFile): string {
  return disk?.shown ?? path;
}

export function isTypeScript(path: string): boolean {
  return /\.[cm]?ts$/.test(path);
}

/** The file that the user named, and then all that it imports, directly or not. */
export type FormulaSources = readonly [FormulaFile, ...FormulaFile[]];

/** Whether a specifier names a file of the user's, and not a package. */
export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier);
}

/** The paths that a specifier in the file `fromPath` may mean, in the order in which TypeScript tries them. */
export function importCandidates(fromPath: string, specifier: string): string[] {
  if (!isRelative(specifier)) return [];
  const path = posix.join(posix.dirname(fromPath), specifier);
  const index = posix.join(path, "index.ts");
  if (/(?:^|\/)\.{0,2}$/.test(specifier)) return [index];
  if (/\.(?:m?ts|json)$/.test(path)) return [path];
  if (/\.m?js$/.test(path)) return [path.replace(/js$/, "ts")];
  return [`${path}.ts`, `${path}.mts`, index];
}

/** The file that a specifier in the file `fromPath` means, or why there is none. */
export function findImport(
  sources: FormulaSources,
  fromPath: string,
  specifier: string,
  kind: ImportKind = "import",
): FormulaFile | Missing {
  const fileAt = (path: string): FormulaFile | undefined => sources.find((file) => file.path === path);
  const found = fileAt(fromPath)?.disk?.imports[kind].get(specifier);
  if (typeof found === "object") return found;
  const exact = isRelative(specifier) ? [posix.join(posix.dirname(fromPath), specifier)] : [];
  const paths = found ? [found] : [...importCandidates(fromPath, specifier), ...exact];
  return paths.map(fileAt).find((file) => file) ?? notFound(specifier);
}

export function notFound(specifier: string): Missing {
  return isRelative(specifier)
    ? { problem: `there is no file ${quoted(specifier)}.`, hint: "Give the path of a .ts, .js or .json file." }
    : { problem: `the package ${quoted(specifier)} is not found.`, hint: "Install it, or check its name." };
}

/** `findImport` without the reason. */
export function resolveImport(sources: FormulaSources, fromPath: string, specifier: string): FormulaFile | undefined {
  const found = findImport(sources, fromPath, specifier);
  return "path" in found ? found : undefined;
}
