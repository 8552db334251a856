import type { ts } from "ts-morph";
import type { Formula } from "../../program.js";
import { untilGone } from "../flow/throws.js";
import { type Step, stepsIn } from "../graph.js";
import { lower } from "../lower/index.js";
import type { Machine } from "../machine.js";
import { placeOf, refuse } from "../refusal.js";
import { call } from "../syntax/calls.js";
import type { Value } from "../values/value.js";
import { Leaves } from "./leaves.js";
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
    last.site,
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

/** Compiles one exported function, and leaves the machine as it found it unless it refuses. */
export function compileFunction(machine: Machine, callee: Value, { site, parameters, result }: Declared): Compiled {
  const rollBack = machine.checkpoint();
  const code: Step[] = [];
  Object.assign(machine.now, { site, code });
  machine.reductions = {};
  const leaves = new Leaves(machine);
  const inputs = parameters.map(({ name, own, type }) => ({ name, ...leaves.argument(type, own) }));
  const args = inputs.map((input) => input.value);
  const given = untilGone(machine, () => ({ value: call(machine, callee, args) }));
  if (given === "gone") return neverReturns(site, code);
  const output = leaves.result(given.value, result());
  code.push({ kind: "edge", code: [], moves: leaves.moves });
  const lowered = lower(machine, code, inputs, output);
  const warnings = [...leaves.warnings, ...wrongModulus(machine)];
  rollBack();
  return warnings.length > 0 ? { ...lowered, warnings } : lowered;
}
