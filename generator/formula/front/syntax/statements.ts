import { ts } from "ts-morph";
import { at } from "../../../ir/at.js";
import { cachingCode, cachingLookUp } from "../caches.js";
import { branch, newTarget, type Outcome, past, region, type Target } from "../flow/paths.js";
import { Gone } from "../flow/throws.js";
import { recovering } from "../recovery.js";
import { quote } from "../refusal.js";
import { storable } from "../values/fractions.js";
import { newClosure } from "../values/functions.js";
import type { Value } from "../values/value.js";
import { defineClass, defineEnum } from "./classes.js";
import { condition } from "./conditions.js";
import { isAmbient, isVar } from "./declarations.js";
import { perform } from "./effects.js";
import { throwValue, tryStatement } from "./exceptions.js";
import { evaluate, evaluateFraction } from "./expressions.js";
import { loopStatement } from "./iteration.js";
import { receiver } from "./patterns.js";
import { boundNames, type Scope, UNSET } from "./scope.js";
import { repairsSign } from "./signs.js";
import { switchStatement } from "./switch.js";

/** Where jumps go. The label "" is the innermost loop's. */
export interface Jumps {
  readonly return?: Target;
  readonly labels: ReadonlyMap<string, { readonly break: Target; readonly continue?: Target }>;
}

export function declareAll(scope: Scope, list: ts.VariableDeclarationList): void {
  if (isVar(list)) return;
  if (list.flags & ts.NodeFlags.Using)
    scope.machine.refuse(
      "`using` is not part of the formula language.",
      "Write `const`, and dispose of it in `finally`.",
    );
  const isConstant = (list.flags & ts.NodeFlags.Const) !== 0;
  for (const name of list.declarations.flatMap(({ name }) => boundNames(name))) scope.declare(name, isConstant, UNSET);
}

function initialValue(scope: Scope, name: ts.BindingName, initializer: ts.Expression): Value {
  return ts.isIdentifier(name)
    ? storable(scope.machine, evaluateFraction(scope, initializer))
    : evaluate(scope, initializer);
}

export function initialiseAll(scope: Scope, list: ts.VariableDeclarationList): void {
  for (const { name, initializer } of list.declarations)
    if (initializer || !isVar(list))
      receiver(scope, name, !isVar(list))(initializer && initialValue(scope, name, initializer));
}

/** A block's names exist from its start, and its functions can be called from there. */
export function hoist(scope: Scope, statements: readonly ts.Statement[]): void {
  const { machine } = scope;
  machine.spend(statements.length / 8);
  for (const statement of statements) {
    if (ts.isVariableStatement(statement) && !isAmbient(statement))
      machine.nested(statement, () => declareAll(scope, statement.declarationList));
    if (ts.isFunctionDeclaration(statement) && statement.name && statement.body) {
      const { text } = statement.name;
      if (machine.isExtended) scope.bindings.delete(text);
      machine.nested(statement, () => scope.declare(text, !machine.isExtended, newClosure(scope, statement)));
    }
    if (
      (ts.isClassDeclaration(statement) || ts.isEnumDeclaration(statement)) &&
      statement.name &&
      !isAmbient(statement)
    )
      scope.declare(statement.name.text, false, UNSET);
  }
}

export function executeBlock(scope: Scope, statements: readonly ts.Statement[], jumps: Jumps): Outcome {
  hoist(scope, statements);
  return executeAll(scope, statements, jumps);
}

export function executeAll(scope: Scope, statements: readonly ts.Statement[], jumps: Jumps): Outcome {
  for (let index = 0; index < statements.length; index++) {
    const [statement, next] = [at(statements, index), statements[index + 1]];
    const runNext = (inner: Scope): void => {
      if (execute(inner, next as ts.Statement, jumps) === "gone") throw new Gone();
    };
    const outcome = recovering(scope, statement, () => {
      if (!cachingLookUp(scope, statement, next, runNext)) return execute(scope, statement, jumps);
      index++;
      return undefined;
    });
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
  if (ts.isExpressionStatement(node)) return perform(scope, node.expression);
  if (isAmbient(node)) return undefined;
  if (ts.isVariableStatement(node)) return void initialiseAll(scope, node.declarationList);
  if (ts.isBlock(node)) return executeBlock(scope.inner(), node.statements, jumps);
  if (ts.isIfStatement(node)) return cachingCode(scope, node, () => ifStatement(scope, node, jumps));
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
  if (ts.isThrowStatement(node) && scope.machine.atTopLevel)
    scope.machine.refuse("the top level reaches this `throw`.", "Correct the data that it complains of.");
  scope.machine.needsExtended();
  if (ts.isThrowStatement(node)) return throwValue(scope.machine, evaluate(scope, node.expression));
  if (ts.isTryStatement(node)) return tryStatement(scope, node, jumps);
  if (ts.isSwitchStatement(node)) return switchStatement(scope, node, jumps);
  if (ts.isClassDeclaration(node) && node.name) return void scope.initialise(node.name.text, defineClass(scope, node));
  if (ts.isEnumDeclaration(node)) return void scope.initialise(node.name.text, defineEnum(scope, node));
  if (ts.isDebuggerStatement(node)) return undefined;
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
  if ((ts.isVariableStatement(node) && !isVar(node.declarationList)) || ts.isFunctionDeclaration(node)) {
    scope.machine.refuse(
      "syntax error: a declaration cannot be the whole body of a statement.",
      "Put braces round it.",
    );
  }
  return execute(scope, node, jumps);
}
