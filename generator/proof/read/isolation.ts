import { ts } from "ts-morph";
import { Violation } from "../violation.js";
import type { ModuleText } from "./module-text.js";
import { lineOf } from "./syntax.js";

/** Whether an identifier is being assigned to, on its own or inside a pattern. */
function isAssigned(identifier: ts.Identifier): boolean {
  for (let node: ts.Node = identifier; ; node = node.parent) {
    const { parent } = node;
    if (ts.isBinaryExpression(parent)) {
      const { kind } = parent.operatorToken;
      return parent.left === node && kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
    }
    if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return parent.initializer === node;
    if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) return true;
    if (ts.isCallExpression(parent) || ts.isElementAccessExpression(parent) || ts.isStatement(parent)) return false;
    if (ts.isSourceFile(parent)) return false;
  }
}

/** Checks that the code outside the kernels cannot replace a kernel or reach its arrays. `wipe` may clear the scratch. */
export function checkIsolation(text: ModuleText): void {
  for (const name of text.arrays.keys()) {
    if (text.exported.has(name)) throw new Violation("shape", `${name} is exported, so anyone can change it`);
  }
  const visit = (node: ts.Node, inWipe: boolean): void => {
    if (ts.isFunctionDeclaration(node) && node.parent === text.file && text.routines.has(node.name?.text ?? "")) return;
    if (ts.isIdentifier(node) && text.variables.get(node.text)?.declaration.name !== node) {
      const array = text.arrays.get(node.text);
      if (node.text === "eval" || (array && (array.values || !inWipe))) {
        throw new Violation("shape", `${node.text} is used outside the kernels`, lineOf(node));
      }
      if (text.routines.has(node.text) && isAssigned(node)) {
        throw new Violation("shape", `${node.text} is replaced at run time`, lineOf(node));
      }
    }
    const wiping = inWipe || (ts.isFunctionDeclaration(node) && node.name?.text === "wipe");
    ts.forEachChild(node, (child) => visit(child, wiping));
  };
  visit(text.file, false);
}
