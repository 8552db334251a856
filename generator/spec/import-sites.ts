import { createRequire } from "node:module";
import type { ts } from "ts-morph";
import type { ImportKind } from "./formula-sources.js";

export interface ImportSite {
  readonly specifier: ts.StringLiteralLike;
  readonly kind: ImportKind;
  /** `import type` and `export type`, which no tool runs. */
  readonly isType: boolean;
}

/** TypeScript is slow to load, so a request without formulas does not wait for it. */
export function typeScript(): typeof ts {
  return (createRequire(import.meta.url)("ts-morph") as { ts: typeof ts }).ts;
}

/** Every import, re-export and `require` whose specifier is written out, in the order of the text. */
export function importSites(file: ts.SourceFile): ImportSite[] {
  const compiler = typeScript();
  const { SyntaxKind } = compiler;
  const sites: ImportSite[] = [];
  const add = (specifier: ts.Node | undefined, kind: ImportKind, isType = false): void => {
    if (specifier && compiler.isStringLiteralLike(specifier)) sites.push({ specifier, kind, isType });
  };
  const pending: ts.Node[] = [file];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (compiler.isImportDeclaration(node))
      add(node.moduleSpecifier, "import", node.importClause?.phaseModifier === SyntaxKind.TypeKeyword);
    else if (compiler.isExportDeclaration(node)) add(node.moduleSpecifier, "import", node.isTypeOnly);
    else if (compiler.isExternalModuleReference(node)) add(node.expression, "require");
    else if (compiler.isCallExpression(node)) {
      const callee = node.expression;
      if (callee.kind === SyntaxKind.ImportKeyword) add(node.arguments[0], "import");
      if (compiler.isIdentifier(callee) && callee.text === "require") add(node.arguments[0], "require");
    }
    node.forEachChild((child) => void pending.push(child));
  }
  return sites.sort((a, b) => a.specifier.pos - b.specifier.pos);
}
