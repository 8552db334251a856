import { ts } from "ts-morph";
import { arraysOf } from "../ir/program.js";
import { Violation } from "../proof/violation.js";
import { CONTEXT_BUILDER } from "./context.js";
import type { ModuleText } from "./module-text.js";
import { isAssigned, resolve, usesIn } from "./scopes.js";
import { lineOf } from "./syntax.js";

/** What the language itself declares, as far as a module could have a use for it. */
const BUILT_INS: ReadonlySet<string> = new Set(
  `undefined NaN Infinity globalThis arguments eval Object Array Number BigInt Boolean String Symbol Math JSON Reflect
  Map Set WeakMap WeakSet Error TypeError RangeError ArrayBuffer DataView Int8Array Uint8Array Int16Array Uint16Array
  Int32Array Uint32Array Float32Array Float64Array BigInt64Array BigUint64Array`.split(/\s+/),
);

/** Whether the proof counts on a name keeping its value. */
function isFixed(declaration: ts.Node, text: ModuleText): boolean {
  if (ts.isFunctionDeclaration(declaration)) return true;
  if (ts.isParameter(declaration)) return declaration.parent === text.functions.get(CONTEXT_BUILDER);
  return (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0;
}

/** The names that a top-level declaration uses. Fails if one is not declared, or may not be assigned and is. */
function namesUsedBy(text: ModuleText, name: string): string[] {
  const routine = text.routines.get(name);
  if (routine) return routine.body.flatMap((step) => (step.op === "call" ? step.routine : arraysOf(step)));
  return usesIn(text.declarationOf(name) as ts.Node).flatMap((use) => {
    const declaration = resolve(use.text, use);
    if (!declaration && !BUILT_INS.has(use.text)) {
      throw new Violation("syntax", `${use.text} is used, but the module does not declare it`, lineOf(use));
    }
    if ((!declaration || isFixed(declaration, text)) && isAssigned(use)) {
      throw new Violation("shape", `${use.text} is replaced`, lineOf(use));
    }
    return declaration && declaration === text.declarationOf(use.text) ? use.text : [];
  });
}

/** Checks that every name that the module uses is declared, and that an export leads to each of the `proved` functions. */
export function checkNames(text: ModuleText, proved: readonly string[]): void {
  const declared = [...text.functions.keys(), ...text.variables.keys()];
  const uses = new Map(declared.map((name) => [name, namesUsedBy(text, name)]));
  const reached = new Set(text.exported);
  for (const name of reached) for (const used of uses.get(name) ?? []) reached.add(used);
  const lost = proved.find((name) => !reached.has(name));
  if (lost) throw new Violation("shape", `${lost} is not exported, and no export uses it`, text.lineOf(lost));
}
