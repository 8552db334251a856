import { ts } from "ts-morph";
import { OptionError } from "../common/errors.js";
import { COMMON_JS_NAMES } from "../spec/common-js.js";
import { LINE_WIDTH, wrapWords } from "../text/format.js";

function declaredNames(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.map(({ name }) => name.getText());
  return ts.isFunctionDeclaration(statement) && statement.name ? [statement.name.text] : [];
}

/**
 * An ES module of declarations as CommonJS. The declarations stay as they are, where TypeScript would read each
 * constant through `exports`, and one list of names is a form that both `verify` and Node's `import` understand.
 */
export function toCommonJs(code: string): string {
  const file = ts.createSourceFile("module.js", code, ts.ScriptTarget.ES2020, true);
  const exported: string[] = [];
  let body = "";
  for (const statement of file.statements) {
    if (ts.isExportDeclaration(statement)) {
      const list = statement.exportClause as ts.NamedExports;
      for (const { name, propertyName = name } of list.elements) exported.push(`${name.text}: ${propertyName.text}`);
      continue;
    }
    const names = declaredNames(statement);
    const taken = names.find((name) => COMMON_JS_NAMES.includes(name));
    if (taken !== undefined) {
      throw new OptionError("formulas", `CommonJS has its own \`${taken}\`.`, "Rename it, or write an ES module.");
    }
    const plain = statement.getText().replace(/^export\s+/, "");
    if (plain !== statement.getText()) exported.push(...names);
    body += code.slice(statement.pos, statement.getStart()) + plain;
  }
  body += code.slice(file.statements.end);
  const lines = wrapWords(
    exported.map((name) => `${name},`),
    LINE_WIDTH - 2,
  );
  return `"use strict";\n\n${body.trim()}\n\nmodule.exports = {\n${lines.map((line) => `  ${line}\n`).join("")}};\n`;
}
