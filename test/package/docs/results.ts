// Turns the comments that state a result, as in `f(x); // 42n`, into calls of result-checks.ts.
import { ts } from "ts-morph";

const SCALAR = /^(?:-?(?:0x[\da-f_]+|\d[\d_]*)n\b|(?:true|false|null|undefined)\b|"[^"]*"|'[^']*')/i;
/** A number needs punctuation after it, since prose starts with numbers too. */
const NUMBER = /^-?(?:0x[\da-f_]+|\d[\d_]*(?:\.\d+)?)(?=$|[,:;](?: |$))/i;
const THROWS = /^throws\b(?: an?\b)? ?(\w*Error\b)?(?:: (.*))?/;

function bracketed(comment: string): string | undefined {
  if (!/^[[{]/.test(comment)) return undefined;
  let depth = 0;
  for (const { 0: bracket, index } of comment.matchAll(/[[\]{}]/g)) {
    depth += "[{".includes(bracket) ? 1 : -1;
    if (depth === 0) return comment.slice(0, index + 1);
  }
  return undefined;
}

const literalOf = (comment: string) => (SCALAR.exec(comment) ?? NUMBER.exec(comment))?.[0] ?? bracketed(comment);
const statesResult = (comment: string) => literalOf(comment) !== undefined || THROWS.test(comment);

function printedBy(node: ts.Node): string | undefined {
  if (!ts.isExpressionStatement(node) || !ts.isCallExpression(node.expression)) return undefined;
  const { expression, arguments: args } = node.expression;
  return expression.getText() === "console.log" ? args.map((argument) => argument.getText()).join(", ") : undefined;
}

/** The statement with its check, or nothing if it has no value. */
function checked(node: ts.Node, comment: string, line: number): string | undefined {
  const [text, literal, printed, throws] = [node.getText(), literalOf(comment), printedBy(node), THROWS.exec(comment)];
  if (throws) {
    const expected = JSON.stringify([throws[1] ?? "", throws[2] ?? ""]);
    return `try { ${text}; throw stated.NOTHING; } catch (error) { stated.threw(${line}, error, ${expected}); }`;
  }
  if (printed !== undefined) {
    return `stated.prints(${line}, [${printed}], ${JSON.stringify(comment)}, [${literal ?? ""}]);`;
  }
  if (ts.isExpressionStatement(node)) return `stated.gives(${line}, (${node.expression.getText()}), ${literal});`;
  const name = ts.isVariableStatement(node) ? node.declarationList.declarations.at(-1)?.name : undefined;
  if (name === undefined || ts.isObjectBindingPattern(name)) return undefined;
  return `${text}; stated.gives(${line}, ${name.getText()}, ${literal});`;
}

export interface Instrumented {
  /** It has the lines of the source, and calls a global `stated`. */
  readonly code: string;
  /** The lines whose checks must run. */
  readonly lines: number[];
}

/** In a file that other code calls, a comment inside a function describes no single run, so `inFunctions` is false. */
export function instrument(source: string, { inFunctions }: { inFunctions: boolean }): Instrumented {
  const file = ts.createSourceFile("block.ts", source, ts.ScriptTarget.Latest, true);
  const lineOf = (position: number) => file.getLineAndCharacterOfPosition(position).line + 1;
  const edits: { node: ts.Node; text: string; line: number }[] = [];
  const seen = new Set<number>();

  // A statement is visited before its last token, so it has the first claim on the comment that follows both.
  function visit(node: ts.Node): void {
    if (!inFunctions && ts.isFunctionLike(node)) return;
    const trailing = ts.getTrailingCommentRanges(source, node.end)?.[0];
    const range = trailing ?? ts.getLeadingCommentRanges(source, node.end)?.[0];
    const isStatement = ts.isExpressionStatement(node) || ts.isVariableStatement(node);
    const isClose = range !== undefined && lineOf(range.pos) <= lineOf(node.end) + 1;
    if (isClose && !seen.has(range.pos) && (isStatement || (trailing && node.getChildCount() === 0))) {
      seen.add(range.pos);
      const [comment, line] = [source.slice(range.pos + 2, range.end).trim(), lineOf(range.pos)];
      if (statesResult(comment) || (trailing && printedBy(node) !== undefined)) {
        const text = isStatement ? checked(node, comment, line) : undefined;
        if (text === undefined)
          throw new Error(`Line ${line} states a result, but not after a statement with a value.`);
        edits.push({ node, text, line });
        return;
      }
    }
    for (const child of node.getChildren()) visit(child);
  }

  visit(file);
  const code = edits.reduceRight(
    (code, { node, text }) => code.slice(0, node.getStart()) + text + code.slice(node.end),
    source,
  );
  return { code, lines: edits.map(({ line }) => line) };
}
