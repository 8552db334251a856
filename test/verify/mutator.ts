import { ts } from "ts-morph";
import { KERNELS } from "./subjects.js";

const { SyntaxKind } = ts;
const FLIPPED = { "+": "-", "-": "+", "+=": "-=", "-=": "+=", "<<": ">>", ">>": "<<" };
const PROVED = [...KERNELS.filter((name) => name !== "mulSmall"), "mulSmallUnchecked", "settleInverse"];
const NAMED_CONSTANT = /^(?:MODULUS|MU|M_PRIME|R2?_MOD_M|BITS|BYTES|LIMBS|LIMB_BITS|MAX_BITS|MAX_SMALL)$/;

function eachNode(root, visit) {
  visit(root);
  ts.forEachChild(root, (child) => eachNode(child, visit));
}

/** The proved kernels, and the tiles and tables that they use. */
function provedDeclarations(file, kernels) {
  const declarations = new Map(
    file.statements
      .flatMap((statement) => statement.declarationList?.declarations ?? statement)
      .flatMap((node) => (node.body || node.initializer ? [[node.name.text, node]] : [])),
  );
  const capitalised = (name) => name[0].toUpperCase() + name.slice(1);
  const names = kernels.flatMap((k) => [k, `${k}Kernel`, `montgomery${capitalised(k)}`, `barrett${capitalised(k)}`]);
  const reached = new Set(names.filter((name) => declarations.has(name)));
  for (const name of reached) {
    eachNode(
      declarations.get(name),
      (node) =>
        ts.isIdentifier(node) && node.text !== "checkElement" && declarations.has(node.text) && reached.add(node.text),
    );
  }
  return { declarations, reached };
}

/** A literal one higher and one lower. Past 2^53 the step is the smallest that a double can take. */
function neighbours(node) {
  const text = node.getText();
  if (ts.isBigIntLiteral(node)) return [1n, -1n].map((step) => `${BigInt(text.slice(0, -1)) + step}n`);
  if (text.includes(".")) return [1, -1].map((step) => `${Number(text) + step}`);
  const value = BigInt(text);
  const step = 1n << BigInt(Math.max(0, value.toString(2).length - 53));
  return [value + step, value - step].map((x) => (x < 0n ? `(${x})` : `${x}`));
}

function kindOfLiteral(node) {
  if (ts.isCallExpression(node.parent)) return "tile offset";
  if (ts.findAncestor(node, ts.isElementAccessExpression)) return "index";
  return /^(?:ROUND|DOWN)_/.test(ts.findAncestor(node, ts.isVariableDeclaration)?.name.text)
    ? "rounding constant"
    : "constant";
}

function mutateExpression(node, locals, add) {
  if (ts.isNumericLiteral(node)) {
    for (const text of neighbours(node)) add(kindOfLiteral(node), node, text);
  } else if (ts.isCallExpression(node)) {
    const arrays = node.arguments.filter((argument) => !ts.isNumericLiteral(argument));
    arrays.slice(1).forEach((argument, i) => {
      add("wrong array", argument, arrays[i].getText());
    });
  } else if (ts.isIdentifier(node) && locals.has(node.text) && node.parent.name !== node) {
    const next = node.text.replace(/\d+/, (digits) => Number(digits) ^ 1);
    if (locals.has(next) && !/^(?:ROUND|DOWN)_/.test(next)) add("swapped limb", node, next);
  } else if (ts.isBinaryExpression(node) && !ts.findAncestor(node.parent, ts.isElementAccessExpression)) {
    const [left, operator, right] = [node.left, node.operatorToken, node.right].map((part) => part.getText());
    if (FLIPPED[operator]) add("flipped sign", node.operatorToken, FLIPPED[operator]);
    if (operator === "+=" || operator === "-=") add("dropped term", node.operatorToken, "=");
    if (operator === "+" || operator === "-") {
      add(/High|DOWN_|carry/.test(right) ? "dropped carry" : "dropped term", node, left);
      if (operator === "+") add(/High|DOWN_|carry/.test(left) ? "dropped carry" : "dropped term", node, right);
    }
    // Nothing is carried out of the limb: the value is kept, and only the bounds can tell.
    if (operator === "-" && right.startsWith("ROUND_")) add("widened limb", node, "0");
  }
}

function mutateStatements(statements, add) {
  const span = (first, last) => ({ getStart: () => first.getStart(), end: last.end });
  const isStore = (s) => ts.isExpressionStatement(s) && s.expression.operatorToken?.kind === SyntaxKind.EqualsToken;
  statements.forEach((statement, i) => {
    if (!ts.isExpressionStatement(statement)) return;
    const what = ts.isCallExpression(statement.expression) ? "call" : "store";
    const [text, next] = [statement.getText(), statements[i + 1]];
    add(`dropped ${what}`, statement, "");
    if (!isStore(statement)) add(`repeated ${what}`, statement, `${text} ${text}`);
    if (next && ts.isExpressionStatement(next))
      add(`reordered ${what}s`, span(statement, next), `${next.getText()}\n${text}`);
    if (!isStore(statement)) return;
    // The store stays correct for separate arrays, and spoils a load when the output is also an input.
    const target = statement.expression.left.getText();
    const index = /\[.*\]/.exec(target)?.[0].replace(/\w+At/, "");
    for (const earlier of statements.slice(0, i)) {
      const loaded = /= \(?\w+(?: as Limbs\))?(\[.*\])!;$/.exec(earlier.getText())?.[1].replace(/\w+At/, "");
      if (loaded === index) add("store above a load", earlier, `${target} = 0; ${earlier.getText()}`);
    }
  });
}

function mutateBindings(binder, add) {
  const methods = binder.body.statements[0].expression.properties;
  const calls = methods.map(({ initializer }) => initializer.body);
  methods.forEach(({ name }, i) => {
    if (!PROVED.includes(name.text)) return;
    const { expression: callee, arguments: args } = calls[i];
    const otherKind = callee.text.replace(/^montgomery|^barrett/, (kind) =>
      kind === "barrett" ? "montgomery" : "barrett",
    );
    const alike = calls.filter((call) => call.arguments.length === args.length).map((call) => call.expression.text);
    for (const other of new Set([otherKind, ...alike])) add("swapped binding", callee, other);
    const [first, second, ...rest] = args.map((argument) => argument.getText());
    if (second) add("swapped binding", calls[i], `${callee.text}(${[second, first, ...rest].join(", ")})`);
  });
}

/** Every mutant of these kernels and of the constants, as an edit: `text` takes the place of `start` to `end`. */
export function mutantsOf(code, kernels = PROVED) {
  const file = ts.createSourceFile("module.ts", code, ts.ScriptTarget.Latest, true);
  const mutants = [];
  const adderFor = (where) => (kind, node, text) => {
    const [start, end] = [node.getStart(), node.end];
    const line = file.getLineAndCharacterOfPosition(start).line + 1;
    if (code.slice(start, end) !== text) mutants.push({ kind, where, line, start, end, text });
  };
  const { declarations, reached } = provedDeclarations(file, kernels);
  for (const [name, declaration] of declarations) {
    const add = adderFor(name);
    if (/^(?:montgomery|barrett)Kernels$/.test(name)) {
      mutateBindings(declaration, add);
    } else if (NAMED_CONSTANT.test(name)) {
      for (const text of neighbours(declaration.initializer)) add("named constant", declaration.initializer, text);
    } else if (reached.has(name) && declaration.body) {
      const { statements } = declaration.body;
      const locals = new Set(statements.flatMap((s) => s.declarationList?.declarations[0].name.text ?? []));
      eachNode(declaration.body, (node) => mutateExpression(node, locals, add));
      mutateStatements(statements, add);
    } else if (reached.has(name) && name.endsWith("_DIGITS")) {
      eachNode(declaration, (node) => {
        for (const text of ts.isNumericLiteral(node) ? neighbours(node) : []) add("table entry", node, text);
      });
    }
  }
  for (const { 0: figure, index } of code.matchAll(/(?<=^\/\/ (?:Element|Loose|Wide):.*≤ )\d+/gm)) {
    const node = { getStart: () => index, end: index + figure.length };
    const bound = Number(figure);
    for (const x of [bound + 1, bound - 1, bound >> 1, 2 * bound, 64 * bound])
      adderFor("header")("header bound", node, `${x}`);
  }
  return mutants;
}

export function applied(code, { start, end, text }) {
  return code.slice(0, start) + text + code.slice(end);
}
