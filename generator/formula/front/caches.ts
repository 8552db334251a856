/**
 * Top-level data that is made on first use. Code that depends on nothing but top-level data is run twice. If it gives
 * the same both times, and the second run changes nothing, then it does not matter which call of the compiled function
 * is the first, provided that nothing else looks at what the first run changed. So that becomes unknown to all else.
 */
import { ts } from "ts-morph";
import { at } from "../../ir/at.js";
import { untilGone } from "./flow/throws.js";
import { Restart } from "./lessons.js";
import type { Machine } from "./machine.js";
import { Refusal } from "./refusal.js";
import { isTopLevel } from "./routines/copier.js";
import { evaluate } from "./syntax/expressions.js";
import { containsFunction } from "./syntax/parse.js";
import type { Scope } from "./syntax/scope.js";
import { changesTopLevel } from "./values/heap.js";
import { type Cell, is, type Unknown, unknown, type Value } from "./values/value.js";

interface Filled {
  readonly value: Value;
  /** What it changed, and what those cells held before. */
  readonly cells: ReadonlyMap<Cell, Value>;
  readonly empty: ReadonlyMap<Cell, Value>;
}

/** By the code and all that it was given. A refusal is kept too, since such code can take long to read. */
const outcomes = new WeakMap<Machine, { readonly inputs: readonly unknown[]; readonly outcome: Filled | Refusal }[]>();
const comparing = new WeakSet<Machine>();
const filling = new WeakSet<Machine>();
const placeholders = new WeakSet<Unknown>();

export function isFilling(machine: Machine): boolean {
  return filling.has(machine);
}

export function isCache(value: Value): value is Unknown {
  return placeholders.has(value as Unknown);
}

function cachesOf(machine: Machine): Filled[] {
  const all = outcomes.get(machine) ?? [];
  return all.flatMap(({ outcome }) => (outcome instanceof Refusal || outcome.cells.size === 0 ? [] : outcome));
}

/** A function that was compiled before this grew may have read a cache while it was empty, and must be read again. */
export function cachesFilled(machine: Machine): number {
  return cachesOf(machine).length;
}

function remember(machine: Machine, inputs: readonly unknown[], outcome: Filled | Refusal): void {
  outcomes.set(machine, [...(outcomes.get(machine) ?? []), { inputs, outcome }]);
}

function placeholder({ name }: Cell): Unknown {
  const value = unknown(
    `this reads top-level data${name ? `, \`${name}\`,` : ""} that compiled code changes, which would carry over from one call to the next.`,
    changesTopLevel(name).hint,
  );
  placeholders.add(value);
  return value;
}

/** An object that has only gained fields stays readable. Whether it has those is as unknown as what they hold. */
function hasGrown(old: Value, now: Value): boolean {
  if (!is(old, "structure") || !is(now, "structure")) return false;
  const keepsFields = [...old.fields].every(([key, flags]) => now.fields.get(key) === flags);
  return keepsFields && old.prototype === now.prototype && old.isExtensible === now.isExtensible;
}

/** What the first of two runs gave and changed, if the second proves it a cache. */
function trial(machine: Machine, run: () => Value): { value: Value; changes: ReadonlyMap<Cell, Value> } | undefined {
  const [start, mark, { code }] = [machine.clock, machine.mark(), machine.now];
  const { length } = code;
  const value = run();
  const [changes, middle, end] = [machine.changesSince(mark), machine.mark(), machine.clock];
  const isSame = Object.is(run(), value);
  const settles = [...machine.valuesAt(middle)].every(([cell, old]) => cell.born >= end || Object.is(cell.value, old));
  const keepsLocals = [...changes.keys()].every(({ born }) => born < machine.sealed || born >= start);
  return isSame && settles && keepsLocals && code.length === length ? { value, changes } : undefined;
}

/** Runs `action` in a mode, and puts everything back. It gives nothing if that is refused or throws. */
function aside<T>(machine: Machine, mode: WeakSet<Machine>, action: () => T): T | undefined {
  const rollBack = machine.checkpoint();
  // This path may have filled caches that others have not.
  for (const { cells } of cachesOf(machine)) for (const cell of cells.keys()) machine.set(cell, placeholder(cell));
  mode.add(machine);
  try {
    const result = machine.attempt(() => untilGone(machine, action));
    rollBack();
    return result === "gone" || result instanceof Refusal ? undefined : result;
  } finally {
    mode.delete(machine);
  }
}

function fill(machine: Machine, inputs: readonly unknown[], run: () => Value): void {
  const found = aside(machine, filling, () => trial(machine, run));
  if (!found) return;
  const { value, changes } = found;
  const cells = new Map([...changes].filter(([cell, now]) => cell.born < machine.sealed && !hasGrown(cell.value, now)));
  throw new Restart(() => {
    remember(machine, inputs, { value, cells, empty: new Map([...cells.keys()].map((cell) => [cell, cell.value])) });
    for (const [cell, now] of changes) cell.value = cells.has(cell) ? placeholder(cell) : now;
    // What it made is top-level data from here on.
    machine.sealed = machine.clock;
  });
}

/** A call may look at another's cache if it gives the same whether or not that has been filled. */
function eitherWay(machine: Machine, run: () => Value): Filled | undefined {
  const from = (state: ReadonlyMap<Cell, Value>): { value: Value } | undefined =>
    aside(machine, comparing, () => {
      for (const [cell, value] of state) machine.set(cell, value);
      const { length } = machine.now.code;
      const value = run();
      return machine.now.code.length === length && isTopLevel(machine, value) ? { value } : undefined;
    });
  for (const { cells, empty } of cachesOf(machine)) {
    const full = from(cells);
    const other = full && from(empty);
    if (other && Object.is(full.value, other.value)) return { ...full, cells: new Map(), empty: new Map() };
  }
  return undefined;
}

function caching(machine: Machine, inputs: readonly unknown[], run: () => Value, isInline: boolean): Value {
  const isAside = filling.has(machine) || comparing.has(machine);
  const isSame = (others: readonly unknown[]): boolean =>
    others.length === inputs.length && others.every((input, index) => Object.is(input, inputs[index]));
  const known = outcomes.get(machine)?.find((one) => isSame(one.inputs))?.outcome;
  if (known && !(known instanceof Refusal)) {
    if (isInline || comparing.has(machine)) for (const [cell, value] of known.cells) machine.set(cell, value);
    return known.value;
  }
  if (isAside) return run();
  if (known) throw new Refusal(known.problem, known.hint);
  const value = machine.attempt(run);
  if (!(value instanceof Refusal)) return value;
  const shared = !isInline && value.problem.includes("reads top-level data") && eitherWay(machine, run);
  if (shared) {
    remember(machine, inputs, shared);
    return shared.value;
  }
  if (value.problem.includes("may change top-level data")) {
    fill(machine, inputs, run);
    remember(machine, inputs, value);
  }
  throw value;
}

/** Runs a call, whose callee, `this` and arguments are `inputs`. */
export function cachingCall(machine: Machine, inputs: readonly Value[], run: () => Value): Value {
  const isSteady = machine.isExtended && inputs.every((input) => isTopLevel(machine, input));
  return isSteady ? caching(machine, inputs, run, false) : run();
}

interface Mentions {
  readonly names: readonly string[];
  /** Those that the functions in it have. */
  readonly captured: readonly string[];
  readonly assigns: boolean;
  readonly jumps: boolean;
}

const mentions = new WeakMap<ts.Node, Mentions>();

function mentionsIn(root: ts.Node): Mentions {
  const known = mentions.get(root);
  if (known) return known;
  const nodes = [root];
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
  const assigns = nodes.some(
    (node) => ts.isBinaryExpression(node) && /^(\|\||\?\?)?=$/.test(node.operatorToken.getText()),
  );
  const jumps = nodes.some(
    (node) =>
      ts.isReturnStatement(node) ||
      ts.isBreakOrContinueStatement(node) ||
      ts.isMetaProperty(node) ||
      node.kind === ts.SyntaxKind.SuperKeyword,
  );
  const names = nodes.flatMap((node) => {
    if (node.kind === ts.SyntaxKind.ThisKeyword) return "this";
    const isField = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    return ts.isIdentifier(node) && !isField ? node.text : [];
  });
  const captured = nodes.flatMap((node) => (node !== root && ts.isFunctionLike(node) ? mentionsIn(node).names : []));
  const found = { names: [...new Set(names)], captured, assigns, jumps };
  mentions.set(root, found);
  return found;
}

/** What code is given, if its last part assigns, it cannot jump, and all that it reads but `own` is the same in every call. */
function steadyInputs(scope: Scope, nodes: readonly ts.Node[], own?: string): unknown[] | undefined {
  const { machine } = scope;
  const all = machine.isExtended ? nodes.map(mentionsIn) : [];
  if (!all.at(-1)?.assigns || all.some(({ jumps, captured }) => jumps || (own && captured.includes(own))))
    return undefined;
  const names = [...new Set(all.flatMap((one) => one.names))].filter((name) => name !== own);
  // A function that is kept may not look into the call that made it.
  const hasFunction = nodes.some(containsFunction);
  if (hasFunction && names.includes("this")) return undefined;
  const cells = names.flatMap((name) =>
    name === "this" ? scope.nearestFrame().self : (scope.lookUp(name)?.cell ?? []),
  );
  const isSteady = ({ born, value }: Cell): boolean =>
    born < machine.sealed || (!hasFunction && isTopLevel(machine, value) && !is(value, "unknown"));
  if (!cells.every(isSteady)) return undefined;
  return [...nodes, ...cells.map((cell) => (cell.born < machine.sealed ? cell : cell.value))];
}

/** Runs `if (!table) table = …` or `table ??= …`, after which the code that follows may read `table`. */
export function cachingCode<T>(scope: Scope, node: ts.Node, run: () => T): T {
  const inputs = steadyInputs(scope, [node]);
  return inputs ? (caching(scope.machine, inputs, run as () => Value, true) as T) : run();
}

/**
 * Runs `let x = cache.get(key); if (!x) cache.set(key, (x = …));` as one piece of code whose result is x, and tells whether
 * the statements were of that kind. `run` runs the `if` in a scope that has an x of its own.
 */
export function cachingLookUp(
  scope: Scope,
  first: ts.Statement,
  second: ts.Statement | undefined,
  run: (inner: Scope) => void,
): boolean {
  if (!ts.isVariableStatement(first) || !second || !ts.isIfStatement(second)) return false;
  const { declarations, flags } = first.declarationList;
  const { name, initializer } = at(declarations, 0);
  if (declarations.length > 1 || !initializer || !ts.isIdentifier(name) || flags & ts.NodeFlags.Constant) return false;
  const isLookUp =
    mentionsIn(second.expression).names.includes(name.text) && !mentionsIn(initializer).names.includes(name.text);
  const inputs = isLookUp && steadyInputs(scope, [initializer, second], name.text);
  if (!inputs) return false;
  const lookUp = (): Value => {
    const inner = scope.inner();
    inner.declare(name.text, false, evaluate(scope, initializer));
    run(inner);
    return inner.read(name.text);
  };
  scope.initialise(name.text, caching(scope.machine, inputs, lookUp, true));
  return true;
}
