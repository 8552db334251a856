/** What can be told of a function from its text alone. */
import { ts } from "ts-morph";
import { hasModifier } from "../../../common/modifiers.js";
import type { FunctionSyntax } from "../values/value.js";
import { boundNames } from "./scope.js";

export interface Survey {
  /** The names that `var` declares in it. */
  readonly variables: readonly string[];
  readonly mentionsArguments: boolean;
  /** Whether it uses more of `arguments` than its length. */
  readonly readsArguments: boolean;
  readonly isStrict: boolean;
}

const surveys = new WeakMap<ts.Node, Survey>();

export function isVar(list: ts.VariableDeclarationList): boolean {
  return (list.flags & ts.NodeFlags.BlockScoped) === 0;
}

function saysStrict(statements: readonly ts.Statement[]): boolean {
  for (const statement of statements) {
    if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) return false;
    if (statement.expression.text === "use strict") return true;
  }
  return false;
}

function makesStrict(node: ts.Node): boolean {
  if (ts.isSourceFile(node))
    return ts.isExternalModule(node) || /\.(m?ts|mjs)$/.test(node.fileName) || saysStrict(node.statements);
  const body = ts.isFunctionLike(node) && (node as FunctionSyntax).body;
  return ts.isClassLike(node) || Boolean(body && ts.isBlock(body) && saysStrict(body.statements));
}

export function surveyOf(root: FunctionSyntax | ts.ClassStaticBlockDeclaration): Survey {
  const known = surveys.get(root);
  if (known) return known;
  const variables = new Set<string>();
  const uses: ts.Node[] = [];
  const pending: (readonly [ts.Node, boolean])[] = [];
  root.forEachChild((child) => void pending.push([child, true]));
  for (const [node, isOwn] of pending) {
    if (isOwn && ts.isVariableDeclarationList(node) && isVar(node))
      for (const name of node.declarations.flatMap((one) => boundNames(one.name))) variables.add(name);
    if (ts.isIdentifier(node) && node.text === "arguments") uses.push(node.parent);
    const isFunction = ts.isFunctionLike(node) || ts.isClassStaticBlockDeclaration(node);
    if (!isFunction || ts.isArrowFunction(node))
      node.forEachChild((child) => void pending.push([child, isOwn && !isFunction]));
  }
  const survey = {
    variables: [...variables],
    mentionsArguments: uses.length > 0,
    readsArguments: uses.some((use) => !ts.isPropertyAccessExpression(use) || use.name.text !== "length"),
    isStrict: Boolean(ts.findAncestor(root, makesStrict)),
  };
  surveys.set(root, survey);
  return survey;
}

/** Whether it exists only for the type checker. */
export function isAmbient(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.DeclareKeyword);
}
