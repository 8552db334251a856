/** Turns a file into a function that the sandbox can call, and a table of what it imports and exports. */
import { isBuiltin } from "node:module";
import { ts } from "ts-morph";
import { InputError } from "../../../common/errors.js";
import {
  type FormulaFile,
  type FormulaSources,
  findImport,
  HELPER_MODULE,
  type ImportKind,
  isTypeScript,
  shownPath,
} from "../../../spec/formula-sources.js";
import { importSites } from "../../../spec/import-sites.js";
import { inexactNumbers } from "../library/json.js";
import { parse } from "../syntax/parse.js";
import { ASSERT } from "./assert.js";
import { Edits } from "./edits.js";
import { instrument, type Sites } from "./instrument.js";
import { importsOf, Linkage } from "./linkage.js";
import type { ModuleText, Target } from "./protocol.js";

const UNLINKED = {
  targets: { import: [], require: [] },
  requests: [],
  imports: [],
  reexports: [],
  stars: [],
  isNodeStyle: true,
} as const;

function isEsModule({ path, disk }: FormulaFile, tree: ts.SourceFile): boolean {
  if (path.endsWith(".cjs") || tree.statements.some((one) => ts.isExportAssignment(one) && one.isExportEquals))
    return false;
  return (
    ts.isExternalModule(tree) || /\.m[jt]s$/.test(path) || (!path.endsWith(".cts") && disk?.inModuleScope === true)
  );
}

function awaitsAtTopLevel(tree: ts.SourceFile): boolean {
  const pending: ts.Node[] = tree.text.includes("await") ? [tree] : [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (ts.isAwaitExpression(node) || node.kind === ts.SyntaxKind.AwaitKeyword) return true;
    if (!ts.isFunctionLike(node)) node.forEachChild((child) => void pending.push(child));
  }
  return false;
}

function withoutTypes(code: string): string {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.Preserve, removeComments: true };
  return ts.transpileModule(code, { compilerOptions }).outputText;
}

function suppliedAs(specifier: string): { path: string } | undefined {
  if (specifier === HELPER_MODULE) return { path: specifier };
  return /^(?:node:)?assert$/.test(specifier) ? { path: ASSERT.path } : undefined;
}

function targetsOf(sources: FormulaSources, path: string, tree: ts.SourceFile, sites: Sites): ModuleText["targets"] {
  const targets: Record<ImportKind, [string, Target][]> = { import: [], require: [] };
  for (const { specifier, kind } of importSites(tree).filter(({ isType }) => !isType)) {
    const { text } = specifier;
    const site = sites.add(specifier);
    const found = suppliedAs(text) ?? findImport(sources, path, text, kind);
    if (isBuiltin(text) && !suppliedAs(text)) targets[kind].push([text, { site, builtin: text.replace(/^node:/, "") }]);
    else targets[kind].push([text, "path" in found ? { site, path: found.path } : { site, ...found }]);
  }
  return targets;
}

function codeText(sources: FormulaSources, file: FormulaFile, sites: Sites): ModuleText {
  const tree = parse(file);
  const edits = new Edits(tree);
  const imported = new Set(importsOf(tree).map(({ as }) => as));
  const hoisted = instrument({ tree, imported, isPackage: file.disk?.package !== undefined }, edits, sites);
  const { getters, requests, imports, reexports, stars } = new Linkage(tree, edits);
  const isModule = isEsModule(file, tree);
  const [first] = tree.statements;
  const isStrict = isModule || isTypeScript(file.path) || /^["']use strict["']/.test(first?.getText() ?? "");
  // An ES module stops at `yield` with its functions declared, which the other modules of a cycle may then call.
  const head = isModule
    ? `${awaitsAtTopLevel(tree) ? "async " : ""}function*($$recorder,$$context){"use strict";${hoisted}$$context.export([${getters}]);yield;`
    : `function($$recorder,$$context,exports,require,module,__filename,__dirname){${isStrict ? '"use strict";' : ""}return(()=>{${hoisted}`;
  const code = `$$made=(${head}${edits}\n${isModule ? "" : "})()"}})`;
  return {
    format: isModule ? "module" : "commonjs",
    code: isTypeScript(tree.fileName) ? withoutTypes(code) : code,
    targets: targetsOf(sources, file.path, tree, sites),
    requests,
    imports,
    reexports,
    stars,
    isNodeStyle: !isTypeScript(file.path) || file.path.endsWith(".mts") || file.disk?.inModuleScope === true,
  };
}

export function moduleText(sources: FormulaSources, file: FormulaFile, sites: Sites): ModuleText {
  try {
    if (!file.path.endsWith(".json")) return codeText(sources, file, sites);
    return { ...UNLINKED, format: "json", code: file.text, inexact: inexactNumbers(file) };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof RangeError)) throw error;
    const {
      problem = `${shownPath(file)}:1:1: the file is nested too deeply.`,
      hint = "Split long expressions into steps.",
    } = error as Partial<InputError>;
    return { ...UNLINKED, format: "json", code: "", error: { problem, hint } };
  }
}
