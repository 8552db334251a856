import { posix } from "node:path";

/** A file of a formula. `path` is relative to the folder of the first one, with forward slashes. */
export interface FormulaFile {
  readonly path: string;
  /** Without a byte-order mark, and with LF line ends. */
  readonly text: string;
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

/** The file that a specifier in the file `fromPath` means; undefined for a package, or a file that is not there. */
export function resolveImport(sources: FormulaSources, fromPath: string, specifier: string): FormulaFile | undefined {
  return importCandidates(fromPath, specifier).flatMap((path) => sources.filter((file) => file.path === path))[0];
}
