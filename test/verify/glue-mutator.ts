import { ts } from "ts-morph";
import { CONVERSIONS } from "./subjects.js";

const GLUE = [
  ...CONVERSIONS,
  ...`limbsOf canonicalValue bigIntOf elementOf INTO_STORED OUT_OF_STORED BITS BYTES R R2 MU storedFactor storedSquare scaleBits
  writeWords readWords bufferBytes bufferedBytes bigIntOfLimbs modulo checkBytes startTable finishTable`.split(/\s+/),
];

/** Words that are easily taken for one another. */
const ALIKE = [
  ["INTO_STORED", "OUT_OF_STORED", "ONE"],
  ["R2_MOD_M", "R_MOD_M", "MODULUS"],
  ["unpack", "unpackBE"],
  ["pack", "packBE"],
  ["DIGITS", "a"],
  ["toBytesLE", "toBytesBE"],
  ["fromRaw", "limbsOf"],
  ["BITS", "BYTES", "scaleBits", "MAX_BITS"],
  ["storedFactor", "storedSquare", "R"],
  ["true", "false"],
  ["+", "-", "*"],
  ["<<", ">>"],
  ["<", "<="],
];

/** Every mutant of the code that strings the kernels of the conversions together, in the form of `mutantsOf`. */
export function glueMutantsOf(code) {
  const file = ts.createSourceFile("module.ts", code, ts.ScriptTarget.Latest, true);
  const mutants = [];
  const visit = (node, outer) => {
    const named = (ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node)) && node.name.getText();
    const where = outer ?? (GLUE.includes(named) ? named : undefined);
    const add = (kind, text) => {
      const line = file.getLineAndCharacterOfPosition(node.getStart()).line + 1;
      mutants.push({ kind, where, line, start: node.getStart(), end: node.end, text });
    };
    if (outer && !ts.isTypeNode(node) && node.parent.name !== node) {
      const text = node.getText();
      for (const other of ALIKE.find((words) => words.includes(text)) ?? [])
        if (other !== text) add("wrong word", other);
      if (ts.isNumericLiteral(node)) add("constant", `${Number(text) + 1}`);
      if (ts.isBigIntLiteral(node)) add("constant", `${BigInt(text.slice(0, -1)) + 1n}n`);
      if (ts.isCallExpression(node) && node.arguments[0]) add("skipped call", node.arguments[0].getText());
      if (text.endsWith(".reverse()") && ts.isCallExpression(node))
        add("skipped call", node.expression.expression.getText());
      if (ts.isExpressionStatement(node) || ts.isIfStatement(node)) {
        add("dropped step", ";");
        add("repeated step", `{ ${text} ${text} }`.replace(/^\{ (.*) \}$/s, ts.isBlock(node.parent) ? "$1" : "$&"));
      }
    }
    if (!ts.isThrowStatement(node)) ts.forEachChild(node, (child) => visit(child, where));
  };
  visit(file);
  return mutants;
}
