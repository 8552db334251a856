import { realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, dirname, posix, relative, resolve, sep } from "node:path";
import { InputError } from "../common/errors.js";
import { quoted } from "../common/suggest.js";
import {
  type DiskFile,
  type FormulaFile,
  type FormulaSources,
  HELPER_MODULE,
  type ImportKind,
  isRelative,
} from "../spec/formula-sources.js";
import { type ImportSite, importSites, typeScript } from "../spec/import-sites.js";
import { decodeText } from "./decode.js";
import { readFileNow } from "./files.js";
import {
  describePackage,
  type InstalledPackage,
  installedRoot,
  isInModuleScope,
  linkedRoot,
} from "./formulas/packages.js";
import { Resolver } from "./formulas/resolver.js";

/** The limits of one file, and of a formula file together with all that it imports. */
const MAX_SOURCE_BYTES = 16 << 20;
const MAX_TOTAL_BYTES = 64 << 20;
const MAX_FILES = 4096;

export interface LoadedFormulas {
  readonly sources: FormulaSources;
  /** Where the files are on the disk. */
  readonly locations: readonly string[];
}

interface LoadedFile extends FormulaFile {
  readonly disk: DiskFile & { readonly package: InstalledPackage | undefined };
}

function isCode(name: string): boolean {
  return /\.[cm]?[jt]s$/.test(name) && !/\.d\.[cm]?ts$/.test(name);
}

/** The name goes into a comment and a shell command, so it may hold nothing that ends or expands in either. */
function checkName(name: string): void {
  if (!isCode(name)) {
    throw new InputError(
      `${quoted(name)} is not the name of a formula file: it must end in .ts, .mts, .js, .mjs or .cjs, and not in .d.ts.`,
      "Formulas are functions on bigint, in TypeScript or in JavaScript with JSDoc types.",
    );
  }
  if (!/^[\p{L}\p{M}\p{N} ._+@()[\]-]+$/u.test(name)) {
    throw new InputError(
      `The file name ${quoted(name)} cannot be quoted in the module's header.`,
      "Rename the file: use letters, digits, spaces and . _ + - @ ( ) [ ].",
    );
  }
}

function pathBetween(folder: string, location: string): string {
  return relative(folder, location).replaceAll(sep, "/");
}

function textAt(location: string, label: string): string {
  const bytes = readFileNow(location, label, MAX_SOURCE_BYTES);
  try {
    return decodeText(bytes).replace(/\r\n?/g, "\n");
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${label}: ${error.problem}`, error.hint) : error;
  }
}

/** A file that cannot be parsed has none: the front end says what is wrong with it, if it runs. */
function sitesOf({ path, text }: FormulaFile): ImportSite[] {
  if (path.endsWith(".json") || !/import|export|require/.test(text) || /\b0[bo][\d_]{32768}/i.test(text)) return [];
  const { createSourceFile, ScriptTarget, JSDocParsingMode } = typeScript();
  const options = { languageVersion: ScriptTarget.Latest, jsDocParsingMode: JSDocParsingMode.ParseNone };
  try {
    return importSites(createSourceFile(path, text, options));
  } catch {
    return [];
  }
}

/** The files that an entry file may load, each once. */
class FileGraph {
  readonly files = new Map<string, LoadedFile>();
  readonly entry: LoadedFile;
  private readonly paths = new Set<string>();
  private readonly packages = new Map<string, InstalledPackage>();
  private readonly resolver = new Resolver();
  private readonly folder: string;
  private size = 0;

  constructor(path: string, folder: string) {
    const text = textAt(resolve(folder, path), path);
    this.folder = realpathSync(folder);
    this.entry = this.add(basename(path), realpathSync(resolve(folder, path)), text, undefined);
    for (const importer of this.files.values()) for (const site of sitesOf(importer)) this.link(importer, site);
  }

  private add(wanted: string, location: string, text: string, owner: InstalledPackage | undefined): LoadedFile {
    // A name reaches comments in the module, and two versions of a package have files of one name.
    const plain = wanted.replace(/[\p{C}\u2028\u2029\\*]/gu, "_");
    let path = plain;
    for (let copy = 2; this.paths.has(path); copy++) path = plain.replace(/(?=\.\w+$)/, `~${copy}`);
    const imports = { import: new Map(), require: new Map() };
    const shown = pathBetween(this.folder, location).replace(/\p{C}/gu, "_");
    const file = {
      path,
      text,
      disk: { location, shown, inModuleScope: isInModuleScope(location), package: owner, imports },
    };
    this.paths.add(path);
    this.files.set(location, file);
    this.size += text.length;
    return file;
  }

  private rootOf({ disk }: LoadedFile, specifier: string, location: string): string | undefined {
    const name = /^(?:@[^/]+\/)?[^/.#][^/]*/.exec(specifier)?.[0];
    const inside = disk.package && location.startsWith(disk.package.root + sep) ? disk.package.root : undefined;
    const linked = (): string | undefined => {
      const root = name && linkedRoot(location, name);
      return root && !this.entry.disk.location.startsWith(root + sep) ? root : undefined;
    };
    return installedRoot(location) ?? inside ?? linked();
  }

  private follow(importer: LoadedFile, specifier: string, kind: ImportKind): LoadedFile {
    const found = this.resolver.locate(importer.disk.location, specifier, kind, !importer.disk.package);
    const location = realpathSync(found);
    const root = this.rootOf(importer, specifier, location);
    if (importer.disk.package && !root) {
      throw new InputError(
        `${quoted(specifier)} lies outside every package, and a package may not read such a file.`,
        "Import it from a file of your own, and pass it on.",
      );
    }
    const known = this.files.get(location);
    if (known) return known;
    if (!isCode(location) && !location.endsWith(".json"))
      throw new InputError(
        `${quoted(specifier)} is not TypeScript, JavaScript or JSON.`,
        "Only those can be compiled.",
      );
    if (this.files.size >= MAX_FILES || this.size > MAX_TOTAL_BYTES) {
      throw new InputError(
        `the formulas are past the limit of ${MAX_FILES} files, or of ${MAX_TOTAL_BYTES >> 20} MiB in all.`,
        "Import the part of the library that you need, and not its index.",
      );
    }
    const text = textAt(location, pathBetween(this.folder, location));
    if (root) {
      const owner = this.packages.get(root) ?? describePackage(root, text);
      this.packages.set(root, owner);
      return this.add(`${owner.name}/${pathBetween(root, location)}`, location, text, owner);
    }
    const step = pathBetween(dirname(importer.disk.location), found);
    return this.add(posix.join(posix.dirname(importer.path), step), location, text, undefined);
  }

  private link(importer: LoadedFile, { specifier: { text }, kind, isType }: ImportSite): void {
    const imports = importer.disk.imports[kind];
    if (imports.has(text) || text === HELPER_MODULE || isBuiltin(text) || (isType && !isRelative(text))) return;
    try {
      imports.set(text, this.follow(importer, text, kind).path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      imports.set(text, { problem: error.problem, hint: error.hint ?? "Check the file." });
    }
  }
}

/** Reads a formula file, whose path is relative to `folder`, and all the files that it may import. None is run. */
export function loadFormulas(path: string, folder: string): LoadedFormulas {
  checkName(basename(path));
  const { entry, files } = new FileGraph(path, folder);
  return { sources: [entry, ...[...files.values()].slice(1)], locations: [...files.keys()] };
}
