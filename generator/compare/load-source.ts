import { createRequire } from "node:module";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import { ts } from "ts-morph";
import { InputError } from "../common/errors.js";
import * as runtime from "../formula/runtime.js";
import {
  type FormulaFile,
  type FormulaSources,
  HELPER_MODULE,
  resolveImport,
  shownPath,
} from "../spec/formula-sources.js";

export type Exports = Record<string, unknown>;

/** TypeScript or an ES module, as JavaScript without comments. */
export function transpile(text: string, fileName: string, module: ts.ModuleKind): string {
  const compilerOptions = { module, target: ts.ScriptTarget.ES2022, esModuleInterop: true, removeComments: true };
  // TypeScript would keep the module kind that an ending such as .mts asks for.
  return ts.transpileModule(text, { compilerOptions, fileName: fileName.replace(/\.[cm]([jt]s)$/, ".$1") }).outputText;
}

/** Runs a file in this process as CommonJS, whatever it is written in. Its exports are `module.exports`. */
export function runAsCommonJs(
  text: string,
  location: string,
  module: { exports: unknown },
  require?: (specifier: string) => unknown,
): void {
  const code = transpile(text, location, ts.ModuleKind.CommonJS).replaceAll("import.meta", "__meta");
  const names = ["module", "exports", "require", "__filename", "__dirname", "__meta"];
  const values = [module, module.exports, require, location, dirname(location), { url: pathToFileURL(location).href }];
  compileFunction(code, names, { filename: location }).apply(module.exports, values);
}

/** Node loads a package's JavaScript as it would in production. It cannot load TypeScript, which is left to this file. */
function isForNode({ path, disk }: FormulaFile): boolean {
  return disk?.package !== undefined && /\.[cm]?js$/.test(path);
}

/** The packages that the user's own files import, as Node gives them. One that Node cannot load is left out. */
async function importPackages(sources: FormulaSources): Promise<Map<FormulaFile, unknown>> {
  const paths = new Set(
    sources.flatMap((file) => (isForNode(file) ? [] : [...(file.disk?.imports.import.values() ?? [])])),
  );
  const packages = new Map<FormulaFile, unknown>();
  for (const file of sources.filter((one) => isForNode(one) && paths.has(one.path))) {
    const namespace = await import(pathToFileURL(file.disk?.location ?? "").href).catch(() => undefined);
    // Node finds only some of the names of a CommonJS file.
    const whole = namespace?.default?.__esModule ? namespace.default : { ...namespace?.default, ...namespace };
    if (namespace) packages.set(file, Object.defineProperty({ ...whole }, "__esModule", { value: true }));
  }
  return packages;
}

/**
 * Runs formula files as the ordinary code that they are, with no sandbox, and gives the exports of the first.
 * @throws InputError if that throws
 */
export async function loadSource(sources: FormulaSources): Promise<Exports> {
  const modules = new Map([...(await importPackages(sources))].map(([file, exports]) => [file, { exports }]));
  const load = (file: FormulaFile): unknown => {
    const known = modules.get(file);
    if (known) return known.exports;
    const module = { exports: file.path.endsWith(".json") ? JSON.parse(file.text) : {} };
    modules.set(file, module);
    if (file.path.endsWith(".json")) return module.exports;
    const location = file.disk?.location ?? file.path;
    runAsCommonJs(file.text, location, module, (specifier) => {
      if (specifier === HELPER_MODULE) return runtime;
      const required = file.disk?.imports.require.get(specifier);
      const found = sources.find(({ path }) => path === required) ?? resolveImport(sources, file.path, specifier);
      return found && !(required && isForNode(found))
        ? load(found)
        : createRequire(location)(found?.disk?.location ?? specifier);
    });
    return module.exports;
  };
  try {
    return load(sources[0]) as Exports;
  } catch (error) {
    throw new InputError(
      `Running ${shownPath(sources[0])} failed: ${String(error).split("\n")[0]}`,
      "It has to run as it is, to be compared.",
    );
  }
}
