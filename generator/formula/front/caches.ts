/**
 * Top-level data that is made on first use. Code that depends on nothing but top-level data is run twice. If it gives
 * the same both times, and the second run changes nothing, then it does not matter which call of the compiled function
 * is the first, provided that nothing else looks at what the first run changed. So that becomes unknown to all else.
 */
import { ts } from "ts-morph";
import { untilGone } from "./flow/throws.js";
import { Restart } from "./lessons.js";
import type { Machine } from "./machine.js";
import { Refusal } from "./refusal.js";
import { isTopLevel } from "./routines/copier.js";
import { containsFunction } from "./syntax/parse.js";
import type { Scope } from "./syntax/scope.js";
import { changesTopLevel } from "./values/heap.js";
import { type Cell, is, type Unknown, unknown, type Value } from "./values/value.js";

interface Filled {
  /** The code, and all that it was given. */
  readonly inputs: readonly unknown[];
  readonly value: Value;
  readonly cells: ReadonlyMap<Cell, Value>;
}

const filled = new WeakMap<Machine, Filled[]>();
const filling = new WeakSet<Machine>();
const placeholders = new WeakSet<Unknown>();

export function isFilling(machine: Machine): boolean {
  return filling.has(machine);
}

export function isCache(value: Value): value is Unknown {
  return placeholders.has(value as Unknown);
}

/** A function that was compiled before this grew may have read a cache while it was empty, and must be read again. */
export function cachesFilled(machine: Machine): number {
  return filled.get(machine)?.length ?? 0;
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

function fill(machine: Machine, inputs: readonly unknown[], run: () => Value): void {
  const rollBack = machine.checkpoint();
  filling.add(machine);
  let found: ReturnType<typeof trial> | Refusal | "gone";
  try {
    found = machine.attempt(() => untilGone(machine, () => trial(machine, run)));
  } finally {
    filling.delete(machine);
  }
  rollBack();
  if (!found || found === "gone" || found instanceof Refusal) return;
  const { value, changes } = found;
  const cells = new Map([...changes].filter(([cell, now]) => cell.born < machine.sealed && !hasGrown(cell.value, now)));
  throw new Restart(() => {
    for (const [cell, now] of changes) cell.value = cells.has(cell) ? placeholder(cell) : now;
    filled.set(machine, [...(filled.get(machine) ?? []), { inputs, value, cells }]);
    // What it made is top-level data from here on.
    machine.sealed = machine.clock;
  });
}

function caching(machine: Machine, inputs: readonly unknown[], run: () => Value, isInline: boolean): Value {
  const isSame = (one: Filled): boolean =>
    one.inputs.length === inputs.length && one.inputs.every((input, index) => Object.is(input, inputs[index]));
  const known = filled.get(machine)?.find(isSame);
  if (known && isInline) for (const [cell, value] of known.cells) machine.set(cell, value);
  if (known || isFilling(machine)) return known ? known.value : run();
  const value = machine.attempt(run);
  if (!(value instanceof Refusal)) return value;
  if (value.problem.includes("may change top-level data")) fill(machine, inputs, run);
  throw value;
}

/** Runs a call, whose callee, `this` and arguments are `inputs`. */
export function cachingCall(machine: Machine, inputs: readonly Value[], run: () => Value): Value {
  const isSteady = machine.isExtended && inputs.every((input) => isTopLevel(machine, input));
  return isSteady ? caching(machine, inputs, run, false) : run();
}

const mentions = new WeakMap<ts.Node, readonly string[] | undefined>();

/** The names in code that assigns and cannot jump. Any other code has none. */
function namesIn(root: ts.Node): readonly string[] | undefined {
  if (mentions.has(root)) return mentions.get(root);
  const nodes = [root];
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
  const assigns = nodes.some(
    (node) => ts.isBinaryExpression(node) && /^(\|\||\?\?)?=$/.test(node.operatorToken.getText()),
  );
  const isPlain = !nodes.some(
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
  mentions.set(root, assigns && isPlain ? [...new Set(names)] : undefined);
  return mentions.get(root);
}

/** Runs `if (!table) table = …` or `table ??= …`, after which the code that follows may read `table`. */
export function cachingCode<T>(scope: Scope, node: ts.Node, run: () => T): T {
  const { machine } = scope;
  const names = machine.isExtended ? namesIn(node) : undefined;
  // A function that is kept may not look into the call that made it.
  if (!names || (containsFunction(node) && names.includes("this"))) return run();
  const cells = names.flatMap((name) =>
    name === "this" ? scope.nearestFrame().self : (scope.lookUp(name)?.cell ?? []),
  );
  const isSteady = ({ born, value }: Cell): boolean =>
    born < machine.sealed || (!containsFunction(node) && isTopLevel(machine, value) && !is(value, "unknown"));
  if (!cells.every(isSteady)) return run();
  const inputs = cells.map((cell) => (cell.born < machine.sealed ? cell : cell.value));
  return caching(machine, [node, ...inputs], run as () => Value, true) as T;
}
