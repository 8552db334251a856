import { Project, ts } from "ts-morph";
import { hasModifier } from "../common/modifiers.js";
import { arraysOf, type GlobalArray, type Program, type Routine } from "../ir/program.js";
import { ALIAS, exportNameOf } from "../layout/formula-spelling.js";
import { Violation } from "../proof/violation.js";
import { commonJsAsModule } from "./common-js.js";
import { liftFunction } from "./lift.js";
import { bare, isConst, lineOf, notUnderstood, numberValue } from "./syntax.js";

/** Globals whose meaning the proof depends on. */
export const RESERVED: readonly string[] = ["Math", "Number", "eval"];

function parse(source: string): ts.SourceFile {
  const project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    compilerOptions: { noLib: true },
  });
  const file = project.createSourceFile("module.ts", source);
  const [error] = project.getProgram().getSyntacticDiagnostics(file);
  if (error) {
    const message = ts.flattenDiagnosticMessageText(error.compilerObject.messageText, " ");
    throw new Violation("syntax", `the file does not parse: ${message}`, error.getLineNumber());
  }
  return file.compilerNode;
}

function isAmbient(statement: ts.FunctionDeclaration | ts.VariableStatement): boolean {
  return hasModifier(statement, ts.SyntaxKind.DeclareKeyword);
}

/** The entries of `export { a as b }`. Only a formula is exported so. */
function aliasesIn(statement: ts.ExportDeclaration): readonly ts.ExportSpecifier[] {
  const { exportClause: list, moduleSpecifier } = statement;
  return list &&
    ts.isNamedExports(list) &&
    !moduleSpecifier &&
    ![statement, ...list.elements].some((one) => one.isTypeOnly)
    ? list.elements
    : notUnderstood(statement, "a module holds declarations only");
}

/** The top-level declarations of a module, which is parsed and never run. */
export class ModuleText {
  readonly file: ts.SourceFile;
  readonly functions: Map<string, ts.FunctionDeclaration> = new Map();
  readonly variables: Map<string, { declaration: ts.VariableDeclaration; constant: boolean }> = new Map();
  readonly exported: Set<string> = new Set();
  /** The routines that were lifted so far, and the arrays that they use. */
  readonly routines: Map<string, Routine> = new Map();
  readonly arrays: Map<string, GlobalArray> = new Map();
  private readonly names = new Set<string>();
  private defaultExport: ts.ModuleExportName | undefined;

  constructor(source: string) {
    const file = parse(source);
    const converted = commonJsAsModule(file);
    this.file = converted === undefined ? file : parse(converted);
    for (const statement of this.file.statements) this.index(statement);
    for (const name of this.exported) if (this.isWrapper(name)) this.names.delete(name);
    for (const name of RESERVED) this.names.add(name);
    const { defaultExport } = this;
    if (defaultExport && !(this.exported.has(defaultExport.text) && this.isFormula(exportNameOf(defaultExport.text))))
      notUnderstood(defaultExport.parent, "the default export is no formula");
  }

  declarationOf(name: string): ts.FunctionDeclaration | ts.VariableDeclaration | undefined {
    return this.functions.get(name) ?? this.variables.get(name)?.declaration;
  }

  /** The name of the declaration that the module exports under a name. Only a formula's may differ from that. */
  exportedAs(name: string): string | undefined {
    return [...(this.isFormula(name) ? [name + ALIAS] : []), name].find((declared) => this.exported.has(declared));
  }

  /** Whether a local of this name would hide one that proved code can use. Nothing uses the wrappers of formulas. */
  wouldHide(name: string): boolean {
    return this.names.has(name);
  }

  private isFormula(name: string): boolean {
    return [name, name.replace(/(?:Into|Each)$/, "")].some((stem) => this.variables.has(`${stem}$formula`));
  }

  private isWrapper(name: string): boolean {
    return this.isFormula(name) && this.functions.has(name) && this.exportedAs(name) === name;
  }

  lineOf(name: string): number | undefined {
    const declaration = this.declarationOf(name);
    return declaration && lineOf(declaration);
  }

  initializerOf(name: string): ts.Expression | undefined {
    const variable = this.variables.get(name);
    if (!variable) return undefined;
    const { declaration, constant } = variable;
    return constant && declaration.initializer
      ? bare(declaration.initializer)
      : notUnderstood(declaration, "this is not constant");
  }

  /** A program with a function and everything that it calls. */
  lift(root: string): Program {
    const reached = new Set([root]);
    for (const name of reached) {
      const declaration = this.functions.get(name);
      if (!declaration) throw new Violation("syntax", `${name} is not a function declaration`, this.lineOf(name));
      const routine = this.routines.get(name) ?? liftFunction(name, declaration, this.names);
      this.routines.set(name, routine);
      for (const instruction of routine.body) {
        if (instruction.op === "call") reached.add(instruction.routine);
        for (const array of arraysOf(instruction)) {
          if (!this.arrays.has(array) && !routine.parameters.some((p) => p.name === array)) this.readArray(array);
        }
      }
    }
    return this;
  }

  /** An array of zeros is scratch, and nothing is assumed of its contents. Any other is a table of constants. */
  private readArray(name: string): void {
    const literal = this.initializerOf(name);
    if (!literal) return;
    if (!ts.isArrayLiteralExpression(literal)) notUnderstood(literal, `${name} is not an array literal`);
    const values = literal.elements.map((element) => numberValue(element) ?? notUnderstood(element));
    const isTable = name.endsWith("_DIGITS") || values.some((value) => value !== 0);
    this.arrays.set(name, { length: values.length, values: isTable ? values : undefined });
  }

  private index(statement: ts.Statement): void {
    if (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement) || ts.isEmptyStatement(statement))
      return;
    if (ts.isExportDeclaration(statement)) {
      for (const { name, propertyName: local = name } of aliasesIn(statement)) {
        if (local.text === name.text + ALIAS) this.exported.add(local.text);
        else if (name.text === "default") this.defaultExport = local;
        else notUnderstood(statement, "a module holds declarations only");
      }
      return;
    }
    if (
      ts.isFunctionDeclaration(statement) &&
      statement.name &&
      !hasModifier(statement, ts.SyntaxKind.DefaultKeyword)
    ) {
      const name = statement.name.text;
      if (!statement.body || isAmbient(statement)) notUnderstood(statement, "this does not exist at run time");
      this.declare(name, statement);
      this.functions.set(name, statement);
    } else if (ts.isVariableStatement(statement)) {
      for (const declaration of statement.declarationList.declarations) {
        const name = ts.isIdentifier(declaration.name) ? declaration.name.text : notUnderstood(declaration);
        if (isAmbient(statement) && declaration.initializer)
          notUnderstood(statement, "this does not exist at run time");
        this.declare(name, statement);
        this.variables.set(name, { declaration, constant: isConst(statement) });
      }
    } else {
      notUnderstood(statement, "a module holds declarations only");
    }
  }

  private declare(name: string, statement: ts.FunctionDeclaration | ts.VariableStatement): void {
    if (this.names.has(name) || RESERVED.includes(name)) {
      throw new Violation("syntax", `${name} is declared a second time`, lineOf(statement));
    }
    this.names.add(name);
    if (hasModifier(statement, ts.SyntaxKind.ExportKeyword)) this.exported.add(name);
  }
}
