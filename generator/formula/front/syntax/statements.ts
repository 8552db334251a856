import { ts } from "ts-morph";
import { branch, newTarget, type Outcome, past, region, type Target } from "../flow/paths.js";
import { quote } from "../refusal.js";
import { condition } from "./conditions.js";
import { evaluate } from "./expressions.js";
import { loopStatement } from "./iteration.js";
import { receiver } from "./patterns.js";
import { boundNames, type Scope, UNSET } from "./scope.js";
import { repairsSign } from "./signs.js";

/** Where jumps go. The label "" is the innermost loop's. */
export interface Jumps {
  readonly return?: Target;
  readonly labels: ReadonlyMap<string, { readonly break: Target; readonly continue?: Target }>;
}

export function declareAll(scope: Scope, list: ts.VariableDeclarationList): void {
  const isConstant = (list.flags & ts.NodeFlags.Const) !== 0;
  for (const name of list.declarations.flatMap(({ name }) => boundNames(name))) scope.declare(name, isConstant, UNSET);
}

export function initialiseAll(scope: Scope, list: ts.VariableDeclarationList): void {
  for (const { name, initializer } of list.declarations)
    receiver(scope, name, true)(initializer && evaluate(scope, initializer));
}

/** A block's names exist from its start, and its functions can be called from there. */
export function hoist(scope: Scope, statements: readonly ts.Statement[]): void {
  scope.machine.spend(statements.length / 8);
  for (const statement of statements) {
    if (ts.isVariableStatement(statement))
      scope.machine.nested(statement, () => declareAll(scope, statement.declarationList));
    if (ts.isFunctionDeclaration(statement) && statement.name && statement.body) {
      const { text } = statement.name;
      scope.machine.nested(statement, () => scope.declare(text, true, { kind: "closure", syntax: statement, scope }));
    }
  }
}

export function executeBlock(scope: Scope, statements: readonly ts.Statement[], jumps: Jumps): Outcome {
  hoist(scope, statements);
  for (const statement of statements) {
    const outcome = execute(scope, statement, jumps);
    if (outcome !== undefined) return outcome;
  }
  return undefined;
}

function ifStatement(scope: Scope, node: ts.IfStatement, jumps: Jumps): Outcome {
  if (repairsSign(scope, node)) return undefined;
  const test = condition(scope, node.expression);
  const end = newTarget(scope.machine);
  const arm = (statement: ts.Statement | undefined) => () => statement && executeBody(scope, statement, jumps);
  return past(branch(scope.machine, test, end, arm(node.thenStatement), arm(node.elseStatement)), end);
}

function labelled(scope: Scope, { label, statement }: ts.LabeledStatement, jumps: Jumps): Outcome {
  if (ts.isIterationStatement(statement, false)) return loopStatement(scope, statement, jumps, label.text);
  const end = newTarget(scope.machine);
  const labels = new Map(jumps.labels).set(label.text, { break: end });
  return past(
    region(scope.machine, end, () => executeBody(scope, statement, { ...jumps, labels })),
    end,
  );
}

function jump(scope: Scope, node: ts.ReturnStatement | ts.BreakOrContinueStatement, jumps: Jumps): Outcome {
  const targets = ts.isReturnStatement(node) ? undefined : jumps.labels.get(node.label?.text ?? "");
  const target = ts.isReturnStatement(node)
    ? jumps.return
    : targets?.[ts.isBreakStatement(node) ? "break" : "continue"];
  if (!target)
    return scope.machine.refuse(
      `syntax error: ${quote(node)} has nowhere to go.`,
      "Move it inside its function or loop.",
    );
  return {
    target,
    value: ts.isReturnStatement(node) && node.expression ? evaluate(scope, node.expression) : undefined,
  };
}

function executeBare(scope: Scope, node: ts.Statement, jumps: Jumps): Outcome {
  if (ts.isExpressionStatement(node)) return void evaluate(scope, node.expression);
  if (ts.isVariableStatement(node)) return void initialiseAll(scope, node.declarationList);
  if (ts.isBlock(node)) return executeBlock(scope.inner(), node.statements, jumps);
  if (ts.isIfStatement(node)) return ifStatement(scope, node, jumps);
  if (ts.isReturnStatement(node) || ts.isBreakOrContinueStatement(node)) return jump(scope, node, jumps);
  if (ts.isIterationStatement(node, false)) return loopStatement(scope, node, jumps, "");
  if (ts.isLabeledStatement(node)) return labelled(scope, node, jumps);
  if (
    ts.isFunctionDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isEmptyStatement(node)
  ) {
    return undefined;
  }
  if (ts.isThrowStatement(node)) {
    return scope.machine.refuse(
      "this `throw` can be reached, and a compiled formula throws nothing of its own.",
      "Return a boolean that tells whether all is well, and throw in the caller.",
    );
  }
  return scope.machine.refuse(
    `${quote(node)} is not part of the formula language.`,
    "Use `if`, `for`, `for…of`, `while` and `return`.",
  );
}

export function execute(scope: Scope, node: ts.Statement, jumps: Jumps): Outcome {
  return scope.machine.nested(node, () => executeBare(scope, node, jumps));
}

/** The body of an `if`, a loop or a label. */
export function executeBody(scope: Scope, node: ts.Statement, jumps: Jumps): Outcome {
  if (ts.isVariableStatement(node) || ts.isFunctionDeclaration(node)) {
    scope.machine.refuse(
      "syntax error: a declaration cannot be the whole body of a statement.",
      "Put braces round it.",
    );
  }
  return execute(scope, node, jumps);
}
