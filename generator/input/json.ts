import { type Node, type ParseError, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import { MAX_NESTING } from "./limits.js";
import { TextError } from "./text/text-error.js";

const SYNTAX = { allowTrailingComma: true };

/** The parser recurses, so this throws before the stack runs out. */
function checkNesting(text: string): void {
  let depth = 0;
  const enter = (offset: number): void => {
    if (++depth > MAX_NESTING)
      throw new TextError(offset, `The JSON nests deeper than the limit of ${MAX_NESTING} levels.`);
  };
  const leave = (): void => void depth--;
  visit(text, { onObjectBegin: enter, onArrayBegin: enter, onObjectEnd: leave, onArrayEnd: leave }, SYNTAX);
}

/** Parses JSON with comments and trailing commas into a tree that keeps positions. Errors never quote the text. */
export function parseJson(text: string): Node {
  checkNesting(text);
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, SYNTAX);
  const [first] = errors;
  if (first === undefined && root !== undefined) return root;
  const cause = first === undefined ? "ValueExpected" : printParseErrorCode(first.error);
  throw new TextError(
    first?.offset ?? 0,
    `The JSON has a syntax error: ${cause.replace(/\B[A-Z]/g, " $&").toLowerCase()}.`,
    cause === "InvalidSymbol"
      ? 'Names, hex numbers and expressions need straight double quotes: "0xfffffffb".'
      : undefined,
  );
}

/** The properties of an object node, in order and with any repeats; none for other nodes. */
export function propertiesOf(node: Node): { name: string; key: Node; value: Node }[] {
  if (node.type !== "object") return [];
  return (node.children ?? []).flatMap(({ children: [key, value] = [] }) =>
    key && value ? [{ name: key.value as string, key, value }] : [],
  );
}

/** The text of a node as it was written. For a number, this is exact where its value is rounded. */
export function sourceOf(node: Node, text: string): string {
  return text.slice(node.offset, node.offset + node.length);
}
