import { at } from "../../../ir/at.js";
import { storePlaces } from "../arrays/stock.js";
import { type Edge, type Int, type Node, newEdge, operandsOf, type Step } from "../graph.js";
import { type Changes, type Machine, NeedsBranch } from "../machine.js";
import { Refusal } from "../refusal.js";
import { makeExact } from "../values/exacts.js";
import { assuming, commonFacts, type Facts } from "../values/facts.js";
import { UNEVEN } from "../values/heap.js";
import { makeInt, not, operate } from "../values/integers.js";
import { hull } from "../values/intervals.js";
import { bySelecting, Join, type Merger, type Paths } from "../values/join.js";
import type { Truth } from "../values/operators.js";
import { makeTerm } from "../values/residues.js";
import type { Value } from "../values/value.js";
import { Gone, untilGone } from "./throws.js";

/** How things stood at the end of a path. */
interface Arrival {
  readonly changes: Changes;
  readonly value: Value;
  readonly clock: number;
  readonly facts: Facts;
}

/** A point where paths meet: the end of an `if`, a call, a loop or an iteration. */
export interface Target {
  readonly mark: number;
  readonly serial: number;
  readonly arrivals: (Arrival & { readonly edge: Edge })[];
}

/**
 * How a statement ends: by going on to the next (`undefined`), by a jump that no run-time branch has made into code
 * yet, or with every path gone elsewhere.
 */
export type Outcome = undefined | { readonly target: Target; readonly value?: Value } | "gone";

export function newTarget(machine: Machine): Target {
  return { mark: machine.mark(), serial: machine.serial, arrivals: [] };
}

function arrival(machine: Machine, mark: number, value: Value): Arrival {
  return { value, changes: machine.changesSince(mark), clock: machine.clock, facts: machine.now.facts };
}

/** Runs `action` as things stood at the end of a path. */
function revisit<T>(machine: Machine, { changes, facts }: Arrival, action: () => T): T {
  return machine.with("overlay", changes, () => machine.with("facts", facts, action));
}

/** Runs `action` where the flag is known to be set or not. */
function given<T>(machine: Machine, flag: Int, holds: boolean, action: () => T): T {
  return machine.with("facts", machine.isExtended ? assuming(machine.now.facts, flag, holds) : undefined, action);
}

/** Ends the current path. One that goes on to the next statement arrives at `next`. */
export function leave(machine: Machine, outcome: Outcome, next: Target): void {
  if (outcome === "gone") return;
  const { target, value } = outcome ?? { target: next };
  const edge = machine.emit(newEdge());
  if (target !== next) machine.emit({ kind: "break", label: target });
  target.arrivals.push({ edge, ...arrival(machine, target.mark, value) });
  machine.onRollback(() => target.arrivals.pop());
}

/** Starting from the state before the paths parted, makes the state after they meet. */
function mergeStates(machine: Machine, arrivals: readonly Arrival[], paths: Paths): Value {
  const join = new Join(machine, paths);
  machine.now.facts = commonFacts(arrivals.map(({ facts }) => facts));
  // What was made after the first path ended does not exist on it, so nothing can reach it from here on.
  const { clock } = at(arrivals, 0);
  const cells = new Set(arrivals.flatMap(({ changes }) => [...changes.keys()].filter(({ born }) => born < clock)));
  const merged = [...cells].map((cell) => {
    const values = arrivals.map(({ changes }) => (changes.has(cell) ? changes.get(cell) : cell.value));
    const uneven = cell.isLength && values.some((value) => value !== values[0]);
    if (uneven) storePlaces(machine, [cell.place]);
    return { cell, value: uneven ? UNEVEN : join.values(values, cell.name) };
  });
  const result = join.values(arrivals.map(({ value }) => value));
  join.finish();
  for (const { cell, value } of merged) machine.set(cell, value);
  return result;
}

function byMoves(machine: Machine, edges: readonly Edge[]): Merger {
  const moved = <T extends Node>(to: T, sources: readonly T[]): T => {
    for (const [path, from] of sources.entries()) at(edges, path).moves.push({ to, from });
    return to;
  };
  return {
    term: (sources) => moved(makeTerm(machine, { op: "input" }), sources),
    int: (sources) => moved(makeInt(machine, { op: "input" }, hull(sources)), sources),
    exact: (sources) => moved(makeExact(machine, { op: "input" }), sources),
  };
}

/** Goes on from a target, with the value that its paths brought. */
export function arrive(machine: Machine, target: Target): Outcome {
  const { arrivals } = target;
  machine.undoTo(target.mark);
  if (arrivals.length === 0) return "gone";
  const edges = arrivals.map(({ edge }) => edge);
  const value = mergeStates(machine, arrivals, {
    since: target.serial,
    on: (path, action) =>
      revisit(machine, at(arrivals, path), () => machine.with("code", at(edges, path).code, action)),
    ...byMoves(machine, edges),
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
  const outcome = untilGone(machine, run);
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
  const arm = (holds: boolean, run: () => Outcome): Step[] => {
    const code: Step[] = [];
    machine.with("code", code, () =>
      given(machine, condition.node, holds, () => leave(machine, untilGone(machine, run), end)),
    );
    machine.undoTo(end.mark);
    return code;
  };
  machine.emit({
    kind: "if",
    condition: condition.node,
    ifTrue: arm(true, ifTrue),
    ifFalse: arm(false, ifFalse),
    site: machine.now.site,
  });
  return arrive(machine, end);
}

/** One of two values, by a branch. */
export function either(machine: Machine, condition: Truth, ifTrue: () => Value, ifFalse: () => Value): Value {
  const target = newTarget(machine);
  const outcome = branch(
    machine,
    condition,
    target,
    () => ({ target, value: ifTrue() }),
    () => ({ target, value: ifFalse() }),
  );
  if (outcome === "gone") throw new Gone();
  return machine.known(outcome?.value);
}

/** Without a branch: both sides run, and their values and their effects are selected. */
function selected(machine: Machine, flag: Int, ifTrue: () => Value, ifFalse: () => Value, mayBranch: boolean): Value {
  const [mark, since, outer] = [machine.mark(), machine.serial, machine.now.guard];
  const side = (taken: Int, holds: boolean, run: () => Value): Arrival => {
    const guard = {
      flag: outer ? operate(machine, "&", outer.flag, taken) : taken,
      mayBranch: mayBranch || outer?.mayBranch === true,
    };
    const end = given(machine, flag, holds, () => arrival(machine, mark, machine.with("guard", guard, run)));
    machine.undoTo(mark);
    return end;
  };
  const sides = [side(flag, true, ifTrue), side(not(machine, flag), false, ifFalse)].reverse();
  const on: Paths["on"] = (path, action) => revisit(machine, at(sides, path), action);
  return machine.known(mergeStates(machine, sides, { since, on, ...bySelecting(machine, flag) }));
}

/** Whether the flag comes from exact integers, whose time depends on their values anyway. */
function isPublic(flag: Node, depth = 4): boolean {
  if (flag.kind !== "int") return flag.kind === "exact";
  return depth > 0 && operandsOf(flag).some((operand) => isPublic(operand, depth - 1));
}

/**
 * `?:`. It branches only where a side cannot run on the off chance, or to save products where there is no secret to
 * keep. Inside another, it leaves that to the outermost.
 */
export function choose(
  machine: Machine,
  flag: Int,
  ifTrue: () => Value,
  ifFalse: () => Value,
  mayBranch = false,
): Value {
  if (!machine.isExtended || machine.now.guard) return selected(machine, flag, ifTrue, ifFalse, mayBranch);
  const [rollBack, { products }] = [machine.checkpoint(), machine.now];
  try {
    const value = selected(machine, flag, ifTrue, ifFalse, mayBranch);
    if (machine.now.products === products || !isPublic(flag)) return value;
  } catch (error) {
    if (!(error instanceof NeedsBranch)) throw error;
  }
  rollBack();
  return either(machine, { kind: "boolean", node: flag }, ifTrue, ifFalse);
}

/** For `&&` and `||`: as `choose`, but also with a branch where that is refused. */
export function chooseOrBranch(machine: Machine, condition: Truth, ifTrue: () => Value, ifFalse: () => Value): Value {
  if (typeof condition === "boolean") return condition ? ifTrue() : ifFalse();
  const chosen = machine.attempt(() => choose(machine, condition.node, ifTrue, ifFalse, true));
  return chosen instanceof Refusal ? either(machine, condition, ifTrue, ifFalse) : chosen;
}
