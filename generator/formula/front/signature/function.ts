import type { ts } from "ts-morph";
import { InputError } from "../../../common/errors.js";
import type { Formula } from "../../program.js";
import { findOverflow } from "../flow/overflow.js";
import { untilGone } from "../flow/throws.js";
import { type Step, stepsIn } from "../graph.js";
import { Lessons, Restart } from "../lessons.js";
import { LIMITS } from "../limits.js";
import { lower } from "../lower/index.js";
import type { Machine } from "../machine.js";
import { isInBuiltIn, placeOf, Refusal, refuse, TooLarge, tooDeep } from "../refusal.js";
import { reviewCalls } from "../routines/choice.js";
import { call } from "../syntax/calls.js";
import type { Value } from "../values/value.js";
import { Arguments } from "./arguments.js";
import { Result } from "./result.js";
import type { Type } from "./types.js";

export interface Declared {
  readonly site: ts.Node;
  /** `own` is the name in the source, which a destructured parameter lacks. */
  readonly parameters: readonly { readonly name: string; readonly own: string | undefined; readonly type: Type }[];
  readonly result: () => Type | undefined;
}

export type Compiled = Omit<Formula, "name" | "origin" | "documentation">;

function neverReturns(site: ts.Node, code: readonly Step[]): never {
  const last = [...stepsIn(code)].findLast((step) => step.kind === "throw");
  if (!last) return refuse(site, "this function never returns.", "Give its loop a way to end.");
  return refuse(
    isInBuiltIn(last.site) ? site : last.site,
    `the exported function throws on every path, here with ${last.error.name} ${JSON.stringify(last.error.message)}.`,
    "Check the types of its parameters, and what it passes on.",
  );
}

/** A source for another modulus would compile, to slow code whose results are reduced by the wrong number. */
function wrongModulus({ reductions: { own, other } }: Machine): string[] {
  if (own || !other) return [];
  return [
    `${placeOf(other)}: this reduces by a constant that is not the module's modulus, and nothing reduces by that. It runs on native bigint, and each result is reduced by the module's modulus as well. Generate the module for the formula's own.`,
  ];
}

function reviewNumbers({ lessons }: Machine, code: readonly Step[]): void {
  const overflow = findOverflow(code);
  const loops = overflow?.loops.filter((loop) => !lessons.unrolled.has(loop)) ?? [];
  for (const loop of loops) lessons.unrolled.add(loop);
  lessons.isStale = loops.length > 0;
  if (lessons.isStale || !overflow?.isCertain) return;
  throw new TooLarge(
    `${placeOf(overflow.site)}: this number leaves 32 bits in every call, and its loop is too long to be worked out at build time.`,
    "Compute the numbers at the top level, and keep them in a table.",
  );
}

/** Reads the function once. It gives nothing if it has learnt that another reading will differ. */
function readOnce(
  machine: Machine,
  callee: Value,
  { site, parameters, result: resultType }: Declared,
): Compiled | undefined {
  const { lessons } = machine;
  const code: Step[] = [];
  Object.assign(machine.now, { site, code });
  machine.reductions = {};
  lessons.begin();
  const [taken, result] = [new Arguments(machine), new Result(machine)];
  const inputs = parameters.map(({ name, own, type }) => ({ name, ...taken.take(type, own) }));
  const args = inputs.map((input) => input.value);
  const output = untilGone(machine, () => result.take(call(machine, callee, args), resultType()));
  if (!lessons.isStale) reviewCalls(machine, code);
  if (!lessons.isStale && !machine.isFormat2) reviewNumbers(machine, code);
  if (lessons.isStale) return undefined;
  if (output === "gone") return neverReturns(site, code);
  code.push({ kind: "edge", code: [], moves: result.moves });
  const lowered = lower(machine, code, inputs, output);
  const warnings = [...result.warnings, ...wrongModulus(machine)];
  return warnings.length > 0 ? { ...lowered, warnings } : lowered;
}

function readUntilSettled(machine: Machine, callee: Value, declared: Declared): Compiled {
  machine.lessons = new Lessons(!machine.isFormat2);
  for (let readings = 0; readings < LIMITS.readings; readings++) {
    const { lessons } = machine;
    const rollBack = machine.checkpoint();
    let compiled: Compiled | undefined;
    try {
      compiled = readOnce(machine, callee, declared);
    } catch (error) {
      if (error instanceof Restart) error.learn();
      else if (error instanceof RangeError && machine.now.recursions.length > 0) throw tooDeep(machine.now.site);
      else if (error instanceof InputError && !lessons.isStale && lessons.partial === "refused")
        lessons.partial = "allowed";
      else if (!(error instanceof Refusal)) throw error;
      // A routine knows less of its arguments than inlined code does.
      else if (!lessons.isStale && lessons.routines.size > 0 && !machine.isExtended && !(error instanceof TooLarge))
        machine.lessons = new Lessons(false);
      else if (!lessons.isStale) throw error;
    }
    rollBack();
    if (compiled) return compiled;
    machine.refuel();
  }
  return refuse(
    declared.site,
    "the layout of this function's arrays does not settle.",
    "Split it into several exported functions.",
  );
}

function signatureOf({ parameters, result }: Compiled): string {
  return JSON.stringify([parameters, result], (key, value) => (key === "slot" || key === "variable" ? 0 : value));
}

/**
 * Compiles one exported function, and leaves the machine as it found it unless it refuses. By the rules of module format 2
 * a store at a run-time index selects on every entry, so a long array goes to memory if the signature stays the same.
 */
export function compileFunction(machine: Machine, callee: Value, declared: Declared): Compiled {
  const compiled = readUntilSettled(machine, callee, declared);
  if (machine.isExtended || machine.isFormat2 || !machine.lessons.hasLongStores) return compiled;
  machine.isExtended = true;
  const inMemory = machine.attempt(() => readUntilSettled(machine, callee, declared));
  machine.isExtended = false;
  return inMemory instanceof Refusal || signatureOf(inMemory) !== signatureOf(compiled) ? compiled : inMemory;
}
