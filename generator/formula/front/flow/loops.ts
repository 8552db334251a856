import { type Edge, newEdge, type Step } from "../graph.js";
import { Restart } from "../lessons.js";
import { LIMITS, UNROLLING } from "../limits.js";
import type { Machine } from "../machine.js";
import { Refusal, TooLarge } from "../refusal.js";
import { makeInt } from "../values/integers.js";
import { INT32 } from "../values/intervals.js";
import { binary, negation, type Truth } from "../values/operators.js";
import type { Value } from "../values/value.js";
import { Carried } from "./carried.js";
import { arrive, branch, leave, newTarget, type Outcome, past, region, type Target } from "./paths.js";
import { Gone, untilGone } from "./throws.js";

export interface Loop {
  /** False for `do…while`. */
  readonly testsFirst: boolean;
  test(): Truth;
  /** The body, and then what prepares the next iteration. */
  iterate(exit: Target): Outcome;
}

/** Unrolling was given up, though nothing in the loop was refused. */
class NotUnrolled extends Refusal {}

function unrolled(machine: Machine, loop: Loop, mayGoOn: (iterations: number) => boolean): Outcome {
  const exit = newTarget(machine);
  const outcome = region(machine, exit, () => {
    for (let iterations = 0; ; iterations++) {
      machine.spend(1);
      const goesOn = iterations === 0 && !loop.testsFirst ? true : loop.test();
      if (goesOn === false) return undefined;
      if (goesOn !== true || !mayGoOn(iterations)) throw new NotUnrolled("the loop cannot be unrolled");
      const ending = loop.iterate(exit);
      if (ending !== undefined) return ending;
    }
  });
  return past(outcome, exit);
}

function exitUnless(machine: Machine, goesOn: Truth, exit: Target): Outcome {
  const stops = negation(machine, goesOn);
  const end = newTarget(machine);
  return past(
    branch(
      machine,
      stops,
      end,
      () => ({ target: exit }),
      () => undefined,
    ),
    end,
  );
}

/** For a loop that makes arrays, and keeps none of them for its next iteration. */
function releaseEachRound(machine: Machine, entry: Edge, back: Edge): void {
  const mark = machine.with("code", entry.code, () =>
    makeInt(machine, { op: "apply", primitive: "markArrays", operands: [] }, INT32),
  );
  back.code.push({ kind: "effect", op: "apply", primitive: "releaseArrays", operands: [mark], site: machine.now.site });
}

/** A loop that is sure to run has its test at the end, so that what it assigns is known to be assigned after it. */
function rolled(machine: Machine, loop: Loop): Outcome {
  const untest = machine.checkpoint();
  const testsLast = !loop.testsFirst || loop.test() === true;
  if (!testsLast) untest();
  const carried = new Carried(machine);
  for (;;) {
    const rollBack = machine.checkpoint();
    const exit = newTarget(machine);
    const body: Step[] = [];
    const entry = machine.emit(newEdge());
    carried.enter(entry);
    const { arrays, escapes } = machine.now;
    const holds = machine.with("code", body, () => {
      const test = (): Outcome => exitUnless(machine, loop.test(), exit);
      const outcome = untilGone(machine, () =>
        testsLast ? (loop.iterate(exit) ?? test()) : (test() ?? loop.iterate(exit)),
      );
      if (outcome === undefined) {
        const back = machine.emit(newEdge());
        const isSettled = carried.repeat(back);
        if (machine.now.arrays > arrays && machine.now.escapes === escapes) releaseEachRound(machine, entry, back);
        return isSettled;
      }
      leave(machine, outcome, newTarget(machine));
      return true;
    });
    if (holds) {
      machine.emit({ kind: "loop", label: exit, body, site: machine.now.site });
      return past(arrive(machine, exit), exit);
    }
    rollBack();
  }
}

/** A loop that changes the length of an array would move it to memory, which unrolling can spare a short one. */
function rolledUnlessShort(machine: Machine, loop: Loop): Outcome {
  const [rollBack, { operations }] = [machine.checkpoint(), machine.now];
  try {
    return rolled(machine, loop);
  } catch (error) {
    if (!(error instanceof Restart)) throw error;
    rollBack();
    const isShort = (count: number): boolean =>
      count < UNROLLING.iterationsForArrays && machine.now.operations - operations < UNROLLING.operationsForArrays;
    const whole = machine.attempt(() => unrolled(machine, loop, isShort));
    if (whole instanceof Refusal) throw error;
    return whole;
  }
}

/** Whether one more iteration of the average size keeps the unrolled loop small. */
function whileSmall(machine: Machine): (iterations: number) => boolean {
  const start = { ...machine.now };
  return (iterations) => {
    const operations = machine.now.operations - start.operations;
    if (operations === 0 || iterations === 0) return iterations < UNROLLING.foldedIterations;
    const growth = (iterations + 1) / iterations;
    const residues = machine.now.residueOperations - start.residueOperations;
    return (
      iterations < (machine.now.loops > start.loops ? UNROLLING.iterationsRoundLoops : UNROLLING.iterations) &&
      residues * growth <= UNROLLING.residueOperations &&
      operations * growth <= UNROLLING.operations
    );
  };
}

/** Without a branch on the guard, a rolled loop might not end where the source would not have run it. */
function guarded(machine: Machine, loop: Loop, mayBranch: boolean): Outcome {
  const outcome = machine.attempt(() => unrolled(machine, loop, (count) => !mayBranch && count < LIMITS.arrayLength));
  if (!(outcome instanceof Refusal)) return outcome;
  if (!(outcome instanceof NotUnrolled)) throw outcome;
  if (machine.isExtended) machine.needsBranch();
  return machine.refuse(
    "both sides of `?:` are computed, so a loop inside one needs a count that is known at build time.",
    "Compute that side first and choose between the results, or use `if`, which branches.",
  );
}

/** Unrolls a small loop, and a larger one that cannot stay rolled or would assign entries by a run-time index. */
export function runLoop(machine: Machine, loop: Loop): Outcome {
  if (machine.atTopLevel) return unrolled(machine, loop, () => true);
  if (machine.lessons.unrolled.has(machine.now.site)) {
    const whole = machine.attempt(() => unrolled(machine, loop, (count) => count < LIMITS.arrayLength));
    if (!(whole instanceof Refusal)) return whole;
  }
  const small = machine.attempt(() => unrolled(machine, loop, whileSmall(machine)));
  if (!(small instanceof Refusal)) return small;
  const { guard, indexedStores } = machine.now;
  if (guard) return guarded(machine, loop, guard.mayBranch);

  const rollBack = machine.checkpoint();
  const asLoop = machine.attempt(() => rolledUnlessShort(machine, loop));
  const isRefused = asLoop instanceof Refusal;
  const hasNoStores = (): boolean => machine.now.indexedStores === indexedStores;
  if (!isRefused && hasNoStores()) return asLoop;
  rollBack();

  const [mark, start] = [machine.mark(), machine.clock];
  const whole = machine.attempt(() => unrolled(machine, loop, (count) => count < LIMITS.arrayLength));
  if (isRefused && whole instanceof Refusal)
    throw whole instanceof NotUnrolled || whole instanceof TooLarge ? asLoop : whole;
  // Only a constant index can lengthen an array.
  const lengthens = [...machine.changesSince(mark).keys()].some((cell) => cell.isLength && cell.born < start);
  if (!(whole instanceof Refusal) && (isRefused || hasNoStores() || lengthens)) return whole;
  rollBack();
  return rolled(machine, loop);
}

/** A loop over the numbers from `start` up to `end`, which is read before each iteration. */
export function countUp(
  machine: Machine,
  start: number,
  end: () => Value,
  visit: (index: Value, exit: Target) => Outcome,
): Outcome {
  const index = machine.cell(start);
  return runLoop(machine, {
    testsFirst: true,
    test: () => binary(machine, "<", index.value, end()) as Truth,
    iterate(exit) {
      const outcome = visit(index.value, exit);
      if (outcome === undefined) machine.set(index, binary(machine, "+", index.value, 1));
      return outcome;
    },
  });
}

/** The same for a built-in, whose end is fixed and whose body does not jump. */
export function repeat(machine: Machine, start: number, end: Value, visit: (index: Value) => void): void {
  if (
    countUp(
      machine,
      start,
      () => end,
      (index) => void visit(index),
    ) === "gone"
  )
    throw new Gone();
}
