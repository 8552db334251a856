/**
 * No engine shows the variables of a closure. So each function, as it is made, is handed to the recorder `$$recorder` together
 * with its number and a second function, made in the same scope, that reads and writes those variables.
 */
import { ts } from "ts-morph";
import type { Edits } from "./edits.js";
import { freeNames, isErased, isReference, isUnshadowed } from "./free-names.js";

const { SyntaxKind } = ts;

/** The nodes that the sandbox speaks of, by number, and for a function or class the names that it closes over. */
export class Sites {
  readonly nodes: ts.Node[] = [];
  readonly names: string[][] = [];

  add(node: ts.Node, names: string[] = []): number {
    this.names.push(names);
    return this.nodes.push(node) - 1;
  }
}

const COMPARISONS: ReadonlyMap<ts.SyntaxKind, string> = new Map([
  [SyntaxKind.LessThanToken, "lt"],
  [SyntaxKind.LessThanEqualsToken, "le"],
  [SyntaxKind.GreaterThanToken, "gt"],
  [SyntaxKind.GreaterThanEqualsToken, "ge"],
]);

const ENDS_IN_SEMICOLON: ReadonlySet<ts.SyntaxKind> = new Set([
  SyntaxKind.VariableStatement,
  SyntaxKind.ExpressionStatement,
  SyntaxKind.ReturnStatement,
  SyntaxKind.ThrowStatement,
  SyntaxKind.ExportAssignment,
  SyntaxKind.PropertyDeclaration,
]);

/** The name that JavaScript gives a function from where it stands, which a call round it would take away. */
function inferredName({ parent, name }: ts.FunctionExpression | ts.ArrowFunction): string {
  const isAssigned = ts.isBinaryExpression(parent) && parent.operatorToken.kind === SyntaxKind.EqualsToken;
  const holder = name ?? (isAssigned ? parent.left : (parent as ts.NamedDeclaration).name);
  return holder && !ts.isPropertyAccessExpression(parent) && "text" in holder ? String(holder.text) : "";
}

function isDirective(node: ts.Node): boolean {
  return ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
}

interface InstrumentedFile {
  readonly tree: ts.SourceFile;
  /** The names that it imports. They become getters of `$$imports`, so that they stay live. */
  readonly imported: ReadonlySet<string>;
  readonly isPackage: boolean;
}

class Instrumenter {
  /** What must run before the file's first statement. */
  readonly hoisted: string[] = [];
  private readonly edits: Edits;
  private readonly sites: Sites;

  private readonly file: InstrumentedFile;

  constructor(file: InstrumentedFile, edits: Edits, sites: Sites) {
    this.file = file;
    this.edits = edits;
    this.sites = sites;
  }

  private isImport(name: string, node: ts.Node): boolean {
    return this.file.imported.has(name) && isUnshadowed(name, node);
  }

  private reference(node: ts.Identifier): void {
    const { parent, text } = node;
    if (isReference(node) && this.isImport(text, node)) {
      const value = `(0,$$imports.${text})`;
      this.edits.replace(
        node,
        ts.isShorthandPropertyAssignment(parent) && parent.name === node ? `${text}:${value}` : value,
      );
    } else if (text === "process" && ts.isTypeOfExpression(parent) && this.file.isPackage) {
      this.edits.replace(parent, "$$recorder.typeOf(process)");
    }
  }

  private site(node: ts.Node): { id: number; access: string } {
    const names = [...freeNames(node)];
    const cases = names.map((name, index) => {
      const isOwn = ts.isClassExpression(node) && node.name?.text === name;
      if (!isOwn && this.isImport(name, node)) return `case ${index}:return $$imports.${name};`;
      if (["this", "arguments", "eval"].includes(name)) return `case ${index}:return ${name};`;
      return `case ${index}:return $$token?${name}=$$token:${name};`;
    });
    return { id: this.sites.add(node, names), access: `($$index,$$token)=>{switch($$index){${cases.join("")}}}` };
  }

  /** A method cannot be wrapped, so its text ends in its number, by which the recorder finds it in its object. */
  private methods(members: readonly ts.Node[]): string[] {
    return members.flatMap((member) => {
      if (!(ts.isMethodDeclaration(member) || ts.isAccessor(member)) || !member.body) return [];
      const { id, access } = this.site(member);
      this.edits.close(member.body.end - 1, `;"@${id}";`);
      return `${id}:${access}`;
    });
  }

  private class(node: ts.ClassLikeDeclaration): void {
    const { id, access } = this.site(node);
    const privates = node.members.flatMap((member) => {
      if (!member.name || !ts.isPrivateIdentifier(member.name)) return [];
      const { text } = member.name;
      return `"${text}":$$object=>${text} in $$object&&[${ts.isPropertyDeclaration(member) ? `$$object.${text}` : ""}]`;
    });
    this.edits.close(
      node.members.pos,
      `static{$$recorder.class(${id},this,${access},{${this.methods(node.members)}},{${privates}})}`,
    );
  }

  private declaration(node: ts.FunctionDeclaration): void {
    const { id, access } = this.site(node);
    const text = `$$recorder.function(${id},${node.name?.text ?? "$$default"},${access});`;
    const { statements } = node.parent as { statements?: readonly ts.Statement[] };
    if (ts.isSourceFile(node.parent)) this.hoisted.push(text);
    else if (statements) this.edits.close((statements.find((one) => !isDirective(one)) ?? node).pos, `;${text}`);
  }

  /** QuickJS orders a negative `bigint` and a negative `number` wrongly. */
  private comparison(node: ts.BinaryExpression): void {
    const name = COMPARISONS.get(node.operatorToken.kind);
    const isSafe = (side: ts.Node): boolean =>
      ts.isLiteralExpression(side) || (ts.isPropertyAccessExpression(side) && side.name.text === "length");
    if (!name || isSafe(node.left) || isSafe(node.right)) return;
    this.edits.wrap(node, ` $$recorder.${name}(`, ")");
    this.edits.replace(node.operatorToken, ",");
  }

  visit(node: ts.Node): void {
    const { edits } = this;
    // A wrapped function could otherwise run on into the next line.
    if (ENDS_IN_SEMICOLON.has(node.kind) && this.file.tree.text[node.end - 1] !== ";") edits.close(node.end, ";");
    if (ts.isFunctionExpression(node) || ts.isArrowFunction(node)) {
      const { id, access } = this.site(node);
      if (ts.isNewExpression(node.parent)) edits.wrap(node, "(", ")");
      edits.wrap(node, ` $$recorder.function(${id},`, `,${access},${JSON.stringify(inferredName(node))})`);
    } else if (ts.isObjectLiteralExpression(node)) {
      const methods = this.methods(node.properties);
      if (methods.length > 0) edits.wrap(node, " $$recorder.methods(", `,{${methods}})`);
    } else if (ts.isFunctionDeclaration(node)) this.declaration(node);
    else if (ts.isIdentifier(node)) this.reference(node);
    else if (ts.isClassLike(node)) this.class(node);
    else if (ts.isBinaryExpression(node)) this.comparison(node);
    else if (node.kind === SyntaxKind.ImportKeyword) edits.replace(node, "$$context.import");
    else if (ts.isMetaProperty(node) && node.keywordToken === SyntaxKind.ImportKeyword)
      edits.replace(node, "$$context.meta");
  }
}

/** Edits the statements of a file, and gives the code that must come before them. */
export function instrument(file: InstrumentedFile, edits: Edits, sites: Sites): string {
  const instrumenter = new Instrumenter(file, edits, sites);
  const pending: ts.Node[] = file.tree.statements.filter(
    (one) => !ts.isImportDeclaration(one) && !ts.isExportDeclaration(one),
  );
  for (const statement of pending) edits.open(statement.getStart(), `;$$recorder.at=${sites.add(statement)};`);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isErased(node)) continue;
    instrumenter.visit(node);
    node.forEachChild((child) => void pending.push(child));
  }
  return instrumenter.hoisted.join("");
}
