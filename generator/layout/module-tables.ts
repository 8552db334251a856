import { createHash } from "node:crypto";
import { ts } from "ts-morph";

export type TableEntry = bigint | number;

function entryOf(node: ts.Expression): TableEntry | undefined {
  if (ts.isBigIntLiteral(node)) return BigInt(node.text.slice(0, -1));
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (!ts.isPrefixUnaryExpression(node) || node.operator !== ts.SyntaxKind.MinusToken) return undefined;
  const magnitude = entryOf(node.operand);
  return magnitude === undefined ? undefined : -magnitude;
}

function tablesAt(path: string, node: ts.Expression | undefined): [string, TableEntry[]][] {
  if (node && ts.isObjectLiteralExpression(node)) {
    return node.properties.flatMap((field) =>
      ts.isPropertyAssignment(field) && ts.isIdentifier(field.name)
        ? tablesAt(`${path}.${field.name.text}`, field.initializer)
        : [],
    );
  }
  const entries = node && ts.isArrayLiteralExpression(node) ? node.elements.map(entryOf) : [undefined];
  return entries.every((entry) => entry !== undefined) ? [[path, entries]] : [];
}

/** The arrays of literals at a module's top level, as `name` or `name.field`. Its core program may refer to them. */
export function moduleTables(statements: readonly ts.Statement[]): Map<string, readonly TableEntry[]> {
  const declarations = statements.filter(ts.isVariableStatement).flatMap((one) => one.declarationList.declarations);
  return new Map(
    declarations.flatMap(({ name, initializer }) => (ts.isIdentifier(name) ? tablesAt(name.text, initializer) : [])),
  );
}

/** It stands beside such a reference, so that a change to the table is not also a change to the program. */
export function digestOfTable(entries: readonly TableEntry[]): string {
  return createHash("sha256").update(entries.join()).digest("hex");
}
