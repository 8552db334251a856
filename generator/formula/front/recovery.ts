/**
 * Finds the refusals that lie behind the first. The function is read again, and each statement that is refused for a
 * reason already known is passed over. What it would have set is spoilt, and so is every statement that reads that.
 */
import { ts } from "ts-morph";
import type { InputError } from "../../common/errors.js";
import type { Machine } from "./machine.js";
import { Refusal, TooLarge } from "./refusal.js";
import { boundNames, type Scope } from "./syntax/scope.js";
import { unknown } from "./values/value.js";

const MAX_REFUSALS = 12;
const SPOILT = unknown("this depends on code that is refused.", "Mend that first.");
const known = new WeakMap<Machine, Set<string>>();

function rootName(expression: ts.Node): string[] {
  if (ts.isIdentifier(expression)) return [expression.text];
  if (ts.isArrayLiteralExpression(expression)) return expression.elements.flatMap(rootName);
  if (ts.isObjectLiteralExpression(expression))
    return expression.properties.flatMap((one) =>
      rootName(ts.isPropertyAssignment(one) ? one.initializer : (one.name ?? one)),
    );
  return "expression" in expression ? rootName(expression.expression as ts.Node) : [];
}

/** The variables that a statement may set, or whose contents it may change. */
function changedBy(statement: ts.Statement): Set<string> {
  const names: string[] = [];
  const pending: ts.Node[] = [statement];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (ts.isVariableDeclaration(node) && node.parent.parent === statement) names.push(...boundNames(node.name));
    else if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
      names.push(...rootName(node.operand));
    else if (ts.isCallExpression(node) && ts.isExpressionStatement(node.parent))
      names.push(
        ...[...(ts.isIdentifier(node.expression) ? [] : [node.expression]), ...node.arguments].flatMap(rootName),
      );
    else if (ts.isBinaryExpression(node)) {
      const { kind } = node.operatorToken;
      if (kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment)
        names.push(...rootName(node.left));
    }
    node.forEachChild((child) => void pending.push(child));
  }
  return new Set(names);
}

function isSpoilt({ problem }: InputError): boolean {
  return problem.endsWith(SPOILT.problem);
}

/** Runs a statement. Outside `refusalsOf` it does nothing more. */
export function recovering<T>(scope: Scope, statement: ts.Statement, run: () => T): T | undefined {
  const { machine } = scope;
  const problems = known.get(machine);
  if (!problems) return run();
  const outcome = machine.attempt(run);
  if (!(outcome instanceof Refusal)) return outcome;
  if (!problems.has(outcome.problem) && !isSpoilt(outcome)) throw outcome;
  // Without its `return`, or what it stores in `this`, a function gives nothing that its caller can go on with.
  const isLast = ts.isBlock(statement.parent) && statement.parent.statements.at(-1) === statement;
  if (isLast || ts.isReturnStatement(statement) || /^(?:this|super)\b/.test(statement.getText())) throw outcome;
  for (const name of changedBy(statement)) {
    const binding = machine.attempt(() => scope.find(name));
    if (!(binding instanceof Refusal) && (binding.cell.born >= machine.sealed || !binding.isConstant))
      machine.set(binding.cell, SPOILT);
  }
  return undefined;
}

/** `first`, and the other refusals of the function that `read` reads. */
export function refusalsOf(machine: Machine, first: InputError, read: () => unknown): InputError[] {
  const refusals = [first];
  const problems = new Set([first.problem]);
  known.set(machine, problems);
  // Reading again would take as long to reach the same limit.
  while (first instanceof Refusal && !(first instanceof TooLarge) && refusals.length < MAX_REFUSALS) {
    const rollBack = machine.checkpoint();
    try {
      read();
      break;
    } catch (error) {
      // Code with statements left out can fail in any way, and only a new refusal is worth hearing of.
      if (!(error instanceof Refusal) || problems.has(error.problem) || isSpoilt(error)) break;
      refusals.push(error);
      problems.add(error.problem);
    } finally {
      rollBack();
    }
  }
  known.delete(machine);
  return refusals;
}
