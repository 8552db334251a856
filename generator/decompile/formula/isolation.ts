import { ts } from "ts-morph";
import { Violation } from "../../proof/violation.js";
import type { ModuleText } from "../module-text.js";
import { lineOf } from "../syntax.js";

const PART = /^([^$]+)\$(steps|formula|table\$.*)$/;

function topLevelName(node: ts.Node): string {
  const owner = ts.findAncestor(node, ({ parent }) => parent !== undefined && ts.isSourceFile(parent));
  const declaration = owner && ts.isVariableStatement(owner) ? owner.declarationList.declarations[0] : owner;
  return (declaration as ts.NamedDeclaration | undefined)?.name?.getText() ?? "";
}

/** Checks that a formula's steps, tables and constants are named only by the parts of it that were read. */
export function checkFormulaIsolation(text: ModuleText, formulas: readonly string[]): void {
  const visit = (node: ts.Node): void => {
    const [name, formula = "", part] = (ts.isIdentifier(node) && PART.exec(node.text)) || [];
    if (name && formulas.includes(formula)) {
      const users =
        part === "formula"
          ? [formula, `${formula}Into`, `${formula}Each`]
          : [`${formula}$${part === "steps" ? "formula" : "steps"}`];
      const declares = text.declarationOf(name) === node.parent && (node.parent as ts.NamedDeclaration).name === node;
      if (declares ? text.exported.has(name) : !users.includes(topLevelName(node))) {
        throw new Violation("shape", `${name} is used outside its formula`, lineOf(node));
      }
    }
    ts.forEachChild(node, visit);
  };
  visit(text.file);
}
