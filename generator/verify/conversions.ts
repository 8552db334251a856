import { ts } from "ts-morph";
import { factoryOf } from "../decompile/bindings.js";
import { contextFunctions, contextMethods } from "../decompile/context.js";
import { proveConversion } from "../decompile/conversions/follow.js";
import { Meanings } from "../decompile/conversions/meanings.js";
import type { Header } from "../decompile/header.js";
import type { ModuleText } from "../decompile/module-text.js";
import { lineOf, notUnderstood } from "../decompile/syntax.js";
import { CONVERSIONS } from "../proof/conversions.js";
import { Violation } from "../proof/violation.js";
import type { Findings } from "./findings.js";

/** The conversions that users can call, or that formulas lean on, by the names that the report gives them. */
function conversionsIn(text: ModuleText, sized: boolean): [string, ts.Node][] {
  const names = Object.keys(CONVERSIONS);
  const leanedOn = text.functions.has("runFormula") ? ["fromBigInt", "toBigInt"] : [];
  const isUsed = (name: string): boolean =>
    text.exported.has(name) || (leanedOn.includes(name) && text.declarationOf(name) !== undefined);
  if (!sized) return names.filter(isUsed).map((name) => [name, text.declarationOf(name) as ts.Node]);
  return names
    .filter((name) => contextMethods(text).includes(name))
    .map((name) => [`context.${name}`, contextFunctions(text).findLast((one) => one.name?.text === name) as ts.Node]);
}

/** Proves the conversions of a module whose kernels are proved, and checks the helpers that the kernels count on. */
export function verifyConversions(text: ModuleText, { format, layout }: Header, findings: Findings): void {
  const checking = [...text.routines.keys()].find((name) =>
    text.functions.get(name)?.getText().includes("checkElement"),
  );
  if (format === 1) {
    if (checking) throw new Violation("syntax", "a kernel of format 1 calls nothing but tiles", text.lineOf(checking));
    return;
  }
  const meanings = new Meanings(text, layout);
  const sized = layout.modulus === undefined;
  if (text.declarationOf("checkElement")) meanings.helpers.check("checkElement");
  const reductions = layout.reductions.filter((reduction) => !sized || text.declarationOf(factoryOf(reduction)));
  if (sized && reductions.length > 0) {
    for (const name of ["startTable", "wholeTable"]) meanings.helpers.check(name);
    if (text.declarationOf("contextTable")) meanings.helpers.check("contextTable");
    meanings.checkContextConstants();
    findings.tableIsChecked = true;
  }
  for (const [name, declaration] of conversionsIn(text, sized)) {
    const prove = (): true => {
      if (!ts.isFunctionDeclaration(declaration)) notUnderstood(declaration, "this is no function declaration");
      for (const reduction of reductions)
        proveConversion(meanings, layout, reduction === "montgomery" ? 1 : 0, declaration);
      return true;
    };
    const status = findings.attempt(name, prove, lineOf(declaration)) ? "proved" : "failed";
    if (sized || text.exported.has(name)) findings.functions.push({ name, status });
  }
}
