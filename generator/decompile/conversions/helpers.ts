import { ts } from "ts-morph";
import type { Layout } from "../../layout/plan.js";
import { Violation } from "../../proof/violation.js";
import { helperData } from "../../text/layout-data.js";
import { render } from "../../text/templates.js";
import type { ModuleText } from "../module-text.js";
import { isErased, resolve, roleOf, usesIn } from "../scopes.js";
import { bare, lineOf, numberValue } from "../syntax.js";

const TEMPLATES: readonly string[] = ["runtime/buffers", "runtime/checks", "runtime/digits", "runtime/context-table"];

/** A declaration in one spelling, whatever its layout, types, local names and error messages. */
export function shapeOf(root: ts.Node, mayBeExported = false): string {
  const locals: ts.Node[] = [];
  const shape = (whole: ts.Node): string => {
    const node = ts.isExpression(whole) ? bare(whole) : whole;
    if (ts.isThrowStatement(node)) return "throw";
    if (ts.isBlock(node)) {
      const statements = node.statements.filter((one) => !ts.isEmptyStatement(one) && !isErased(one)).map(shape);
      return statements.length === 1 ? statements.join() : `{${statements.join()}}`;
    }
    if (ts.isIdentifier(node)) {
      const declaration = roleOf(node) === "label" ? undefined : resolve(node.text, node);
      if (!declaration || !ts.findAncestor(declaration.parent, (outer) => outer === root)) return node.text;
      if (!locals.includes(declaration)) locals.push(declaration);
      return `#${locals.indexOf(declaration)}`;
    }
    if (ts.isLiteralExpression(node)) return `${node.kind}:${JSON.stringify(numberValue(node) ?? node.text)}`;
    const parts: unknown[] = [
      (node as ts.PrefixUnaryExpression).operator,
      (node as ts.CallExpression).typeArguments?.length,
    ];
    if (ts.isVariableDeclarationList(node)) parts.push(node.flags & ts.NodeFlags.BlockScoped);
    ts.forEachChild(node, (child) => {
      if (ts.isParameter(node) && child === node.questionToken) return;
      if (!isErased(child) && !(mayBeExported && child.kind === ts.SyntaxKind.ExportKeyword)) parts.push(shape(child));
    });
    return `${node.kind}(${parts.join()})`;
  };
  return shape(root);
}

/**
 * The short loops and checks that proofs take on trust, such as the one that moves a `bigint` into the byte buffer.
 * They are not proved, so they have to be limbsmith's own, for the layout in the header.
 */
export class TrustedHelpers {
  private readonly own: ts.SourceFile;
  private readonly checked = new Set<string>();

  constructor(
    private readonly text: ModuleText,
    layout: Layout,
  ) {
    const source = TEMPLATES.map((template) => render(template, helperData(layout))).join("\n");
    this.own = ts.createSourceFile("helpers.ts", source, ts.ScriptTarget.Latest, true);
  }

  /** Checks a helper, and all the helpers that it uses. */
  check(name: string): void {
    if (this.checked.has(name)) return;
    const [expected, found] = [resolve(name, this.own), this.text.declarationOf(name)];
    if (!expected || !found || shapeOf(expected) !== shapeOf(found)) {
      const message = `${name} is not the helper that limbsmith writes for this header`;
      throw new Violation("shape", message, found && lineOf(found));
    }
    for (const use of usesIn(expected)) {
      const declaration = resolve(use.text, use);
      if (ts.findAncestor(use, ts.isThrowStatement) || use.text === name) continue;
      if (declaration && declaration === resolve(use.text, this.own)) this.check(use.text);
      // The module's own constants are in capitals, and have a check of their own.
      const isBuiltIn = !declaration && /[a-z]/.test(use.text);
      if (isBuiltIn && this.text.declarationOf(use.text)) {
        throw new Violation("shape", `${use.text} hides a built-in`, this.text.lineOf(use.text));
      }
    }
    this.checked.add(name);
  }
}
