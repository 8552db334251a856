/**
 * Weak collections that only spare a function from working on one object twice. Where that object may be top-level data,
 * its entry would carry over to the next call, so the store is left out and the function works each time. Nothing can tell,
 * provided that the function has no other input that varies, nothing else uses the collection, neither the object nor the
 * result changes afterwards, and the result is never asked which object it is.
 */
import type { ts } from "ts-morph";
import { Restart } from "./lessons.js";
import type { Machine } from "./machine.js";
import { Copier, isTopLevel } from "./routines/copier.js";
import { type MemoShape, memoShapeOf } from "./syntax/memo-shape.js";
import { changesTopLevel, freezeForGood } from "./values/heap.js";
import { type Aggregate, type Closure, isReference, optionsOf, type Reference, type Value } from "./values/value.js";

/** A call of a function of that shape. */
interface Call {
  readonly shape: MemoShape;
  /** The function, its `this` and its arguments. */
  readonly inputs: readonly Value[];
}

interface Memo extends Call {
  /** Which of the inputs is the key. */
  readonly position: number;
}

interface State {
  readonly leftOut: Map<Aggregate, Memo>;
  /** Where each top-level weak collection has been used. */
  readonly sites: Map<Aggregate, Set<ts.Node>>;
  /** The calls that are under way. */
  readonly calls: Call[];
}

const states = new WeakMap<Machine, State>();

function stateOf(machine: Machine): State {
  const state = states.get(machine) ?? { leftOut: new Map(), sites: new Map(), calls: [] };
  states.set(machine, state);
  return state;
}

/** A function that was compiled before this grew may have used the collection in another way. */
export function memosLeftOut(machine: Machine): number {
  return stateOf(machine).leftOut.size;
}

function refuseAsChange(machine: Machine, { name }: Aggregate): never {
  const { problem, hint } = changesTopLevel(name);
  return machine.refuse(problem, hint);
}

function isCallOf({ inputs, position }: Memo, call: Call | undefined): call is Call {
  const isSame = (input: Value, index: number): boolean => index === position || Object.is(input, call?.inputs[index]);
  return inputs.length === call?.inputs.length && inputs.every(isSame);
}

/** Keeps all that the value holds from changing, and gives its arrays and objects. */
function pin(machine: Machine, collection: Aggregate, value: Value): Reference[] {
  const copier = new Copier(machine, (leaf) => leaf);
  copier.copy(value);
  if (!copier.isFit) refuseAsChange(machine, collection);
  const reason = {
    problem: `this changes what a cache${collection.name ? `, \`${collection.name}\`,` : ""} may hold from one call to the next.`,
    hint: "If no later call needs to see the change, change a copy, such as [...array] or { ...object }.",
  };
  const references = [...copier.copies.keys()];
  for (const reference of references) freezeForGood(machine, reference, reason);
  return references;
}

/** Runs a call of a function of the source. `values` are its `this` and its arguments. */
export function memoCall(machine: Machine, callee: Closure, values: readonly Value[], run: () => Value): Value {
  const shape = machine.isExtended && memoShapeOf(callee.syntax);
  if (!shape) return run();
  const { leftOut, calls } = stateOf(machine);
  const call = { shape, inputs: [callee, ...values] };
  const [collection, memo] = [...leftOut].find(([, one]) => isCallOf(one, call)) ?? [];
  if (collection && memo) pin(machine, collection, call.inputs[memo.position]);
  calls.push(call);
  try {
    const result = run();
    const made = collection ? pin(machine, collection, result).flatMap(optionsOf) : [];
    for (const one of made) if (!isTopLevel(machine, one)) one.isOriginal = false;
    return result;
  } finally {
    calls.pop();
  }
}

export function isLeftOut(machine: Machine, collection: Aggregate): boolean {
  return stateOf(machine).leftOut.has(collection);
}

/** Comes before each use of a weak collection. */
export function checkMemoUse(machine: Machine, collection: Aggregate, key: Value): void {
  if (!isTopLevel(machine, collection)) return;
  const { leftOut, sites, calls } = stateOf(machine);
  const { site } = machine.now;
  sites.set(collection, (sites.get(collection) ?? new Set<ts.Node>()).add(site));
  const [memo, call] = [leftOut.get(collection), calls.at(-1)];
  if (!memo) return;
  const isOwn = memo.shape.calls.includes(site) && isCallOf(memo, call) && call.inputs[memo.position] === key;
  if (!isOwn) refuseAsChange(machine, collection);
}

/** Comes before the refusal of a store. If it can be left out, the function is read again without it. */
export function tryLeavingOut(machine: Machine, collection: Aggregate, key: Value): void {
  const { leftOut, sites, calls } = stateOf(machine);
  const call = calls.at(-1);
  if (call?.shape.store !== machine.now.site || !isReference(key) || isTopLevel(machine, key)) return;
  const position = call.inputs.indexOf(key);
  const isSteady = call.inputs.every((input, index) => index === position || isTopLevel(machine, input));
  const used = sites.get(collection);
  const isAlone = used !== undefined && [...used].every((site) => call.shape.calls.includes(site));
  if (position >= 0 && isSteady && isAlone) throw new Restart(() => leftOut.set(collection, { ...call, position }));
}
