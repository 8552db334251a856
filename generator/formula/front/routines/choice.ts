/** Which calls are inlined. Small ones are, so that their sums of products fuse with the caller's. */
import { type Body, type Step, stepsIn } from "../graph.js";
import { OUTLINING } from "../limits.js";
import type { Machine } from "../machine.js";
import { Refusal } from "../refusal.js";
import type { Closure, Value } from "../values/value.js";
import { Copier, isTopLevel } from "./copier.js";
import { emitCall, natureAcross, outline } from "./outline.js";

/** What a call is made with. Its `key` also tells apart ranges that could lead to different code. */
export function describeCall(
  machine: Machine,
  callee: Closure,
  values: readonly Value[],
): { given: Copier; kind: string; key: string } {
  const given = new Copier(machine, (leaf) => leaf);
  for (const value of values) given.copy(value);
  const kind = JSON.stringify([machine.lessons.numberOf(callee), given.outline]);
  const natures = given.leaves.flatMap((leaf) => (leaf.kind === "residue" ? natureAcross(machine, leaf) : []));
  const signs = natures.map(({ range: { low, high }, descent }) => `${low === 0n}${high === undefined}${descent}`);
  return { given, kind, key: kind + signs.join() };
}

function called(
  machine: Machine,
  callee: Closure,
  values: readonly Value[],
  run: (values: readonly Value[]) => Value,
): { value: Value } | undefined {
  const { lessons } = machine;
  const { given, kind, key } = describeCall(machine, callee, values);
  if (!given.isFit || given.leaves.length === 0 || lessons.inlined.has(kind)) return undefined;
  if (!lessons.routines.has(key)) {
    const rollBack = machine.checkpoint();
    const made = machine.attempt(() => outline(machine, callee, values, kind, run));
    rollBack();
    if (made instanceof Refusal || !made || made.counts.products < OUTLINING.products) lessons.inlined.add(kind);
    else lessons.routines.set(key, made);
  }
  const routine = lessons.routines.get(key);
  if (!routine || (machine.now.guard && !routine.body.isHarmless)) return undefined;
  return { value: emitCall(machine, routine, given) };
}

/** `run` inlines the function on its `this` and its arguments. */
export function callOrInline(
  machine: Machine,
  callee: Closure,
  values: readonly Value[],
  run: (values: readonly Value[]) => Value,
): Value {
  const { lessons } = machine;
  if (machine.atTopLevel || !lessons.mayOutline || !isTopLevel(machine, callee)) return run(values);
  if (lessons.outlines && lessons.large.has(callee.syntax)) {
    const rollBack = machine.checkpoint();
    const call = machine.attempt(() => called(machine, callee, values, run));
    if (call && !(call instanceof Refusal)) return call.value;
    rollBack();
  }
  const { products } = machine.now;
  const value = run(values);
  if (machine.now.products - products >= OUTLINING.products && machine.now.calls.length > 0) {
    const begins = !lessons.outlines && machine.now.products > OUTLINING.productsInAll;
    lessons.isStale ||= begins || (lessons.outlines && !lessons.large.has(callee.syntax));
    lessons.outlines ||= begins;
    lessons.large.add(callee.syntax);
  }
  return value;
}

/** Notes the kinds of call that are too few to be worth a routine. */
export function reviewCalls({ lessons }: Machine, code: readonly Step[]): void {
  const calls = new Map<Body, number>();
  const visit = (steps: readonly Step[]): void => {
    for (const step of stepsIn(steps)) {
      if (step.kind !== "call") continue;
      if (!calls.has(step.body)) visit(step.body.code);
      calls.set(step.body, (calls.get(step.body) ?? 0) + 1);
    }
  };
  visit(code);
  const used = [...lessons.routines.values()].filter(({ body }) => calls.has(body));
  const totals = new Map<string, number>();
  for (const { body, outline } of used) totals.set(outline, (totals.get(outline) ?? 0) + (calls.get(body) ?? 0));
  for (const { outline, counts } of used) {
    if (((totals.get(outline) ?? 0) - 1) * counts.products >= OUTLINING.productsSaved) continue;
    lessons.inlined.add(outline);
    lessons.isStale = true;
  }
}
