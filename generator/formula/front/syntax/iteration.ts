import { ts } from "ts-morph";
import { countUp, runLoop } from "../flow/loops.js";
import { newTarget, type Outcome, past, region, type Target } from "../flow/paths.js";
import { digitsOf } from "../library/digits.js";
import { isSequence, stepsOf } from "../library/iterators.js";
import { listedKeys } from "../library/objects.js";
import { iterable } from "../library/strings.js";
import type { Machine } from "../machine.js";
import { refuse } from "../refusal.js";
import { toKey } from "../values/coercion.js";
import { newList } from "../values/heap.js";
import { present } from "../values/maybe.js";
import { asList, readMember } from "../values/members.js";
import { findProperty, getProperty, ownProperty } from "../values/properties.js";
import { arrayTypeOf, prototypesOf } from "../values/types.js";
import { is, type Value } from "../values/value.js";
import { call } from "./calls.js";
import { condition } from "./conditions.js";
import { isVar } from "./declarations.js";
import { perform } from "./effects.js";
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

/** An array's method is done with its callback when it returns. */
function mayKeepFunction(root: ts.Node): boolean {
  const nodes = [root];
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
  return nodes.filter(ts.isFunctionLike).some(({ parent }) => {
    const callee = ts.isCallExpression(parent) ? parent.expression : parent;
    return (
      !ts.isPropertyAccessExpression(callee) ||
      !/^(every|filter|find|findIndex|map|reduce|some)$/.test(callee.name.text)
    );
  });
}

function forStatement(outer: Scope, node: ts.ForStatement, body: Body): Outcome {
  const { initializer, condition: test, incrementor } = node;
  const header = outer.inner();
  if (initializer && ts.isVariableDeclarationList(initializer)) {
    const holder = [initializer, test, incrementor].find(
      (part) => part && (outer.machine.isExtended ? mayKeepFunction(part) : containsFunction(part)),
    );
    if (holder && !isVar(initializer))
      refuse(
        holder,
        "a function in the head of a `for` loop is not part of the formula language.",
        "Move it above the loop.",
      );
    declareAll(header, initializer);
    initialiseAll(header, initializer);
  } else if (initializer) {
    perform(header, initializer);
  }
  return runLoop(outer.machine, {
    testsFirst: true,
    test: () => !test || condition(header, test),
    iterate(exit) {
      const outcome = containsFunction(node.statement)
        ? withOwnVariables(header, (scope) => body(scope, exit))
        : body(header, exit);
      if (outcome === undefined && incrementor) perform(header, incrementor);
      return outcome;
    },
  });
}

/** What follows `of`. An array's `.entries()` is the array itself, so that the loop can stay rolled. */
function iterated(scope: Scope, expression: ts.Expression): { entries: Value; withIndexes: boolean } {
  const { machine } = scope;
  const node = bare(expression);
  const callee = ts.isCallExpression(node) && node.arguments.length === 0 ? node.expression : undefined;
  if (
    !callee ||
    !ts.isPropertyAccessExpression(callee) ||
    callee.name.text !== "entries" ||
    ts.isOptionalChain(callee)
  ) {
    const value = present(machine, evaluate(scope, node));
    return {
      entries: is(value, "text") && value.bits ? digitsOf(machine, value.bits) : iterable(machine, value),
      withIndexes: false,
    };
  }
  const holder = present(machine, evaluate(scope, callee.expression));
  if (!machine.isExtended || arrayTypeOf(holder)) return { entries: holder, withIndexes: true };
  return { entries: call(machine, getProperty(machine, holder, "entries"), [], holder), withIndexes: false };
}

/** The keys that `for…in` visits: an object's own, and then those of its prototypes. */
function inheritedKeys(machine: Machine, object: Value): string[] {
  if (object === undefined || object === null) return [];
  const holders = [object, ...prototypesOf(machine, object).filter((one) => !is(one, "native"))];
  return holders.flatMap((holder, depth) =>
    listedKeys(machine, holder).filter((key) => !holders.slice(0, depth).some((one) => ownProperty(machine, one, key))),
  );
}

function forEachStatement(outer: Scope, node: ts.ForOfStatement | ts.ForInStatement, body: Body): Outcome {
  const { machine } = outer;
  const { initializer, expression } = node;
  const list = ts.isVariableDeclarationList(initializer) ? initializer : undefined;
  const [declaration, extra] = list?.declarations ?? [];
  if (
    (ts.isForOfStatement(node) && node.awaitModifier) ||
    extra ||
    declaration?.initializer ||
    (list && !declaration)
  ) {
    refuse(initializer, "this is no plain `for…of` loop.", "Write for (const item of items).");
  }
  const declared = (): Scope => {
    const scope = outer.inner();
    if (list) declareAll(scope, list);
    return scope;
  };
  const visit = (entry: () => Value, exit: Target): Outcome => {
    const [scope, value] = [declared(), entry()];
    receiver(scope, declaration?.name ?? (initializer as ts.Expression), list !== undefined && !isVar(list))(value);
    return body(scope, exit);
  };
  if (ts.isForInStatement(node)) {
    machine.needsExtended();
    const object = evaluate(declared(), expression);
    const keys = newList(machine, inheritedKeys(machine, object));
    return countUp(
      machine,
      0,
      () => readMember(machine, keys, "length"),
      (index, exit) => {
        const key = readMember(machine, keys, index);
        return findProperty(machine, object, toKey(machine, key)) && visit(() => key, exit);
      },
    );
  }
  const { entries, withIndexes } = iterated(declared(), expression);
  if (!isSequence(machine, entries)) {
    const [step, current] = [stepsOf(machine, entries), machine.cell(undefined)];
    const test = (): boolean => {
      const next = step();
      machine.set(current, next?.value);
      return next !== undefined;
    };
    return runLoop(machine, {
      testsFirst: true,
      test,
      iterate: (exit) => visit(() => machine.known(current.value), exit),
    });
  }
  if (!arrayTypeOf(entries)) asList(machine, entries);
  return countUp(
    machine,
    0,
    () => readMember(machine, entries, "length"),
    (index, exit) => {
      const value = getProperty(machine, entries, index);
      return visit(() => (withIndexes ? newList(machine, [index, value]) : value), exit);
    },
  );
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
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return forEachStatement(scope, node, body);
  const test = () => condition(scope, (node as ts.WhileStatement | ts.DoStatement).expression);
  return runLoop(machine, { testsFirst: ts.isWhileStatement(node), test, iterate: (exit) => body(scope, exit) });
}
