import { ts } from "ts-morph";

const { SyntaxKind } = ts;

/** The text with the nodes of the kernel section respelled. `respell` gets a node, and a printer for its parts. */
function rewritten(code, respell) {
  const file = ts.createSourceFile("module.ts", code, ts.ScriptTarget.Latest, true);
  const start = code.indexOf("── Kernels ──");
  const next = code.slice(start + 5).search(/^\/\/ ── (?!Schedules)/m);
  const end = next < 0 ? code.length : start + 5 + next;
  const print = (node) => {
    const own = node.pos > start && node.end < end ? respell(node, print) : undefined;
    if (own !== undefined) return own;
    let [text, position] = ["", node === file ? 0 : node.getStart()];
    ts.forEachChild(node, (child) => {
      text += code.slice(position, child.getStart()) + print(child);
      position = child.end;
    });
    return text + code.slice(position, node.end);
  };
  return print(file);
}

/** Whether a node adds up squares, as the last step of `equals` and `isZero` does. */
export function isSumOfSquares(node) {
  if (ts.isParenthesizedExpression(node)) return isSumOfSquares(node.expression);
  if (!ts.isBinaryExpression(node)) return false;
  if (node.operatorToken.kind === SyntaxKind.AsteriskToken) return node.left.getText() === node.right.getText();
  return node.operatorToken.kind === SyntaxKind.PlusToken && isSumOfSquares(node.left) && isSumOfSquares(node.right);
}

/** The text with the two sides of these operators exchanged, wherever `wanted` says so. */
export function withSidesSwapped(code, operators, wanted = () => true) {
  return rewritten(code, (node, print) => {
    const operator = ts.isBinaryExpression(node) ? node.operatorToken.getText() : undefined;
    if (!operators.includes(operator) || !wanted(node)) return undefined;
    return `(${print(node.right)}) ${operator} (${print(node.left)})`;
  });
}

/** The text with a meaningless name for each local and each parameter of the kernels and tiles. */
export function withLocalsRenamed(code) {
  const scopes = new Map();
  return rewritten(code, (node) => {
    const owner = ts.isIdentifier(node) ? ts.findAncestor(node, ts.isFunctionDeclaration) : undefined;
    if (!owner) return undefined;
    if (!scopes.has(owner)) {
      const locals = owner.body.statements.flatMap((statement) => statement.declarationList?.declarations ?? []);
      scopes.set(owner, new Map([...owner.parameters, ...locals].map(({ name }, index) => [name.text, `_${index}`])));
    }
    return scopes.get(owner).get(node.text);
  });
}
