import { at } from "../../../ir/at.js";
import { type Edge, type Int, newEdge, type Step } from "../graph.js";
import type { Changes, Machine } from "../machine.js";
import { UNEVEN } from "../values/heap.js";
import { makeInt, not, operate } from "../values/integers.js";
import { hull } from "../values/intervals.js";
import { bySelecting, Join, type Paths } from "../values/join.js";
import type { Truth } from "../values/operators.js";
import { union } from "../values/ranges.js";
import { makeResidue } from "../values/residues.js";
import type { Scalars } from "../values/scalars.js";
import type { Value } from "../values/value.js";

/** How things stood at the end of a path. */
interface Arrival {
  readonly changes: Changes;
  readonly value: Value;
  readonly clock: number;
}

/** A point where paths meet: the end of an `if`, a call, a loop or an iteration. */
export interface Target {
  readonly mark: number;
  readonly arrivals: (Arrival & { readonly edge: Edge })[];
}

/**
 * How a statement ends: by going on to the next (`undefined`), by a jump that no run-time branch has made into code
 * yet, or with every path gone elsewhere.
 */
export type Outcome = undefined | { readonly target: Target; readonly value?: Value } | "gone";

export function newTarget(machine: Machine): Target {
  return { mark: machine.mark(), arrivals: [] };
}

/** Ends the current path. One that goes on to the next statement arrives at `next`. */
export function leave(machine: Machine, outcome: Outcome, next: Target): void {
  if (outcome === "gone") return;
  const { target, value } = outcome ?? { target: next };
  const edge = machine.emit(newEdge());
  if (target !== next) machine.emit({ kind: "break", label: target });
  target.arrivals.push({ edge, value, changes: machine.changesSince(target.mark), clock: machine.clock });
  machine.onRollback(() => target.arrivals.pop());
}

/** Starting from the state before the paths parted, makes the state after they meet. */
function mergeStates(machine: Machine, arrivals: readonly Arrival[], paths: Paths): Value {
  const join = new Join(machine, paths);
  // What was made after the first path ended does not exist on it, so nothing can reach it from here on.
  const { clock } = at(arrivals, 0);
  const cells = new Set(arrivals.flatMap(({ changes }) => [...changes.keys()].filter(({ born }) => born < clock)));
  const merged = [...cells].map((cell) => {
    const values = arrivals.map(({ changes }) => (changes.has(cell) ? changes.get(cell) : cell.value));
    const uneven = cell.isLength && values.some((value) => value !== values[0]);
    return { cell, value: uneven ? UNEVEN : join.values(values, cell.name) };
  });
  const result = join.values(arrivals.map(({ value }) => value));
  join.finish();
  for (const { cell, value } of merged) machine.set(cell, value);
  return result;
}

function byMoves(machine: Machine, edges: readonly Edge[], scalars: Scalars): Value {
  const merged =
    scalars.kind === "residue"
      ? makeResidue(machine, { op: "input" }, scalars.items.map(({ range }) => range).reduce(union))
      : { kind: scalars.kind, node: makeInt(machine, { op: "input" }, hull(scalars.items)) };
  const sources = scalars.kind === "residue" ? scalars.items.map(({ node }) => node) : scalars.items;
  for (const [path, from] of sources.entries()) at(edges, path).moves.push({ to: merged.node, from });
  return merged;
}

/** Goes on from a target, with the value that its paths brought. */
export function arrive(machine: Machine, target: Target): Outcome {
  const { arrivals } = target;
  machine.undoTo(target.mark);
  if (arrivals.length === 0) return "gone";
  const edges = arrivals.map(({ edge }) => edge);
  const value = mergeStates(machine, arrivals, {
    on: (path, action) =>
      machine.with("overlay", at(arrivals, path).changes, () => machine.with("code", at(edges, path).code, action)),
    merge: (scalars) => byMoves(machine, edges, scalars),
  });
  return { target, value };
}

/** Turns a jump to `target` into going on. */
export function past(outcome: Outcome, target: Target): Outcome {
  return typeof outcome === "object" && outcome.target === target ? undefined : outcome;
}

/** Runs code that may jump to its own end. It leaves a scope in the program only if it does so at run time. */
export function region(machine: Machine, target: Target, run: () => Outcome): Outcome {
  const { code, site } = machine.now;
  const start = code.length;
  const outcome = run();
  if (target.arrivals.length === 0) return outcome;
  leave(machine, outcome, target);
  machine.emit({ kind: "scope", label: target, body: code.splice(start), site });
  return arrive(machine, target);
}

/** `if`. An arm may end by jumping to `end` with a value. */
export function branch(
  machine: Machine,
  condition: Truth,
  end: Target,
  ifTrue: () => Outcome,
  ifFalse: () => Outcome,
): Outcome {
  if (typeof condition === "boolean") return condition ? ifTrue() : ifFalse();
  const arm = (run: () => Outcome): Step[] => {
    const code: Step[] = [];
    machine.with("code", code, () => leave(machine, run(), end));
    machine.undoTo(end.mark);
    return code;
  };
  machine.emit({
    kind: "if",
    condition: condition.node,
    ifTrue: arm(ifTrue),
    ifFalse: arm(ifFalse),
    site: machine.now.site,
  });
  return arrive(machine, end);
}

/** `?:` without a branch: both sides run, and their values and their effects are selected. */
export function choose(
  machine: Machine,
  flag: Int,
  ifTrue: () => Value,
  ifFalse: () => Value,
  mayBranch = false,
): Value {
  const [mark, outer] = [machine.mark(), machine.now.guard];
  const side = (taken: Int, run: () => Value): Arrival => {
    const guard = {
      flag: outer ? operate(machine, "&", outer.flag, taken) : taken,
      mayBranch: mayBranch || outer?.mayBranch === true,
    };
    const value = machine.with("guard", guard, run);
    const changes = machine.changesSince(mark);
    machine.undoTo(mark);
    return { value, changes, clock: machine.clock };
  };
  const sides = [side(flag, ifTrue), side(not(machine, flag), ifFalse)].reverse();
  const on: Paths["on"] = (path, action) => machine.with("overlay", at(sides, path).changes, action);
  return machine.known(mergeStates(machine, sides, { on, merge: bySelecting(machine, flag) }));
}

/** For `&&` and `||`: as `choose`, but with a branch where that cannot be done. */
export function chooseOrBranch(machine: Machine, condition: Truth, ifTrue: () => Value, ifFalse: () => Value): Value {
  if (typeof condition === "boolean") return condition ? ifTrue() : ifFalse();
  const chosen = machine.attempt(() => choose(machine, condition.node, ifTrue, ifFalse, true));
  if (!(chosen instanceof Error)) return chosen;
  const target = newTarget(machine);
  const outcome = branch(
    machine,
    condition,
    target,
    () => ({ target, value: ifTrue() }),
    () => ({ target, value: ifFalse() }),
  );
  return machine.known(typeof outcome === "object" ? outcome.value : undefined);
}
