import { ts } from "ts-morph";
import { hasModifier } from "../../common/modifiers.js";
import { didYouMean } from "../../common/suggest.js";
import { type FormulaFile, type FormulaSources, findImport, HELPER_MODULE } from "../../spec/formula-sources.js";
import { globalScope } from "./library/globals.js";
import { HELPERS } from "./library/helpers.js";
import { jsonValue } from "./library/json.js";
import type { Machine } from "./machine.js";
import { refuse } from "./refusal.js";
import { evaluate } from "./syntax/expressions.js";
import { checkInterpretable, parse } from "./syntax/parse.js";
import { boundNames, type Scope } from "./syntax/scope.js";
import { execute, hoist } from "./syntax/statements.js";
import { TOP_LEVEL } from "./values/heap.js";
import { nameConstant } from "./values/residues.js";
import { type Cell, unknown } from "./values/value.js";

export type Exports = Map<string, { readonly cell: Cell; readonly site: ts.Node }>;

const { SyntaxKind } = ts;

function isTypeOnly(statement: ts.ImportDeclaration | ts.ExportDeclaration): boolean {
  const isImport = ts.isImportDeclaration(statement);
  if (isImport ? statement.importClause?.phaseModifier === SyntaxKind.TypeKeyword : statement.isTypeOnly) return true;
  const names = isImport
    ? !statement.importClause?.name && statement.importClause?.namedBindings
    : statement.exportClause;
  return Boolean(names && "elements" in names && names.elements.every((element) => element.isTypeOnly));
}

/** The file that a specifier means. */
export function fileAt(sources: FormulaSources, specifier: ts.Expression): FormulaFile {
  const text = ts.isStringLiteral(specifier) ? specifier.text : "";
  const found = findImport(sources, specifier.getSourceFile().fileName, text);
  return "path" in found ? found : refuse(specifier, found.problem, found.hint);
}

/** Interprets the top level of each file, once. It refuses what only the sandbox can run. */
export class Modules {
  private readonly sources: FormulaSources;
  private readonly machine: Machine;
  private readonly globals: Scope;
  readonly loaded = new Map<string, Exports | "loading">();

  constructor(sources: FormulaSources, machine: Machine) {
    this.sources = sources;
    this.machine = machine;
    this.globals = globalScope(machine);
  }

  load(file: FormulaFile): Exports {
    const { machine } = this;
    const known = this.loaded.get(file.path);
    if (known === "loading")
      return machine.refuse(
        "these files import each other.",
        "Move what they share to a third file, or write `import type`.",
      );
    if (known) return known;
    this.loaded.set(file.path, "loading");
    const exports: Exports = file.path.endsWith(".json")
      ? new Map([["default", { cell: machine.cell(jsonValue(machine, file)), site: machine.now.site }]])
      : this.run(parse(file));
    this.loaded.set(file.path, exports);
    return exports;
  }

  private exportsAt(specifier: ts.Expression): Exports {
    if (ts.isStringLiteral(specifier) && specifier.text === HELPER_MODULE) {
      return new Map(HELPERS.map((helper) => [helper.name, { cell: this.machine.cell(helper), site: specifier }]));
    }
    return this.machine.nested(specifier, () => this.load(fileAt(this.sources, specifier)));
  }

  /** A name that is no value may be a type, so it is refused only when it is used. */
  private imported(exports: Exports, name: string): Cell {
    const hint = (): string =>
      didYouMean(name, [...exports.keys()]) ?? "Export it there. A JSON file has only a default export.";
    this.machine.spend(exports.has(name) ? 1 : exports.size);
    return (
      exports.get(name)?.cell ?? this.machine.cell(unknown(`the imported file exports no value \`${name}\`.`, hint()))
    );
  }

  private namespace(exports: Exports): Cell {
    const cells = new Map([...exports].map(([name, { cell }]) => [name, cell]));
    this.machine.spend(cells.size);
    return this.machine.cell({ kind: "object", cells, born: 0, twins: new Set(), frozen: TOP_LEVEL });
  }

  private link(scope: Scope, { importClause, moduleSpecifier }: ts.ImportDeclaration): void {
    const exports = this.exportsAt(moduleSpecifier);
    const { name, namedBindings } = importClause ?? {};
    const bind = (local: ts.Identifier, cell: Cell): void =>
      this.machine.nested(local, () => scope.bind(local.text, { cell, isConstant: true }));
    if (name) bind(name, this.imported(exports, "default"));
    if (namedBindings && ts.isNamespaceImport(namedBindings)) bind(namedBindings.name, this.namespace(exports));
    for (const element of namedBindings && ts.isNamedImports(namedBindings) ? namedBindings.elements : []) {
      if (!element.isTypeOnly) bind(element.name, this.imported(exports, (element.propertyName ?? element.name).text));
    }
  }

  private addExports(
    scope: Scope,
    { exportClause, moduleSpecifier }: ts.ExportDeclaration,
    exports: Exports,
    starred: Exports,
  ): void {
    const from = moduleSpecifier && this.exportsAt(moduleSpecifier);
    if (from && !exportClause) {
      this.machine.spend(from.size);
      for (const [name, entry] of from) {
        if ((starred.get(name) ?? entry).cell !== entry.cell)
          refuse(moduleSpecifier, `\`${name}\` is exported twice.`, "Export it by name.");
        if (name !== "default") starred.set(name, entry);
      }
    } else if (from && exportClause && ts.isNamespaceExport(exportClause)) {
      add(exports, exportClause.name.text, this.namespace(from), exportClause);
    }
    for (const element of exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : []) {
      const { text } = element.propertyName ?? element.name;
      const cell = (from ? from.get(text) : scope.bindings.get(text))?.cell;
      if (cell && !element.isTypeOnly) add(exports, element.name.text, cell, element);
    }
  }

  private run(tree: ts.SourceFile): Exports {
    if (!/\.m?ts$/.test(tree.fileName)) refuse(tree, "this file is not TypeScript.", "Rename it.");
    checkInterpretable(tree);
    const { statements } = tree;
    const scope = this.globals.inner();
    const [exports, starred]: [Exports, Exports] = [new Map(), new Map()];
    hoist(scope, statements);
    for (const statement of statements) {
      if (ts.isImportDeclaration(statement) && !isTypeOnly(statement)) this.link(scope, statement);
      if (ts.isExportDeclaration(statement) && statement.moduleSpecifier && !isTypeOnly(statement))
        this.exportsAt(statement.moduleSpecifier);
    }
    for (const statement of statements) {
      if (ts.isExportDeclaration(statement)) {
        if (!isTypeOnly(statement)) this.addExports(scope, statement, exports, starred);
      } else if (ts.isExportAssignment(statement)) {
        add(exports, "default", this.machine.cell(evaluate(scope, statement.expression)), statement);
      } else if (!ts.isImportDeclaration(statement)) {
        execute(scope, statement, { labels: new Map() });
        if (hasModifier(statement, SyntaxKind.ExportKeyword)) exportDeclared(scope, statement, exports);
      }
    }
    for (const [name, { cell }] of scope.bindings)
      if (typeof cell.value === "bigint") nameConstant(this.machine, cell.value, name);
    return new Map([...starred, ...exports]);
  }
}

function add(exports: Exports, name: string, cell: Cell, site: ts.Node): void {
  if (exports.has(name)) refuse(site, `\`${name}\` is exported twice.`, "Export it once.");
  exports.set(name, { cell, site });
}

function exportDeclared(scope: Scope, statement: ts.Statement, exports: Exports): void {
  if (ts.isFunctionDeclaration(statement) && statement.body) {
    const cell = statement.name
      ? scope.find(statement.name.text).cell
      : scope.machine.cell({ kind: "closure", syntax: statement, scope });
    add(
      exports,
      hasModifier(statement, SyntaxKind.DefaultKeyword) ? "default" : (statement.name?.text ?? "default"),
      cell,
      statement,
    );
  }
  for (const declaration of ts.isVariableStatement(statement) ? statement.declarationList.declarations : []) {
    for (const name of boundNames(declaration.name)) add(exports, name, scope.find(name).cell, declaration);
  }
}
