import { ts } from "ts-morph";

/** Whether an identifier is a variable that is being declared, one that is being used, or a property's name. */
export function roleOf(node: ts.Identifier): "declaration" | "use" | "label" {
  const { parent } = node;
  if (ts.isBindingElement(parent) && parent.propertyName === node) return "label";
  if (ts.isExportSpecifier(parent) && parent.name === node && parent.propertyName) return "label";
  if (ts.isLabeledStatement(parent) || ts.isBreakOrContinueStatement(parent)) return "label";
  if ((parent as ts.NamedDeclaration).name !== node || ts.isShorthandPropertyAssignment(parent)) return "use";
  return ts.isPropertyAccessExpression(parent) || ts.isObjectLiteralElement(parent) ? "label" : "declaration";
}

/** Whether a node is gone once the types are stripped. */
export function isErased(node: ts.Node): boolean {
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return true;
  if (ts.isVariableStatement(node))
    return node.modifiers?.some((m) => m.kind === ts.SyntaxKind.DeclareKeyword) ?? false;
  return ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);
}

/** The identifiers under a node that stand for the value of a variable. */
export function usesIn(root: ts.Node): ts.Identifier[] {
  const uses: ts.Identifier[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node) && roleOf(node) === "use") uses.push(node);
    if (!isErased(node)) ts.forEachChild(node, visit);
  };
  visit(root);
  return uses;
}

const scopes = new WeakMap<ts.Node, ReadonlyMap<string, ts.NamedDeclaration>>();

function declarationsIn(node: ts.Node | undefined): ts.NamedDeclaration[] {
  if (!node || isErased(node)) return [];
  if (ts.isVariableStatement(node)) return declarationsIn(node.declarationList);
  if (ts.isVariableDeclarationList(node)) return node.declarations.flatMap(declarationsIn);
  if (ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node)) {
    return ts.isIdentifier(node.name) ? [node] : [...node.name.elements].flatMap(declarationsIn);
  }
  return ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node) ? [node] : [];
}

function declaredBy(scope: ts.Node): ts.NamedDeclaration[] {
  if (ts.isBlock(scope) || ts.isSourceFile(scope)) return scope.statements.flatMap(declarationsIn);
  if (ts.isCaseBlock(scope)) return scope.clauses.flatMap(({ statements }) => statements.flatMap(declarationsIn));
  if (ts.isCatchClause(scope)) return declarationsIn(scope.variableDeclaration);
  if (ts.isForStatement(scope) || ts.isForOfStatement(scope) || ts.isForInStatement(scope)) {
    return declarationsIn(scope.initializer);
  }
  const self = ts.isFunctionExpression(scope) ? [scope] : [];
  return ts.isFunctionLike(scope) ? [...self, ...scope.parameters.flatMap(declarationsIn)] : [];
}

/** What a name means at a place in the text, or undefined if the module does not declare it. `var` is not hoisted. */
export function resolve(name: string, place: ts.Node): ts.NamedDeclaration | undefined {
  for (let scope: ts.Node | undefined = place; scope; scope = scope.parent) {
    const names = scopes.get(scope) ?? new Map(declaredBy(scope).map((one) => [one.name?.getText() ?? "", one]));
    scopes.set(scope, names);
    if (names.has(name)) return names.get(name);
  }
  return undefined;
}

/** Whether a variable is given a new value here, on its own or as part of a pattern. */
export function isAssigned(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return parent.left === node && kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
  }
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
  const wraps = ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent) || ts.isAsExpression(parent);
  const holds =
    ts.isArrayLiteralExpression(parent) || ts.isObjectLiteralExpression(parent) || ts.isSpreadElement(parent);
  return (wraps || holds || ts.isObjectLiteralElement(parent)) && isAssigned(parent);
}
