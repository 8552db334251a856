import { ts } from "ts-morph";
import type { ModuleText } from "../module-text.js";
import { notUnderstood, parameterNames, spell } from "../syntax.js";

/** The sweep that a function such as `lanes$1` hands its runs of registers to, in order. Undefined for other functions. */
export function sweepCalledBy(text: ModuleText, routine: string): string | undefined {
  const declaration = routine.startsWith("lanes$") ? text.functions.get(routine) : undefined;
  if (!declaration) return undefined;
  const runs = parameterNames(declaration);
  const [only, extra] = declaration.body?.statements ?? [];
  const call = only && !extra && ts.isExpressionStatement(only) ? spell(only.expression, runs) : "";
  const [, name = ""] = /^laneSweep\("([^"\\]*)"\)/.exec(call) ?? [];
  const expected = `laneSweep("${name}")(${["runLength", ...runs.map((_, i) => `$${i}.first, $${i}.step`)].join(", ")})`;
  const operands = name.match(/[a-z]+/g)?.length ?? 0;
  return call === expected && runs.length === operands + 1
    ? name
    : notUnderstood(declaration, "this does not just run a sweep");
}
