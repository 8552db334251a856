import { ts } from "ts-morph";
import { PRIMITIVES, type Primitive, type Signature, type Sort } from "../../formula/primitives.js";
import { type Atom, ERROR_TYPES, type Place, type Thrown } from "../../formula/program.js";
import { at } from "../../ir/at.js";
import { SPELLINGS } from "../../layout/formula-spelling.js";
import { bare, identifierName, isPlainCall, notUnderstood } from "../syntax.js";
import type { Locals } from "./locals.js";

function patternOf(spelling: string): ts.Expression {
  const { statements } = ts.createSourceFile("pattern.ts", spelling, ts.ScriptTarget.Latest, true);
  return (statements[0] as ts.ExpressionStatement).expression;
}

const PATTERNS = Object.entries(SPELLINGS).map(([primitive, spelling]) => ({
  primitive: primitive as Primitive,
  signature: PRIMITIVES[primitive as Primitive] as Signature,
  byValue: patternOf(spelling),
  byReference: patternOf(spelling.replace("(", "($out, ")),
}));

function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  ts.forEachChild(node, (child) => void children.push(child));
  return children;
}

/** Whether a node has the form of a pattern. `holes` gets what stands for each of the pattern's `$` names. */
function matches(whole: ts.Node, text: ts.Node, holes: Map<string, ts.Expression>, locals: Locals): boolean {
  const [pattern, node] = [whole, text].map((one) => (ts.isExpression(one) ? bare(one) : one)) as [ts.Node, ts.Node];
  if (ts.isIdentifier(pattern)) {
    if (pattern.text === "$at") return ts.isStringLiteral(node);
    if (pattern.text.startsWith("$")) return holes.set(pattern.text, node as ts.Expression).size > 0;
    return (
      ts.isIdentifier(node) && node.text === pattern.text && !(node.text === "BigInt" && locals.isTaken(node.text))
    );
  }
  const [wanted, found] = [childrenOf(pattern), childrenOf(node)];
  return (
    pattern.kind === node.kind &&
    (pattern as ts.PrefixUnaryExpression).operator === (node as ts.PrefixUnaryExpression).operator &&
    wanted.length === found.length &&
    wanted.every((child, index) => matches(child, at(found, index), holes, locals))
  );
}

/** The primitive that `target = value` applies, or `value` alone if there is no target. */
export function readApplied(
  locals: Locals,
  target: ts.Expression | undefined,
  value: ts.Expression,
): { primitive: Primitive; operands: Atom[]; results: Place[] } | undefined {
  const assigned: Sort | undefined = target && locals.sortOf(target);
  for (const { primitive, signature, byValue, byReference } of PATTERNS) {
    const writes = signature.result === "residue" && !locals.byValue;
    const holes = new Map<string, ts.Expression>();
    if (assigned !== (writes ? undefined : signature.result)) continue;
    if (!matches(writes ? byReference : byValue, value, holes, locals)) continue;
    const result = target ?? holes.get("$out");
    return {
      primitive,
      operands: signature.operands.map((sort, index) => locals.atom(holes.get(`$${index}`) as ts.Expression, sort)),
      results: result && signature.result ? [locals.place(result, signature.result)] : [],
    };
  }
  return undefined;
}

/** The error of `throw new Type(message)` or `throwError(Type, name, message)`, if the statement is one of these. */
export function readThrown(locals: Locals, statement: ts.Statement): Thrown | undefined {
  if (!ts.isThrowStatement(statement) && !ts.isExpressionStatement(statement)) return undefined;
  const node = bare(statement.expression);
  const isNamed = !ts.isThrowStatement(statement);
  if (isNamed && !(isPlainCall(node) && identifierName(node.expression) === "throwError")) return undefined;
  const isNew = ts.isNewExpression(node) && !node.typeArguments;
  const [maker, ...rest] = isNamed
    ? (node as ts.CallExpression).arguments
    : isNew
      ? [node.expression, ...(node.arguments ?? [])]
      : [];
  const type = ERROR_TYPES.find((name) => maker && name === identifierName(maker) && !locals.isTaken(name));
  const texts = rest.map(bare).map((text) => (ts.isStringLiteralLike(text) ? text.text : undefined));
  const [name, message] = isNamed ? texts : [type, ...texts];
  if (!type || name === undefined || message === undefined || texts.length !== (isNamed ? 2 : 1))
    notUnderstood(statement, "this is no built-in error with a fixed message");
  return { type, name, message };
}
