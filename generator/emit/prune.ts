import { Node, type SourceFile, type Statement, ts } from "ts-morph";
import { OptionError } from "../common/errors.js";
import { didYouMean, quoted } from "../common/suggest.js";

function declaredName(statement: Statement): string | undefined {
  if (Node.isVariableStatement(statement)) return statement.getDeclarations()[0]?.getName();
  return Node.hasName(statement) ? statement.getName() : undefined;
}

function boundNames(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

/** The parameters of a function, or what a block declares directly. */
function localNames(node: ts.Node): string[] {
  if (ts.isFunctionLike(node)) return node.parameters.flatMap(({ name }) => boundNames(name));
  if (!ts.isBlock(node)) return [];
  return node.statements.flatMap((statement) => {
    if (ts.isFunctionDeclaration(statement)) return statement.name?.text ?? [];
    if (!ts.isVariableStatement(statement)) return [];
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
  });
}

/** The names in a statement that may refer to the top level: not those of properties, parameters or local variables. */
function mentionedNames(statement: Statement): Set<string> {
  const names = new Set<string>();
  const scopes: Set<string>[] = [];
  const visit = (node: ts.Node, parent: ts.Node): void => {
    if (ts.isIdentifier(node)) {
      const isLabel = (parent as ts.NamedDeclaration).name === node && !ts.isShorthandPropertyAssignment(parent);
      if (!isLabel && !scopes.some((scope) => scope.has(node.text))) names.add(node.text);
      return;
    }
    const locals = localNames(node);
    if (locals.length > 0) scopes.push(new Set(locals));
    ts.forEachChild(node, (child) => visit(child, node));
    if (locals.length > 0) scopes.pop();
  };
  visit(statement.compilerNode, statement.compilerNode);
  return names;
}

function isValue(statement: Statement): boolean {
  return !Node.isInterfaceDeclaration(statement) && !Node.isTypeAliasDeclaration(statement);
}

function exportKeyword(statement: Statement): Node | undefined {
  return Node.isExportable(statement) ? statement.getExportKeyword() : undefined;
}

/**
 * The text of a module without the declarations that its exports do not need.
 * With `only`, those are its exports; values that they need stay, unexported, and so do the types that they mention.
 * @param offered exports that the file has only when `only` asks for them, for a name that is misspelt
 */
export function pruneModule(file: SourceFile, only: readonly string[] | undefined, offered: readonly string[]): string {
  const statements = file.getStatements();
  const byName = new Map<string, Statement[]>();
  for (const statement of statements) {
    const name = declaredName(statement) ?? "";
    byName.set(name, [...(byName.get(name) ?? []), statement]);
  }
  const exported = [...byName].flatMap(([name, group]) => (group.some(exportKeyword) ? name : []));
  for (const name of only ?? []) {
    if (exported.includes(name)) continue;
    const all = [...new Set([...offered, ...exported])];
    throw new OptionError(
      "only",
      `This module does not export ${quoted(name)}.`,
      didYouMean(name, all) ?? `Its exports are ${all.join(", ")}.`,
    );
  }

  const needed = new Set(only ?? exported);
  for (const name of needed) {
    for (const mentioned of (byName.get(name) ?? []).flatMap((statement) => [...mentionedNames(statement)])) {
      if (byName.has(mentioned)) needed.add(mentioned);
    }
  }

  // Each edit of the tree would parse the file again, so the cuts are made in the text, all at once.
  const text = file.getFullText();
  let kept = "";
  let position = 0;
  for (const statement of statements) {
    const name = declaredName(statement) ?? "";
    const keyword = only && !only.includes(name) && isValue(statement) ? exportKeyword(statement) : undefined;
    const cut = needed.has(name) ? keyword : statement;
    if (!cut) continue;
    kept += text.slice(position, cut.getStart(true));
    position = cut.getEnd() + 1;
  }
  return (kept + text.slice(position))
    .replace(/\n{3,}/g, "\n\n")
    .replace(/^\/\/ ── .*\n\n(?=\/\/ ── |(?![\s\S]))/gm, "")
    .trim()
    .concat("\n");
}
