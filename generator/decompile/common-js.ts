import { ts } from "ts-morph";
import { hasModifier } from "../common/modifiers.js";
import { COMMON_JS_NAMES } from "../spec/common-js.js";
import { notUnderstood, spell } from "./syntax.js";

/** The value in `module.exports = …;`. */
function exportedValue(statement: ts.Statement | undefined): ts.Expression | undefined {
  if (!statement || !ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression))
    return undefined;
  const { left, operatorToken, right } = statement.expression;
  return operatorToken.kind === ts.SyntaxKind.EqualsToken && spell(left) === "module.exports" ? right : undefined;
}

/** The entries of `module.exports`: plain names, and the statements that export a declaration under another name. */
function listedNames(list: ts.Expression): { pending: Map<string, ts.Node>; aliases: string } {
  const problem = "module.exports is a list of names, and this is none";
  if (!ts.isObjectLiteralExpression(list)) notUnderstood(list, problem);
  const pending = new Map<string, ts.Node>();
  let aliases = "";
  for (const entry of list.properties) {
    if (ts.isShorthandPropertyAssignment(entry) && !entry.objectAssignmentInitializer)
      pending.set(entry.name.text, entry);
    else if (ts.isPropertyAssignment(entry) && ts.isIdentifier(entry.name) && ts.isIdentifier(entry.initializer))
      aliases += `export { ${entry.initializer.text} as ${entry.name.text} };`;
    else notUnderstood(entry, problem);
  }
  const names = list.properties.map(({ name }) => (name as ts.Identifier).text);
  if (aliases && new Set(names).size < names.length) notUnderstood(list, "this exports a name twice");
  return { pending, aliases };
}

function declaredNames(statement: ts.Statement): string[] {
  if (ts.isFunctionDeclaration(statement)) return statement.name ? [statement.name.text] : [];
  if (!ts.isVariableStatement(statement)) return [];
  return statement.declarationList.declarations.flatMap(({ name }) => (ts.isIdentifier(name) ? name.text : []));
}

/** Whether a function or block round a node has a variable of this name. */
function isLocal(node: ts.Node, name: string): boolean {
  const declares = (scope: ts.Node): boolean =>
    ts.isFunctionLike(scope)
      ? scope.parameters.some((parameter) => parameter.name.getText() === name)
      : ts.isBlock(scope) && scope.statements.some((statement) => declaredNames(statement).includes(name));
  return ts.findAncestor(node, declares) !== undefined;
}

/** Fails on any way to the object of exports but the last statement, since its members can be assigned. */
function checkExportsAreOutOfReach(node: ts.Node): void {
  if (ts.isIdentifier(node)) {
    const { parent, text } = node;
    const named = parent as ts.NamedDeclaration & { propertyName?: ts.Node };
    const isUse = ts.isShorthandPropertyAssignment(parent) || (named.name !== node && named.propertyName !== node);
    const ownsArguments = (scope: ts.Node): boolean => ts.isFunctionLike(scope) && !ts.isArrowFunction(scope);
    const reaches =
      text === "arguments"
        ? !ts.findAncestor(node, ownsArguments)
        : COMMON_JS_NAMES.includes(text) && !isLocal(node, text);
    if (isUse && reaches) notUnderstood(parent, "this can change the exports");
  }
  ts.forEachChild(node, checkExportsAreOutOfReach);
}

function lineBreaksOf(node: ts.Node): string {
  return node.getText().replace(/[^\r\n\u2028\u2029]/g, "");
}

/**
 * A CommonJS module as the ES module that means the same, line for line; undefined for any other file.
 * It has to be "use strict", declarations, and one list of their names in `module.exports`.
 */
export function commonJsAsModule(file: ts.SourceFile): string | undefined {
  const [first, ...statements] = file.statements;
  const last = statements.pop();
  const list = exportedValue(last);
  if (!first || !last || !list) return undefined;
  if (!/^(["'])use strict\1;?$/.test(first.getText())) {
    notUnderstood(first, 'a CommonJS module starts with "use strict", and not with this');
  }
  const { pending, aliases } = listedNames(list);
  let text = file.text.slice(0, first.getStart()) + lineBreaksOf(first);
  for (const statement of statements) {
    const names = declaredNames(statement);
    const isExport = ts.canHaveModifiers(statement) && hasModifier(statement, ts.SyntaxKind.ExportKeyword);
    if (isExport || ts.isExportDeclaration(statement)) notUnderstood(statement, "CommonJS has no export keyword");
    if (names.some((name) => COMMON_JS_NAMES.includes(name))) notUnderstood(statement, "this hides a name of CommonJS");
    checkExportsAreOutOfReach(statement);
    const listed = names.filter((name) => pending.delete(name)).length;
    if (listed > 0 && listed < names.length) notUnderstood(statement, "only a part of this is exported");
    text += file.text.slice(statement.pos, statement.getStart()) + (listed > 0 ? "export " : "") + statement.getText();
  }
  for (const entry of pending.values()) notUnderstood(entry, "this is exported, but not declared");
  return text + file.text.slice(last.pos, last.getStart()) + aliases + lineBreaksOf(last) + file.text.slice(last.end);
}
