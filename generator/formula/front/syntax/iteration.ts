import { ts } from "ts-morph";
import { countUp, runLoop } from "../flow/loops.js";
import { newTarget, type Outcome, past, region, type Target } from "../flow/paths.js";
import { iterable } from "../library/strings.js";
import { refuse } from "../refusal.js";
import { newList } from "../values/heap.js";
import { asList, readMember } from "../values/members.js";
import { is, type Value } from "../values/value.js";
import { condition } from "./conditions.js";
import { evaluate } from "./expressions.js";
import { bare, containsFunction } from "./parse.js";
import { receiver } from "./patterns.js";
import type { Scope } from "./scope.js";
import { declareAll, executeBody, initialiseAll, type Jumps } from "./statements.js";

type Body = (scope: Scope, exit: Target) => Outcome;

/** Each iteration has its own copy of the loop's variables, which only a function made in it can tell. */
function withOwnVariables(header: Scope, body: (scope: Scope) => Outcome): Outcome {
  const scope = header.inner();
  for (const [name, { cell, isConstant }] of header.bindings) scope.declare(name, isConstant, cell.value);
  const outcome = body(scope);
  if (outcome === undefined)
    for (const [name, { cell }] of header.bindings) header.machine.set(cell, scope.find(name).cell.value);
  return outcome;
}

function forStatement(outer: Scope, node: ts.ForStatement, body: Body): Outcome {
  const { initializer, condition: test, incrementor } = node;
  const header = outer.inner();
  if (initializer && ts.isVariableDeclarationList(initializer)) {
    const holder = [initializer, test, incrementor].find((part) => part && containsFunction(part));
    if (holder)
      refuse(
        holder,
        "a function in the head of a `for` loop is not part of the formula language.",
        "Move it above the loop.",
      );
    declareAll(header, initializer);
    initialiseAll(header, initializer);
  } else if (initializer) {
    evaluate(header, initializer);
  }
  return runLoop(outer.machine, {
    testsFirst: true,
    test: () => !test || condition(header, test),
    iterate(exit) {
      const outcome = containsFunction(node.statement)
        ? withOwnVariables(header, (scope) => body(scope, exit))
        : body(header, exit);
      if (outcome === undefined && incrementor) evaluate(header, incrementor);
      return outcome;
    },
  });
}

/** What follows `of`: an array, bytes, or the `.entries()` of either. */
function iterated(scope: Scope, expression: ts.Expression): { entries: Value; withIndexes: boolean } {
  const node = bare(expression);
  const callee = ts.isCallExpression(node) && node.arguments.length === 0 ? node.expression : undefined;
  const withIndexes = callee !== undefined && ts.isPropertyAccessExpression(callee) && callee.name.text === "entries";
  return {
    entries: withIndexes ? evaluate(scope, callee.expression) : iterable(scope.machine, evaluate(scope, node)),
    withIndexes,
  };
}

function forOfStatement(
  outer: Scope,
  { initializer, expression, awaitModifier }: ts.ForOfStatement,
  body: Body,
): Outcome {
  const list = ts.isVariableDeclarationList(initializer) ? initializer : undefined;
  const [declaration, extra] = list?.declarations ?? [];
  if (awaitModifier || extra || declaration?.initializer || (list && !declaration)) {
    refuse(initializer, "this is no plain `for…of` loop.", "Write for (const item of items).");
  }
  const declared = (): Scope => {
    const scope = outer.inner();
    if (list) declareAll(scope, list);
    return scope;
  };
  const { entries, withIndexes } = iterated(declared(), expression);
  if (!is(entries, "bytes")) asList(outer.machine, entries);
  const length = (): Value => readMember(outer.machine, entries, "length");
  return countUp(outer.machine, 0, length, (index, exit) => {
    const value = readMember(outer.machine, entries, index);
    const [scope, entry] = [declared(), withIndexes ? newList(outer.machine, [index, value]) : value];
    receiver(scope, declaration?.name ?? (initializer as ts.Expression), list !== undefined)(entry);
    return body(scope, exit);
  });
}

export function loopStatement(scope: Scope, node: ts.IterationStatement, jumps: Jumps, label: string): Outcome {
  const { machine } = scope;
  const body: Body = (inner, exit) => {
    const targets = { break: exit, continue: newTarget(machine) };
    const labels = new Map(jumps.labels).set("", targets).set(label, targets);
    return past(
      region(machine, targets.continue, () => executeBody(inner, node.statement, { ...jumps, labels })),
      targets.continue,
    );
  };
  if (ts.isForStatement(node)) return forStatement(scope, node, body);
  if (ts.isForOfStatement(node)) return forOfStatement(scope, node, body);
  if (!ts.isWhileStatement(node) && !ts.isDoStatement(node)) {
    return refuse(node, "`for…in` is not part of the formula language.", "Use `for…of`, or count with an index.");
  }
  const test = () => condition(scope, node.expression);
  return runLoop(machine, { testsFirst: ts.isWhileStatement(node), test, iterate: (exit) => body(scope, exit) });
}
