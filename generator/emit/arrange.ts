import { ts } from "ts-morph";
import { type Declaration, exportKeywordOf } from "./prune.js";

/** No text for people is this long and has no space. */
const BINARY_TEXT = /"[\w+/=]{90}/;

/** A constant that holds a binary, and that nothing needs while the module loads. */
function isBinary({ statement, name = "" }: Declaration, text: string, kept: ReadonlySet<Declaration>): boolean {
  return (
    ts.isVariableStatement(statement) && BINARY_TEXT.test(text) && ![...kept].some((one) => one.mentions.get(name))
  );
}

function isValue(statement: ts.Statement): boolean {
  return !ts.isInterfaceDeclaration(statement) && !ts.isTypeAliasDeclaration(statement);
}

/**
 * The text of a module with only the declarations in `kept`, and its binaries at the end. With `only`, those are its
 * exports; values that they need stay, unexported, and so do the types that they mention.
 */
export function arrangeModule(
  file: ts.SourceFile,
  all: readonly Declaration[],
  kept: ReadonlySet<Declaration>,
  only: readonly string[] | undefined,
): string {
  const { text } = file;
  const binaries: string[] = [];
  let [body, position] = ["", 0];
  for (const declaration of all) {
    const { statement, name = "" } = declaration;
    const start = statement.getStart(file, true);
    const own = text.slice(start, statement.end);
    const isMoved = kept.has(declaration) && isBinary(declaration, own, kept);
    if (isMoved) binaries.push(own);
    const keyword = only && !only.includes(name) && isValue(statement) ? exportKeywordOf(statement) : undefined;
    const cut = kept.has(declaration) && !isMoved ? keyword : statement;
    if (!cut) continue;
    body += text.slice(position, cut === statement ? start : cut.getStart(file));
    position = cut.end + 1;
  }
  return [body + text.slice(position), "// ── Binaries ──", ...binaries, ""]
    .join("\n\n")
    .replace(/\n{3,}/g, "\n\n")
    .replace(/^\/\/ ── .*\n\n(?=\/\/ ── |(?![\s\S]))/gm, "")
    .trim()
    .concat("\n");
}
