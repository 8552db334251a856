/** Imports that Node runs and other tools drop: those of a TypeScript file that name only types, or nothing it uses. */
import { ts } from "ts-morph";
import { InputError } from "../../common/errors.js";
import { type FormulaFile, type FormulaSources, isTypeScript, resolveImport } from "../../spec/formula-sources.js";
import { importSites } from "../../spec/import-sites.js";
import { isErased } from "./sandbox/free-names.js";
import { isDoubtful } from "./sandbox/linkage.js";
import { parse } from "./syntax/parse.js";

function treeOf(file: FormulaFile): ts.SourceFile | undefined {
  try {
    return file.path.endsWith(".json") ? undefined : parse(file);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function acts(node: ts.Node): boolean {
  if (ts.isBinaryExpression(node))
    return (
      node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
      node.operatorToken.kind <= ts.SyntaxKind.LastAssignment
    );
  const isStep = ts.isPrefixUnaryExpression(node) && /^(?:\+\+|--)/.test(node.getText());
  return (
    isStep ||
    ts.isCallLikeExpression(node) ||
    ts.isPostfixUnaryExpression(node) ||
    ts.isDeleteExpression(node) ||
    ts.isExpressionStatement(node)
  );
}

/** Whether loading a file may change anything but its own names. */
function hasEffects(sources: FormulaSources, file: FormulaFile, seen: Set<FormulaFile>): boolean {
  const tree = seen.has(file) ? undefined : treeOf(file);
  if (!tree) return false;
  seen.add(file);
  const pending: ts.Node[] = [tree];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (acts(node)) return true;
    if (!ts.isFunctionLike(node) && !isErased(node)) node.forEachChild((child) => void pending.push(child));
  }
  return importSites(tree).some(({ specifier, isType }) => {
    const target = isType ? undefined : resolveImport(sources, file.path, specifier.text);
    return target !== undefined && hasEffects(sources, target, seen);
  });
}

/** Those that may matter. */
export function doubtfulImports(sources: FormulaSources): ts.Node[] {
  const own = sources.filter(({ path, disk }) => isTypeScript(path) && !disk?.package);
  return own.flatMap((file) =>
    (treeOf(file)?.statements ?? []).filter((statement) => {
      if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return false;
      const specifier = statement.moduleSpecifier as ts.StringLiteral | undefined;
      const target = specifier && resolveImport(sources, file.path, specifier.text);
      return target !== undefined && isDoubtful(statement) && hasEffects(sources, target, new Set());
    }),
  );
}
