import { ts } from "ts-morph";
import { isTypeScript } from "../../../spec/formula-sources.js";
import type { Edits } from "./edits.js";
import { declaredBy, freeNames, isErased } from "./free-names.js";
import type { Link } from "./protocol.js";

const { SyntaxKind } = ts;

/**
 * Whether an import or re-export names nothing that the file uses as a value. Node runs the file that it names all the
 * same, and so does tsc with `verbatimModuleSyntax`. Other tools drop the statement.
 */
export function isDoubtful(statement: ts.ImportDeclaration | ts.ExportDeclaration): boolean {
  const file = statement.getSourceFile();
  if (!isTypeScript(file.fileName)) return false;
  if (ts.isExportDeclaration(statement)) {
    const clause = statement.exportClause;
    return (
      !statement.isTypeOnly && !!clause && ts.isNamedExports(clause) && clause.elements.every((one) => one.isTypeOnly)
    );
  }
  if (!statement.importClause || isType(statement)) return false;
  const exported = file.statements.flatMap((one) =>
    ts.isExportDeclaration(one) &&
    !one.moduleSpecifier &&
    !one.isTypeOnly &&
    one.exportClause &&
    ts.isNamedExports(one.exportClause)
      ? one.exportClause.elements.map((element) => (element.propertyName ?? element.name).text)
      : [],
  );
  return linksOf(statement).every(({ as }) => !freeNames(file).has(as) && !exported.includes(as));
}

function linksOf({ importClause, moduleSpecifier }: ts.ImportDeclaration): Link[] {
  const specifier = (moduleSpecifier as ts.StringLiteral).text;
  const { name, namedBindings } = importClause ?? {};
  const links = name ? [{ as: name.text, specifier, name: "default" }] : [];
  if (!namedBindings) return links;
  if (ts.isNamespaceImport(namedBindings)) return [...links, { as: namedBindings.name.text, specifier, name: "*" }];
  const values = namedBindings.elements.filter(({ isTypeOnly }) => !isTypeOnly);
  return [
    ...links,
    ...values.map((one) => ({ as: one.name.text, specifier, name: (one.propertyName ?? one.name).text })),
  ];
}

function isType(statement: ts.ImportDeclaration): boolean {
  return statement.importClause?.phaseModifier === SyntaxKind.TypeKeyword;
}

export function importsOf({ statements }: ts.SourceFile): Link[] {
  return statements.filter(ts.isImportDeclaration).flatMap((one) => (isType(one) ? [] : linksOf(one)));
}

/** Takes the `import` and `export` syntax out of a file, and keeps what it said. */
export class Linkage {
  readonly requests: { specifier: string; isDoubtful: boolean }[] = [];
  readonly imports: Link[];
  readonly reexports: Link[] = [];
  readonly stars: string[] = [];
  /** For each export of the file's own, code for its name and a function that reads it. */
  readonly getters: string[] = [];
  private readonly declared: ReadonlySet<string>;
  private readonly edits: Edits;

  constructor(file: ts.SourceFile, edits: Edits) {
    const { statements } = file;
    this.edits = edits;
    this.declared = new Set(["$$default", ...statements.flatMap(declaredBy)]);
    this.imports = importsOf(file);
    for (const statement of statements) {
      if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) {
        edits.replace(statement, ";");
        if (!(ts.isImportDeclaration(statement) ? isType(statement) : statement.isTypeOnly)) this.clause(statement);
      } else if (ts.isExportAssignment(statement)) this.assignment(statement);
      else this.declaration(statement);
    }
  }

  /** A name that is neither imported nor declared as a value is a type. */
  private export(as: string, local: string): void {
    const link = this.imports.find((one) => one.as === local);
    if (link) this.reexports.push({ ...link, as });
    else if (this.declared.has(local)) this.getters.push(`[${JSON.stringify(as)},()=>${local}]`);
  }

  private clause(statement: ts.ImportDeclaration | ts.ExportDeclaration): void {
    const specifier = (statement.moduleSpecifier as ts.StringLiteral | undefined)?.text;
    if (specifier !== undefined) this.requests.push({ specifier, isDoubtful: isDoubtful(statement) });
    if (ts.isImportDeclaration(statement)) return;
    const clause = statement.exportClause;
    if (!clause) this.stars.push(specifier ?? "");
    else if (ts.isNamespaceExport(clause))
      this.reexports.push({ as: clause.name.text, specifier: specifier ?? "", name: "*" });
    else {
      for (const { name, propertyName = name } of clause.elements.filter(({ isTypeOnly }) => !isTypeOnly)) {
        if (specifier === undefined) this.export(name.text, propertyName.text);
        else this.reexports.push({ as: name.text, specifier, name: propertyName.text });
      }
    }
  }

  private assignment(statement: ts.ExportAssignment): void {
    const { expression } = statement;
    if (!statement.isExportEquals && ts.isIdentifier(expression) && !this.declared.has(expression.text)) {
      this.edits.replace(statement, ";");
      this.export("default", expression.text);
      return;
    }
    this.edits.replace(
      statement,
      statement.isExportEquals ? "module.exports=" : "const $$default=",
      statement.expression.pos,
    );
    this.export("default", "$$default");
  }

  private declaration(statement: ts.Statement): void {
    const { edits } = this;
    const modifiers = (ts.canHaveModifiers(statement) && ts.getModifiers(statement)) || [];
    const marks = modifiers.filter(
      ({ kind }) => kind === SyntaxKind.ExportKeyword || kind === SyntaxKind.DefaultKeyword,
    );
    for (const mark of marks) edits.replace(mark, "");
    if (ts.isImportEqualsDeclaration(statement)) {
      const { name, moduleReference: from } = statement;
      const value = ts.isExternalModuleReference(from)
        ? `$$context.require(${from.expression.getText()})`
        : from.getText();
      if (statement.isTypeOnly) edits.replace(statement, ";");
      else edits.replace(statement, `const ${name.text}=${value};`);
    }
    if (marks.length === 0 || isErased(statement)) return;
    const names = declaredBy(statement);
    if (marks.length === 1) for (const name of names) this.export(name, name);
    else this.export("default", names[0] ?? "$$default");
    if (names.length > 0) return;
    if (ts.isFunctionDeclaration(statement))
      edits.open((statement.typeParameters ?? statement.parameters).pos - 1, " $$default");
    else if (ts.isClassDeclaration(statement)) edits.wrap(statement, "const $$default=", ";");
  }
}
