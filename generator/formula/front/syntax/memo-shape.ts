/** Recognises a function that looks its key up in a collection, and otherwise ends by storing what it returns there. */
import { ts } from "ts-morph";
import type { FunctionSyntax } from "../values/value.js";
import { bare } from "./parse.js";

export interface MemoShape {
  readonly store: ts.CallExpression;
  /** Every call on the collection that belongs to the shape, the store included. */
  readonly calls: readonly ts.Node[];
}

interface Use {
  readonly node: ts.CallExpression;
  readonly method: string;
  /** The names of the collection and of the key. */
  readonly subject: string;
  readonly value: string | undefined;
}

const shapes = new WeakMap<FunctionSyntax, MemoShape | undefined>();

/** A variable, `this` or a boolean as it is written. */
function word(node: ts.Expression): string | undefined {
  const inner = bare(node);
  if (ts.isIdentifier(inner)) return inner.text;
  const { ThisKeyword, TrueKeyword, FalseKeyword } = ts.SyntaxKind;
  return [ThisKeyword, TrueKeyword, FalseKeyword].includes(inner.kind) ? inner.getText() : undefined;
}

function useOf(expression: ts.Expression | undefined): Use | undefined {
  const node = expression && bare(expression);
  if (!node || !ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
  const [collection, key, value] = [node.expression.expression, ...node.arguments].map(word);
  if (!collection || !key || !node.arguments.every(word)) return undefined;
  return { node, method: node.expression.name.text, subject: `${collection} ${key}`, value };
}

/** The parts of `if (test) return …;`. */
function exitOf(statement: ts.Statement | undefined): { test: ts.Expression; exit: ts.ReturnStatement } | undefined {
  if (!statement || !ts.isIfStatement(statement) || statement.elseStatement) return undefined;
  const { thenStatement } = statement;
  const [exit] = ts.isBlock(thenStatement) ? thenStatement.statements : [thenStatement];
  return exit && ts.isReturnStatement(exit) ? { test: bare(statement.expression), exit } : undefined;
}

function returned({ expression }: ts.ReturnStatement): string | undefined {
  return expression ? word(expression) : "";
}

/** The calls of a look-up that starts at `first`, if on a hit it returns `result`, which is what the store's path did. */
function lookUpAt(first: ts.Statement, second: ts.Statement | undefined, store: Use, result: string): ts.Node[] {
  const isOwn = (use: Use | undefined, method: string): use is Use =>
    use?.method === method && use.subject === store.subject;
  const isKept = store.method === "set" && store.value === result;
  const direct = exitOf(first);
  const has = useOf(direct?.test);
  if (direct && isOwn(has, "has")) {
    const get = useOf(direct.exit.expression);
    if (isKept && isOwn(get, "get")) return [has.node, get.node];
    return ["", "true", "false"].includes(result) && returned(direct.exit) === result ? [has.node] : [];
  }
  const [only, another] = ts.isVariableStatement(first) ? first.declarationList.declarations : [];
  const [get, next] = [useOf(only?.initializer), exitOf(second)];
  if (!only || another || !next || !isKept || !isOwn(get, "get")) return [];
  const name = only.name.getText();
  const tests = ["", " !== undefined", " !== void 0", " != null"].map((rest) => name + rest);
  return tests.includes(next.test.getText()) && returned(next.exit) === name ? [get.node] : [];
}

function findShape({ body }: FunctionSyntax): MemoShape | undefined {
  const statements = body && ts.isBlock(body) ? [...body.statements] : [];
  const end = statements.at(-1);
  const result = end && ts.isReturnStatement(end) && statements.pop() ? returned(end) : "";
  const last = statements.pop();
  const store = last && ts.isExpressionStatement(last) ? useOf(last.expression) : undefined;
  if (!store || result === undefined || !["add", "set"].includes(store.method)) return undefined;
  const calls = statements
    .map((statement, index) => lookUpAt(statement, statements[index + 1], store, result))
    .find(({ length }) => length > 0);
  return calls && { store: store.node, calls: [...calls, store.node] };
}

export function memoShapeOf(syntax: FunctionSyntax): MemoShape | undefined {
  if (!shapes.has(syntax)) shapes.set(syntax, findShape(syntax));
  return shapes.get(syntax);
}
