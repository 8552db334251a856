import * as fs from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import type Enhanced from "enhanced-resolve";
import type * as Tsconfig from "get-tsconfig";
import { InputError } from "../../common/errors.js";
import { quoted } from "../../common/suggest.js";
import { type ImportKind, importCandidates, isRelative, isTypeScript, notFound } from "../../spec/formula-sources.js";

const load = createRequire(import.meta.url);

function isFile(location: string): boolean {
  try {
    return fs.statSync(location).isFile();
  } catch {
    return false;
  }
}

/** Finds imports as Node does, and in the user's own files as TypeScript does too. Its libraries load on first use. */
export class Resolver {
  private readonly resolvers = new Map<string, Enhanced.ResolveFunction>();
  private readonly configs = new Map<string, unknown>();

  private resolver(kind: ImportKind, prefersTypeScript: boolean): Enhanced.ResolveFunction {
    const key = `${kind} ${prefersTypeScript}`;
    const ordered = (js: string[], ts: string[]): string[] => (prefersTypeScript ? [...ts, ...js] : [...js, ...ts]);
    const resolver =
      this.resolvers.get(key) ??
      (load("enhanced-resolve") as typeof Enhanced).create.sync({
        fileSystem: fs as unknown as Enhanced.FileSystem,
        conditionNames: ["node", "module-sync", kind],
        extensions: ordered([".js", ".json", ".mjs", ".cjs"], [".ts", ".mts"]),
        extensionAlias: Object.fromEntries(["", "m", "c"].map((m) => [`.${m}js`, ordered([`.${m}js`], [`.${m}ts`])])),
      });
    this.resolvers.set(key, resolver);
    return resolver;
  }

  /** What `paths` and `baseUrl` of the nearest tsconfig.json or jsconfig.json make of a specifier. */
  private aliases(importer: string, specifier: string): string[] {
    const { getTsconfig, createPathsMatcher } = load("get-tsconfig") as typeof Tsconfig;
    try {
      const find = (name: string): Tsconfig.TsConfigResult | null => getTsconfig(dirname(importer), name, this.configs);
      const config = find("tsconfig.json") ?? find("jsconfig.json");
      return (config && createPathsMatcher(config)?.(specifier)) ?? [];
    } catch {
      // A broken config is tsc's to report. An import that needed it is not found.
      return [];
    }
  }

  /** The place of the file that an import means. `importer` is past any symbolic link, as in Node. */
  locate(importer: string, specifier: string, kind: ImportKind, isOwn: boolean): string {
    if (/[\p{C}\u2028\u2029\\*]/u.test(specifier)) {
      throw new InputError(
        "the path of this import holds a backslash, an asterisk or a control character.",
        "Write a plain path, with / between folders.",
      );
    }
    const folder = dirname(importer);
    const prefersTypeScript = isTypeScript(importer);
    const sources = prefersTypeScript ? importCandidates(".", specifier).map((path) => resolve(folder, path)) : [];
    const source = sources.find(isFile);
    if (source) return source;
    const aliases = isOwn && !isRelative(specifier) ? this.aliases(importer, specifier) : [];
    let failure = "";
    for (const request of [...aliases, specifier]) {
      try {
        const isPath = request !== specifier || /^[.#]/.test(specifier);
        const found = this.resolver(kind, prefersTypeScript && isPath)(folder, request);
        if (found) return found;
      } catch (error) {
        failure = String(error);
      }
    }
    if (/is not exported/.test(failure)) {
      throw new InputError(
        `${quoted(specifier)} is not among the \`exports\` of its package.`,
        "Import what the package exports, or the file by its path through node_modules.",
      );
    }
    const { problem, hint } = notFound(specifier);
    throw new InputError(problem, hint);
  }
}
