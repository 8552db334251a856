import { ts } from "ts-morph";
import { Violation } from "../../proof/violation.js";
import type { ModuleText } from "../module-text.js";
import { bare, lineOf, notUnderstood, numberValue } from "../syntax.js";
import { reject } from "./binary.js";
import type { FigureCheck } from "./memory.js";

function usesOf(text: ModuleText, name: string): ts.Identifier[] {
  const uses: ts.Identifier[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node) && node.text === name && node.parent !== text.declarationOf(name)) uses.push(node);
    ts.forEachChild(node, visit);
  };
  visit(text.file);
  return uses;
}

/** The object that tells a module's engine how to use one binary. */
export class Descriptor {
  private readonly fields = new Map<string, ts.Expression>();

  /** @param bytes the name of the binary's lines of base64, which nothing else may reach */
  constructor(
    private readonly text: ModuleText,
    private readonly name: string,
    bytes: string,
  ) {
    const literal = text.initializerOf(name) ?? reject(`${name} is missing`);
    if (!ts.isObjectLiteralExpression(literal)) notUnderstood(literal);
    for (const field of literal.properties) {
      if (!ts.isPropertyAssignment(field) || !ts.isIdentifier(field.name)) notUnderstood(field);
      this.fields.set(field.name.text, bare(field.initializer));
    }
    const code = this.fields.get("code");
    const joins = code?.getText().replace(/[\s,]/g, "").replaceAll("'", '"') === `()=>${bytes}.join("")`;
    if (!joins) this.fail("code", `the text of ${bytes}`);
    const stray = [
      ...usesOf(text, bytes).filter((use) => !ts.findAncestor(use, (node) => node === code)),
      ...usesOf(text, name).filter((use) => !ts.isArrayLiteralExpression(use.parent)),
    ][0];
    // The module's own check of isolation reports a stray use of the plain bytes.
    if (stray && stray.text !== "WASM_BINARY")
      throw new Violation("shape", `${stray.text} may be changed here`, lineOf(stray));
  }

  readonly figure: FigureCheck = (field, meaning, holds) => {
    const expression = this.fields.get(field);
    const value = expression && numberValue(expression);
    if (!(Number.isSafeInteger(value) && holds(value as number))) this.fail(field, meaning);
  };

  requireBigInt(field: string, meaning: string, holds: (value: bigint) => boolean): void {
    const literal = this.fields.get(field);
    if (!literal || !ts.isBigIntLiteral(literal) || !holds(BigInt(literal.text.slice(0, -1))))
      this.fail(field, meaning);
  }

  requireName(field: string, name: string): void {
    if (this.fields.get(field)?.getText() !== name) this.fail(field, name);
  }

  private fail(field: string, meaning: string): never {
    const expression = this.fields.get(field);
    const line = expression ? lineOf(expression) : this.text.lineOf(this.name);
    throw new Violation("constants", `${this.name}.${field} is not ${meaning}`, line);
  }
}
