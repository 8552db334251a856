import { ts } from "ts-morph";
import { render, type TemplateData } from "../../text/templates.js";

type Texts = Record<string, string>;

/** The top-level statements of a text, by the name that each declares. */
export function declarationsIn(text: string): Map<string, ts.Statement> {
  const { statements } = ts.createSourceFile("declarations.ts", text, ts.ScriptTarget.Latest, true);
  return new Map(
    statements.map((statement) => {
      const declaration = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
      return [(declaration as ts.NamedDeclaration).name?.getText() ?? "", statement];
    }),
  );
}

/**
 * The declarations of the templates for limbs, by name, so that both targets have one text for what they share.
 * `shared` is a whole declaration, `head` a function's JSDoc and signature, and `signature` that without the JSDoc.
 */
export function borrowDeclarations(data: TemplateData): { shared: Texts; head: Texts; signature: Texts } {
  const text = render("bigint/lenders", { ...data, wasm: undefined });
  const [shared, head, signature]: [Texts, Texts, Texts] = [{}, {}, {}];
  for (const [name, statement] of declarationsIn(text)) {
    const start = statement.getStart(undefined, true);
    shared[name] = text.slice(start, statement.end);
    if (!ts.isFunctionDeclaration(statement) || !statement.body) continue;
    head[name] = text.slice(start, statement.body.pos);
    signature[name] = text.slice(statement.getStart(), statement.body.pos);
  }
  return { shared, head, signature };
}
