import { ts } from "ts-morph";
import { Violation } from "../../proof/violation.js";
import { shapeOf } from "../conversions/helpers.js";
import type { ModuleText } from "../module-text.js";
import { resolve, usesIn } from "../scopes.js";
import { lineOf } from "../syntax.js";

/**
 * Checks that the helpers which a proof takes on trust are limbsmith's own, whatever their layout, types, local names
 * and messages. Each top-level name of `source` that the module declares must be the same there. A module that uses a
 * name without declaring it fails `checkNames`.
 * @param source the rendered templates
 */
export function checkHelpers(text: ModuleText, source: string): void {
  const own = ts.createSourceFile("helpers.ts", source, ts.ScriptTarget.Latest, true);
  for (const name of [...text.functions.keys(), ...text.variables.keys()]) {
    const [expected, found] = [resolve(name, own), text.declarationOf(name) as ts.Node];
    if (!expected) continue;
    if (shapeOf(expected, true) !== shapeOf(found, true))
      throw new Violation("shape", `${name} is not the helper that limbsmith writes for these formulas`, lineOf(found));
    const hidden = usesIn(expected).find(
      ({ text: used }) => used in globalThis && /^[A-Z]/.test(used) && text.declarationOf(used),
    );
    if (hidden) throw new Violation("shape", `${hidden.text} hides a built-in`, text.lineOf(hidden.text));
  }
}
