import { ts } from "ts-morph";
import { InputError } from "../../../common/errors.js";
import { type FormulaFile, shownPath } from "../../../spec/formula-sources.js";
import { LIMITS } from "../limits.js";
import { placeIn, refuse, showAs } from "../refusal.js";

const { SyntaxKind } = ts;
const USE_FUNCTIONS = "Use plain functions, objects and constants.";

/** These change what the names or the calls round them mean, even from code that never runs. */
const NEVER_ALLOWED: ReadonlyMap<ts.SyntaxKind, readonly [string, string]> = new Map([
  [SyntaxKind.ClassDeclaration, ["a class", USE_FUNCTIONS]],
  [SyntaxKind.EnumDeclaration, ["an enum", "Use constants, or an object `as const`."]],
  [SyntaxKind.ModuleDeclaration, ["a namespace", USE_FUNCTIONS]],
  [SyntaxKind.ImportEqualsDeclaration, ["`import … =`", 'Write import { name } from "./file.js".']],
  [SyntaxKind.DeclareKeyword, ["`declare`", "Give the constant a value, or import it."]],
  [SyntaxKind.AsyncKeyword, ["`async`", "Write a plain function."]],
  [SyntaxKind.Decorator, ["a decorator", USE_FUNCTIONS]],
]);

function isBinaryChain(node: ts.Node): boolean {
  return ts.isBinaryExpression(node) && ts.isBinaryExpression(node.parent) && node.parent.left === node;
}

function checkNode(node: ts.Node): void {
  const [what, hint] = NEVER_ALLOWED.get(node.kind) ?? [];
  if (what && hint) refuse(node, `${what} is not part of the formula language.`, hint);
  if (ts.isVariableDeclarationList(node)) {
    const kind = node.flags & ts.NodeFlags.BlockScoped;
    if (kind !== ts.NodeFlags.Let && kind !== ts.NodeFlags.Const) {
      refuse(node, "only `const` and `let` declare variables in a formula.", "Write `const` or `let`.");
    }
  }
  if (ts.isFunctionLike(node) && "asteriskToken" in node && node.asteriskToken) {
    refuse(node, "a generator is not part of the formula language.", "Write a plain function that returns an array.");
  }
}

function checkCast(node: ts.Node): void {
  // `a + b as number * c` is (a + b) * c to a compiler, and a + b * c to a tool that only blanks out types.
  const isCast = ts.isAsExpression(node) || ts.isSatisfiesExpression(node);
  if (
    isCast &&
    ts.isBinaryExpression(node.expression) &&
    ts.isBinaryExpression(node.parent) &&
    node.parent.left === node
  ) {
    refuse(node, "tools differ on what this cast applies to.", "Put it in parentheses.");
  }
}

/**
 * Refuses a file whose top level is not for the interpreter. Without recursion, since it is what makes recursion over
 * the tree safe. A chain such as a + b + c is one level.
 */
export function checkInterpretable(file: ts.SourceFile): void {
  const pending: (readonly [ts.Node, number])[] = [[file, 0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, depth] = next;
    if (depth > LIMITS.nesting) {
      refuse(node, `this is nested more than ${LIMITS.nesting} levels deep.`, "Split it into steps, or use a loop.");
    }
    checkNode(node);
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    for (const child of children.reverse()) pending.push([child, isBinaryChain(child) ? depth : depth + 1]);
  }
}

function checkCasts(file: ts.SourceFile): void {
  const pending: ts.Node[] = [file];
  for (let node = pending.pop(); node; node = pending.pop()) {
    checkCast(node);
    node.forEachChild((child) => void pending.push(child));
  }
}

const trees = new WeakMap<FormulaFile, ts.SourceFile>();

/** The syntax tree of a TypeScript or JavaScript file that has no syntax error. */
export function parse(source: FormulaFile): ts.SourceFile {
  const known = trees.get(source);
  if (known) return known;
  const [path, text, isScript] = [shownPath(source), source.text, /\.[cm]?js$/.test(source.path)];
  // The parser takes quadratic time over a binary or octal literal.
  const long = text.search(/\b0[bo][\d_]{32768}/i);
  if (long >= 0)
    throw new InputError(`${placeIn(path, text, long)}: this number is too long.`, "Write it in hexadecimal.");
  let file: ts.SourceFile;
  try {
    file = ts.createSourceFile(source.path, text, ts.ScriptTarget.Latest, true, ts.ScriptKind[isScript ? "JS" : "TS"]);
  } catch (error) {
    const problem = error instanceof RangeError ? "is nested too deeply to be parsed" : "cannot be parsed";
    throw new InputError(
      `${path}:1:1: the file ${problem}.`,
      "Check its brackets, and split long expressions into steps.",
    );
  }
  // The library has no public way to get a file's syntax errors without building a whole program.
  const [error] = (file as unknown as { parseDiagnostics: readonly ts.DiagnosticWithLocation[] }).parseDiagnostics;
  if (error) {
    const message = ts.flattenDiagnosticMessageText(error.messageText, " ");
    throw new InputError(
      `${placeIn(path, text, error.start)}: syntax error: ${message}`,
      `A file of this name is ${isScript ? "JavaScript" : "TypeScript"}.`,
    );
  }
  showAs(file, path);
  if (!isScript) checkCasts(file);
  trees.set(source, file);
  return file;
}

/** An expression without the parentheses and the type syntax round it, which do nothing when it runs. */
export function bare(expression: ts.Expression): ts.Expression {
  let inner = expression;
  while (
    ts.isParenthesizedExpression(inner) ||
    ts.isNonNullExpression(inner) ||
    ts.isAssertionExpression(inner) ||
    ts.isSatisfiesExpression(inner)
  ) {
    inner = inner.expression;
  }
  return inner;
}

const functionHolders = new WeakMap<ts.Node, boolean>();

export function containsFunction(root: ts.Node): boolean {
  let found = functionHolders.get(root);
  if (found !== undefined) return found;
  const pending = [root];
  found = false;
  for (let node = pending.pop(); node && !found; node = pending.pop()) {
    found = ts.isFunctionLike(node);
    node.forEachChild((child) => void pending.push(child));
  }
  functionHolders.set(root, found);
  return found;
}
