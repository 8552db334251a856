import { ts } from "ts-morph";
import { hasModifier } from "../../../common/modifiers.js";
import { newTarget, region } from "../flow/paths.js";
import { Gone } from "../flow/throws.js";
import { intrinsic } from "../library/intrinsics.js";
import { ARGUMENT_LISTS } from "../library/searches.js";
import type { Machine } from "../machine.js";
import { quote } from "../refusal.js";
import { parametersOf } from "../values/functions.js";
import { newList } from "../values/heap.js";
import { isObject } from "../values/types.js";
import { type Cell, type Closure, type FunctionSyntax, unknown, type Value } from "../values/value.js";
import { surveyOf } from "./declarations.js";
import { evaluate } from "./expressions.js";
import { receiver, withDefault } from "./patterns.js";
import { boundNames, type Scope, UNSET } from "./scope.js";
import { executeBlock } from "./statements.js";

/** What a function has that the arrow functions in it share. */
export interface Frame {
  readonly self: Cell;
  readonly home?: Value;
  readonly newTarget?: Value;
  /** In the constructor of a subclass: `super(…)`. */
  readonly initialise?: (scope: Scope, args: readonly Value[]) => Value;
  /** In any other constructor: what runs before its body. */
  readonly enter?: (scope: Scope) => void;
}

const ARGUMENTS = unknown("this changes `arguments`.", "Change a copy: [...arguments].");

function checkPlain(machine: Machine, syntax: FunctionSyntax): void {
  const what = syntax.asteriskToken ? "a generator" : hasModifier(syntax, ts.SyntaxKind.AsyncKeyword) && "`async`";
  if (what) {
    machine.refuse(
      `this calls ${quote(syntax.name ?? syntax)}, and ${what} is not part of the formula language.`,
      "Call a plain function that does the same, or call this one outside the formula.",
    );
  }
}

function declareArguments(scope: Scope, args: readonly Value[]): void {
  const list = Object.assign(newList(scope.machine, args), { frozen: ARGUMENTS });
  ARGUMENT_LISTS.add(list);
  scope.declare("arguments", false, list);
}

function bindParameters({ syntax, scope: outer }: Closure, args: readonly Value[], frame: Frame | undefined): Scope {
  const scope = outer.inner();
  const { machine } = scope;
  const parameters = machine.isExtended ? parametersOf(syntax) : syntax.parameters;
  const survey = frame && surveyOf(syntax);
  // Outside strict mode, assigning a parameter changes `arguments` too.
  const areShared = survey?.readsArguments === true && !survey.isStrict;
  for (const name of parameters.flatMap(({ name }) => boundNames(name))) {
    if (name === "this") machine.needsExtended();
    scope.declare(name, areShared, UNSET);
  }
  scope.frame = frame;
  if (survey?.mentionsArguments && !scope.bindings.has("arguments")) declareArguments(scope, args);
  for (const [index, { name, dotDotDotToken, initializer }] of parameters.entries()) {
    const given = dotDotDotToken ? newList(machine, args.slice(index)) : args[index];
    receiver(scope, name, true)(initializer ? withDefault(machine, given, () => evaluate(scope, initializer)) : given);
  }
  return scope;
}

/** Runs the statements of a function or of a static block, and gives what they return. */
export function runBody(scope: Scope, owner: Parameters<typeof surveyOf>[0], { statements }: ts.Block): Value {
  const { machine } = scope;
  for (const name of machine.isExtended ? surveyOf(owner).variables : [])
    if (!scope.bindings.has(name)) scope.declare(name, false, undefined);
  const exit = newTarget(machine);
  const outcome = region(machine, exit, () =>
    executeBlock(scope.inner(), statements, { return: exit, labels: new Map() }),
  );
  if (outcome === "gone" && machine.isExtended) throw new Gone();
  if (outcome === "gone") return machine.refuse("this function never returns.", "Give its loop a way to end.");
  return machine.known(outcome?.value);
}

export function runFunction(machine: Machine, closure: Closure, args: readonly Value[], frame?: Frame): Value {
  const { syntax } = closure;
  const { body } = syntax;
  if (!body) return machine.refuse("this function has no body.", "Give it one.");
  if (machine.isExtended) checkPlain(machine, syntax);
  const scope = bindParameters(closure, args, frame);
  frame?.enter?.(scope);
  return ts.isBlock(body) ? runBody(scope, syntax, body) : evaluate(scope, body);
}

const WRAPPED = unknown("outside strict mode, `this` is a wrapper object here.", 'Put "use strict" in the function.');

/** Runs a call in place. */
export function inline(machine: Machine, closure: Closure, args: readonly Value[], given: Value): Value {
  const { syntax, home } = closure;
  if (!machine.isExtended || ts.isArrowFunction(syntax)) return runFunction(machine, closure, args);
  const isKept = surveyOf(syntax).isStrict || isObject(machine, given);
  const self = isKept ? given : given === undefined || given === null ? intrinsic("globalThis") : WRAPPED;
  return runFunction(machine, closure, args, { self: machine.cell(self), home });
}
