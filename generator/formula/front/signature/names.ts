import { ts } from "ts-morph";
import type { FormulaSources } from "../../../spec/formula-sources.js";
import type { Machine } from "../machine.js";
import { fileAt } from "../modules.js";
import { parse } from "../syntax/parse.js";

export type TypeDeclaration = ts.TypeAliasDeclaration | ts.InterfaceDeclaration | ts.TypeParameterDeclaration;

export interface TypeContext {
  readonly machine: Machine;
  readonly sources: FormulaSources;
}

function exportedType(context: TypeContext, specifier: ts.Expression, name: string): TypeDeclaration[] {
  const { machine, sources } = context;
  const file = fileAt(sources, specifier);
  if (file.path.endsWith(".json")) return [];
  return machine.nested(specifier, () => {
    const { statements } = parse(file);
    const exports = statements.filter(ts.isExportDeclaration);
    for (const { exportClause, moduleSpecifier } of exports) {
      const element =
        exportClause && ts.isNamedExports(exportClause) && exportClause.elements.find((one) => one.name.text === name);
      if (!element) continue;
      const { text } = element.propertyName ?? element.name;
      return moduleSpecifier ? exportedType(context, moduleSpecifier, text) : declaredAmong(context, statements, text);
    }
    const own = declaredAmong(context, statements, name).filter(
      (found) => ts.getCombinedModifierFlags(found) & ts.ModifierFlags.Export,
    );
    if (own.length > 0) return own;
    return exports.flatMap(({ exportClause, moduleSpecifier }) =>
      !exportClause && moduleSpecifier ? exportedType(context, moduleSpecifier, name) : [],
    );
  });
}

function declaredAmong(context: TypeContext, statements: readonly ts.Statement[], name: string): TypeDeclaration[] {
  context.machine.spend(statements.length / 8);
  return statements.flatMap((statement): TypeDeclaration[] => {
    if (ts.isTypeAliasDeclaration(statement) || ts.isInterfaceDeclaration(statement))
      return statement.name.text === name ? [statement] : [];
    const names = ts.isImportDeclaration(statement) ? statement.importClause?.namedBindings : undefined;
    const element = names && ts.isNamedImports(names) && names.elements.find((one) => one.name.text === name);
    if (!element || !ts.isImportDeclaration(statement)) return [];
    return exportedType(context, statement.moduleSpecifier, (element.propertyName ?? element.name).text);
  });
}

/** The declarations of the type that a name means where it stands. An interface may have several. */
export function declarationsOf(context: TypeContext, name: ts.Identifier): TypeDeclaration[] {
  for (let node: ts.Node | undefined = name; node; node = node.parent) {
    const { typeParameters } = node as { typeParameters?: readonly ts.TypeParameterDeclaration[] };
    const parameter = typeParameters?.find((one) => one.name.text === name.text);
    if (parameter) return [parameter];
    const found = ts.isSourceFile(node) || ts.isBlock(node) ? declaredAmong(context, node.statements, name.text) : [];
    if (found.length > 0) return found;
  }
  return [];
}
