import { ts } from "ts-morph";
import { exportNameOf } from "../../layout/formula-spelling.js";
import { Violation } from "../../proof/violation.js";
import type { ModuleText } from "../module-text.js";
import { lineOf } from "../syntax.js";

const PART = /^([^$]+)\$(steps|formula|shapes|table\$.*|routine(?:\$.*)?)$/;

function topLevelName(node: ts.Node): string {
  const owner = ts.findAncestor(node, ({ parent }) => parent !== undefined && ts.isSourceFile(parent));
  const declaration = owner && ts.isVariableStatement(owner) ? owner.declarationList.declarations[0] : owner;
  return (declaration as ts.NamedDeclaration | undefined)?.name?.getText() ?? "";
}

/** Whether a top-level declaration may name this part of a formula or a routine. */
function mayUse(user: string, owner: string, part: string): boolean {
  if (part === "formula" && user === `${owner}$formula`) return true;
  if (part === "formula" || part === "shapes")
    return [owner, `${owner}Into`, `${owner}Each`].includes(exportNameOf(user));
  if (part === "routine") return /\$(?:steps|routine)$/.test(user);
  // The descriptor of a formula gives WebAssembly the constants of its routines.
  if (part.startsWith("routine"))
    return user === `${owner}$routine` || (part === "routine$frame" && user.endsWith("$formula"));
  return user === `${owner}$${part === "steps" ? "formula" : "steps"}`;
}

/** Checks that the steps, tables and constants of formulas and routines are named only by the parts that were read. */
export function checkFormulaIsolation(text: ModuleText, formulas: readonly string[]): void {
  const visit = (node: ts.Node): void => {
    const [name, owner = "", part = ""] = (ts.isIdentifier(node) && PART.exec(node.text)) || [];
    if (name && (formulas.includes(owner) || part.startsWith("routine"))) {
      const declares = text.declarationOf(name) === node.parent && (node.parent as ts.NamedDeclaration).name === node;
      if (declares ? text.exported.has(name) : !mayUse(topLevelName(node), owner, part)) {
        throw new Violation("shape", `${name} is used outside its formula`, lineOf(node));
      }
    }
    ts.forEachChild(node, visit);
  };
  visit(text.file);
}
