import { ts } from "ts-morph";
import { OptionError } from "../common/errors.js";
import { didYouMean, quoted } from "../common/suggest.js";

/** A statement at the top level of a module. */
export interface Declaration {
  readonly statement: ts.Statement;
  /** What it declares. `export { a as b }` declares nothing. */
  readonly name: string | undefined;
  readonly exportedAs: string | undefined;
  /** The top-level names that it may refer to, each with whether it does so outside every function. */
  readonly mentions: ReadonlyMap<string, boolean>;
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
function mentionsOf(statement: ts.Statement): Map<string, boolean> {
  const names = new Map<string, boolean>();
  const scopes: Set<string>[] = [];
  const visit = (node: ts.Node, parent: ts.Node, atLoad: boolean): void => {
    if (ts.isIdentifier(node)) {
      const isLabel = (parent as ts.NamedDeclaration).name === node && !ts.isShorthandPropertyAssignment(parent);
      if (!isLabel && !scopes.some((scope) => scope.has(node.text)))
        names.set(node.text, atLoad || (names.get(node.text) ?? false));
      return;
    }
    const locals = localNames(node);
    if (locals.length > 0) scopes.push(new Set(locals));
    const isInsideAtLoad = atLoad && !ts.isFunctionLike(node);
    ts.forEachChild(node, (child) => visit(child, node, isInsideAtLoad));
    if (locals.length > 0) scopes.pop();
  };
  visit(statement, statement, true);
  return names;
}

export function exportKeywordOf(statement: ts.Statement): ts.Modifier | undefined {
  const modifiers = ts.canHaveModifiers(statement) ? ts.getModifiers(statement) : undefined;
  return modifiers?.find(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
}

export function declarationOf(statement: ts.Statement): Declaration {
  const mentions = mentionsOf(statement);
  if (ts.isExportDeclaration(statement) && statement.exportClause && ts.isNamedExports(statement.exportClause))
    return { statement, name: undefined, exportedAs: statement.exportClause.elements[0]?.name.text, mentions };
  const named = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
  const identifier = (named as ts.NamedDeclaration | undefined)?.name;
  const name = identifier && ts.isIdentifier(identifier) ? identifier.text : undefined;
  return { statement, name, exportedAs: exportKeywordOf(statement) && name, mentions };
}

/** @param offered exports that the file has only when `only` asks for them, for a name that is misspelt */
export function checkOnly(all: readonly Declaration[], only: readonly string[], offered: readonly string[]): void {
  const exported = all.flatMap(({ exportedAs }) => exportedAs ?? []);
  const name = only.find((wanted) => !exported.includes(wanted));
  if (name === undefined) return;
  const known = [...new Set([...offered, ...exported])];
  throw new OptionError(
    "only",
    `This module does not export ${quoted(name)}.`,
    didYouMean(name, known) ?? `Its exports are ${known.join(", ")}.`,
  );
}

/** The declarations that these exports need, or all exports. A default export goes with the function that it names. */
export function neededBy(all: readonly Declaration[], only: readonly string[] | undefined): Set<Declaration> {
  const byName = new Map<string | undefined, Declaration[]>();
  for (const declaration of all) byName.set(declaration.name, [...(byName.get(declaration.name) ?? []), declaration]);
  const needed = new Set(
    all.filter(({ exportedAs }) => exportedAs !== undefined && (only?.includes(exportedAs) ?? true)),
  );
  for (const { name, mentions } of needed) {
    for (const mentioned of [...(name === undefined ? [] : [name]), ...mentions.keys()])
      for (const declaration of byName.get(mentioned) ?? []) needed.add(declaration);
  }
  const isKept = (name: string): boolean => byName.get(name)?.some((one) => needed.has(one)) ?? false;
  for (const one of all) if (one.exportedAs === "default" && [...one.mentions.keys()].every(isKept)) needed.add(one);
  return needed;
}
