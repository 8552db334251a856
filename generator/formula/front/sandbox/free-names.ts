import { ts } from "ts-morph";
import { boundNames } from "../syntax/scope.js";

const { SyntaxKind } = ts;

/** Syntax that leaves no code behind. */
export function isErased(node: ts.Node): boolean {
  if (ts.isTypeNode(node)) return !ts.isExpressionWithTypeArguments(node);
  if (ts.isHeritageClause(node)) return node.token === SyntaxKind.ImplementsKeyword;
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return true;
  if (ts.isFunctionLike(node) && !(node as ts.FunctionLikeDeclaration).body) return true;
  return ts.canHaveModifiers(node) && (node.modifiers?.some(({ kind }) => kind === SyntaxKind.DeclareKeyword) ?? false);
}

/** The values that a statement declares. */
export function declaredBy(node: ts.Node): string[] {
  if (isErased(node)) return [];
  if (ts.isVariableStatement(node)) return declaredBy(node.declarationList);
  if (ts.isVariableDeclarationList(node)) return node.declarations.flatMap(({ name }) => boundNames(name));
  const isNamed =
    ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isImportEqualsDeclaration(node);
  return isNamed && node.name ? [node.name.text] : [];
}

/** The names of the `var` declarations in a function's body. */
function hoistedIn(body: ts.Node): string[] {
  const names: string[] = [];
  const pending = [body];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped)) names.push(...declaredBy(node));
    const isScope =
      ts.isExpression(node) || ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isModuleDeclaration(node);
    if (!isScope) node.forEachChild((child) => void pending.push(child));
  }
  return names;
}

/** The names that a node hides from the code round it. */
function hiddenBy(node: ts.Node): string[] {
  if (ts.isBlock(node) || ts.isModuleBlock(node)) {
    const isBody =
      ts.isModuleBlock(node) || ts.isFunctionLike(node.parent) || ts.isClassStaticBlockDeclaration(node.parent);
    return [...node.statements.flatMap(declaredBy), ...(isBody ? hoistedIn(node) : [])];
  }
  if (ts.isCaseBlock(node)) return node.clauses.flatMap(({ statements }) => statements.flatMap(declaredBy));
  if (ts.isEnumDeclaration(node)) return node.members.map(({ name }) => name.getText());
  if (ts.isClassExpression(node)) return node.name ? [node.name.text] : [];
  if (ts.isForStatement(node) || ts.isForOfStatement(node) || ts.isForInStatement(node))
    return node.initializer ? declaredBy(node.initializer) : [];
  if (ts.isCatchClause(node)) return node.variableDeclaration ? boundNames(node.variableDeclaration.name) : [];
  if (!ts.isFunctionLike(node)) return [];
  return [
    ...node.parameters.flatMap(({ name }) => boundNames(name)),
    ...(ts.isArrowFunction(node) ? [] : ["this", "arguments"]),
    ...(ts.isFunctionExpression(node) && node.name ? [node.name.text] : []),
  ];
}

export function isReference(node: ts.Identifier): boolean {
  const { name, propertyName, label } = node.parent as { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node };
  return ts.isShorthandPropertyAssignment(node.parent) || (node !== name && node !== propertyName && node !== label);
}

const hidden = new WeakMap<ts.Node, ReadonlySet<string>>();

/** Whether a name means, at a node, what it means at the top level. */
export function isUnshadowed(name: string, node: ts.Node): boolean {
  for (let scope = node.parent; scope; scope = scope.parent) {
    const names = hidden.get(scope) ?? new Set(hiddenBy(scope));
    hidden.set(scope, names);
    if (names.has(name)) return false;
  }
  return true;
}

const cache = new WeakMap<ts.Node, ReadonlySet<string>>();

/** The names that a function, a class or a block uses and does not declare, and "this" if it has none of its own. */
export function freeNames(root: ts.Node): ReadonlySet<string> {
  const known = cache.get(root);
  if (known) return known;
  const names = new Set<string>();
  const pending: ts.Node[] = [];
  const push = (child: ts.Node): void => void pending.push(child);
  root.forEachChild(push);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (ts.isIdentifier(node)) {
      if (isReference(node)) names.add(node.text);
    } else if (node.kind === SyntaxKind.ThisKeyword) names.add("this");
    else if (isErased(node)) continue;
    else if (ts.isClassLike(node) || hiddenBy(node).length > 0) for (const name of freeNames(node)) names.add(name);
    else node.forEachChild(push);
  }
  for (const name of ts.isClassLike(root) ? ["this", "arguments"] : hiddenBy(root)) names.delete(name);
  names.delete("undefined");
  cache.set(root, names);
  return names;
}
