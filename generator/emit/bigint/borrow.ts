import { ts } from "ts-morph";
import { render, type TemplateData } from "../../text/templates.js";

type Texts = Record<string, string>;

/**
 * The declarations of the templates for limbs, by name, so that both targets have one text for what they share.
 * `shared` is a whole declaration, `head` a function's JSDoc and signature, and `signature` that without the JSDoc.
 */
export function borrowDeclarations(data: TemplateData): { shared: Texts; head: Texts; signature: Texts } {
  const text = render("bigint/lenders", data);
  const file = ts.createSourceFile("lenders.ts", text, ts.ScriptTarget.Latest, true);
  const [shared, head, signature]: [Texts, Texts, Texts] = [{}, {}, {}];
  for (const statement of file.statements) {
    const declaration = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
    const name = (declaration as ts.NamedDeclaration).name?.getText() ?? "";
    const start = statement.getStart(file, true);
    shared[name] = text.slice(start, statement.end);
    if (!ts.isFunctionDeclaration(statement) || !statement.body) continue;
    head[name] = text.slice(start, statement.body.pos);
    signature[name] = text.slice(statement.getStart(), statement.body.pos);
  }
  return { shared, head, signature };
}
