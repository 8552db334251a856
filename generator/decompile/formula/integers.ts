import { ts } from "ts-morph";
import type { Integer, IntegerOperator } from "../../formula/program.js";
import { bare, identifierName, isPlainCall, notUnderstood, spell } from "../syntax.js";
import { int32Value, integerOf } from "./literals.js";
import type { Locals } from "./locals.js";

const BITWISE: readonly string[] = ["&", "|", "^", "<<", ">>"];
const CHECKED: readonly string[] = ["+", "-", "*", "%", ">>>"];
const CALLED: Readonly<Record<string, IntegerOperator>> = {
  isBelow: "<",
  isAtMost: "<=",
  isEqual: "===",
  isUnequal: "!==",
};
const DIVISIONS: Readonly<Record<string, IntegerOperator>> = { "Math.floor": "floorDiv", "Math.trunc": "truncDiv" };

/** Reads the expressions on 32-bit integers of one function. */
export class IntegerReader {
  readonly tables: number[][] = [];

  constructor(private readonly locals: Locals) {}

  condition(expression: ts.Expression): Integer {
    return this.binary(bare(expression), ["<", "<="]) ?? this.integer(expression);
  }

  integer(expression: ts.Expression): Integer {
    const node = bare(expression);
    const value = int32Value(node);
    if (value !== undefined) return { op: "literal", value };
    if (ts.isIdentifier(node)) return { op: "variable", variable: this.locals.variable(node) };
    if (ts.isPropertyAccessExpression(node) && node.name.text === "length")
      return { op: "length", array: this.locals.array(node.expression) };
    if (ts.isElementAccessExpression(node)) {
      const table = this.tables.push(this.locals.table(node.expression).map(integerOf)) - 1;
      return { op: "entry", table, index: this.integer(node.argumentExpression) };
    }
    return (
      (isPlainCall(node) ? this.call(node) : this.binary(node, BITWISE)) ??
      notUnderstood(node, "this is not checked integer arithmetic")
    );
  }

  private call({ expression, arguments: all }: ts.CallExpression): Integer | undefined {
    // A string at the end is the line that an error names.
    const [first, second, third] = all.filter((one, index) => index < all.length - 1 || !ts.isStringLiteral(one));
    const name = identifierName(expression) ?? "";
    if (!first || third) return undefined;
    if (!second) return name === "int32" ? this.checked(bare(first)) : undefined;
    if (name === "within") return { op: "within", index: this.integer(first), length: integerOf(second) };
    if (name === "byteAt") return { op: "byte", array: this.locals.array(first), index: this.integer(second) };
    const operator = Object.hasOwn(CALLED, name) ? CALLED[name] : undefined;
    return operator && { op: "binary", operator, left: this.integer(first), right: this.integer(second) };
  }

  private checked(node: ts.Expression): Integer | undefined {
    if (!isPlainCall(node)) return this.binary(node, CHECKED);
    const [name, [quotient, extra]] = [spell(node.expression), node.arguments];
    const division =
      quotient && !extra && Object.hasOwn(DIVISIONS, name) ? this.binary(bare(quotient), ["/"]) : undefined;
    return division && { ...division, operator: DIVISIONS[name] as IntegerOperator };
  }

  private binary(node: ts.Expression, operators: readonly string[]): Extract<Integer, { op: "binary" }> | undefined {
    if (!ts.isBinaryExpression(node) || !operators.includes(node.operatorToken.getText())) return undefined;
    const operator = node.operatorToken.getText() as IntegerOperator;
    return { op: "binary", operator, left: this.integer(node.left), right: this.integer(node.right) };
  }
}
