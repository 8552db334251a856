import { ts } from "ts-morph";
import { at } from "../ir/at.js";
import type { Instruction, Operation, Place, Routine, ValueId } from "../ir/program.js";
import { exactLog2, flooringOffset, powerOfTwo } from "../ir/target.js";
import { Violation } from "../proof/violation.js";
import { withoutDeadArithmetic } from "./dead-code.js";
import {
  bare,
  identifierName,
  isConst,
  isPlainCall,
  lineOf,
  notUnderstood,
  numberValue,
  parameterNames,
  sidesOf,
  spell,
} from "./syntax.js";

const { SyntaxKind } = ts;
const ARITHMETIC = new Map<ts.SyntaxKind, "add" | "sub" | "mul">([
  [SyntaxKind.PlusToken, "add"],
  [SyntaxKind.MinusToken, "sub"],
  [SyntaxKind.AsteriskToken, "mul"],
]);
const COMPOUND = new Map<ts.SyntaxKind, "add" | "sub">([
  [SyntaxKind.PlusEqualsToken, "add"],
  [SyntaxKind.MinusEqualsToken, "sub"],
]);

const BITWISE: readonly ts.SyntaxKind[] = [
  SyntaxKind.BarToken,
  SyntaxKind.AmpersandToken,
  SyntaxKind.GreaterThanGreaterThanToken,
  SyntaxKind.LessThanLessThanToken,
];

const SHORT_CIRCUITS: readonly ts.SyntaxKind[] = [
  SyntaxKind.AmpersandAmpersandToken,
  SyntaxKind.BarBarToken,
  SyntaxKind.QuestionQuestionToken,
];

function isBranch(node: ts.Expression): boolean {
  if (ts.isBinaryExpression(node)) return SHORT_CIRCUITS.includes(node.operatorToken.kind);
  return ts.isConditionalExpression(node);
}

/** Turns the body of one function back into IR, in the order in which JavaScript evaluates it. */
class Lifter {
  readonly body: Instruction[] = [];
  private readonly locals = new Map<string, ValueId>();
  /** The offsets that were narrowed with `&=`. They may serve in indexes only. */
  private readonly masks = new Map<string, number>();
  /** The floors of 32-bit integers, so that a mask and a shift of one value share theirs. */
  private readonly floors = new Map<string, ValueId>();
  private line = 0;

  /** @param outer the names of the module, which no local may hide */
  constructor(
    private readonly parameters: readonly string[],
    private readonly outer: ReadonlySet<string>,
  ) {}

  statement(statement: ts.Statement, isLast: boolean): void {
    this.line = lineOf(statement);
    if (ts.isVariableStatement(statement) && isConst(statement) && !statement.modifiers) {
      for (const declaration of statement.declarationList.declarations) this.declare(declaration);
    } else if (ts.isExpressionStatement(statement)) {
      this.effect(bare(statement.expression));
    } else if (ts.isReturnStatement(statement) && statement.expression && isLast) {
      const sides = sidesOf(statement.expression, SyntaxKind.EqualsEqualsEqualsToken);
      const zero = sides?.findIndex((side) => numberValue(side) === 0) ?? -1;
      const tested = sides?.[1 - zero] ?? notUnderstood(statement);
      this.emit({ op: "returnIsZero", operand: this.value(tested) });
    } else if (
      ts.isIfStatement(statement) ||
      ts.isSwitchStatement(statement) ||
      ts.isIterationStatement(statement, false)
    ) {
      throw new Violation("shape", "a kernel may not branch or loop", this.line);
    } else if (!ts.isEmptyStatement(statement)) {
      notUnderstood(statement);
    }
  }

  private declare(declaration: ts.VariableDeclaration): void {
    const { name, initializer } = declaration;
    if (!ts.isIdentifier(name) || !initializer) notUnderstood(declaration);
    if (this.locals.has(name.text) || this.parameters.includes(name.text) || this.outer.has(name.text)) {
      notUnderstood(declaration, "this hides another name");
    }
    this.locals.set(name.text, this.value(initializer));
  }

  private effect(expression: ts.Expression): void {
    if (isPlainCall(expression)) {
      const routine = identifierName(expression.expression) ?? notUnderstood(expression);
      if (this.parameters.includes(routine) || !this.outer.has(routine)) notUnderstood(expression);
      if (routine === "checkElement" && this.isArgumentCheck(expression)) return;
      const args = expression.arguments.map((arg) => numberValue(arg) ?? { array: this.arrayName(arg), index: 0 });
      this.emit({ op: "call", routine, args });
      return;
    }
    if (isBranch(expression)) throw new Violation("shape", "a kernel may not branch", this.line);
    if (!ts.isBinaryExpression(expression)) notUnderstood(expression);
    if (expression.operatorToken.kind === SyntaxKind.AmpersandEqualsToken) {
      const name = this.unmasked(expression.left) ?? notUnderstood(expression);
      this.masks.set(name, numberValue(expression.right) ?? notUnderstood(expression));
      return;
    }
    const op = COMPOUND.get(expression.operatorToken.kind);
    if (!op && expression.operatorToken.kind !== SyntaxKind.EqualsToken) notUnderstood(expression);
    const place = this.place(expression.left);
    const operand = op
      ? this.emit({ op, left: this.emit({ op: "load", place }), right: this.value(expression.right) })
      : this.value(expression.right);
    this.emit({ op: "store", place, operand });
  }

  /** `checkElement(a, "a")` before any arithmetic. It throws or does nothing, which verify/conversions.ts sees to. */
  private isArgumentCheck({ arguments: [element, label, ...others] }: ts.CallExpression): boolean {
    const named = element && label && this.unmasked(element) !== undefined && ts.isStringLiteral(label);
    return named === true && others.length === 0 && this.body.length === 0;
  }

  private value(expression: ts.Expression): ValueId {
    const node = bare(expression);
    const literal = numberValue(node);
    if (literal !== undefined) return this.emit({ op: "const", value: literal });
    if (ts.isIdentifier(node)) {
      if (this.unmasked(node)) return this.emit({ op: "number", parameter: node.text });
      return this.locals.get(node.text) ?? notUnderstood(node, "this is no local constant");
    }
    if (ts.isElementAccessExpression(node)) return this.emit({ op: "load", place: this.place(node) });
    if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken) {
      return this.emit({ op: "sub", left: this.emit({ op: "const", value: 0 }), right: this.value(node.operand) });
    }
    if (isBranch(node)) throw new Violation("shape", "a kernel may not branch", this.line);
    if (isPlainCall(node)) return node.arguments.length === 2 ? this.integerProduct(node) : this.identity(node);
    return ts.isBinaryExpression(node) ? this.binary(node) : notUnderstood(node);
  }

  /** `Math.imul(x, y)`, where x, y and their product have to be 32-bit integers. */
  private integerProduct(node: ts.CallExpression): ValueId {
    if (spell(node.expression, this.parameters) !== "Math.imul") notUnderstood(node);
    const factors = node.arguments.map((factor) => this.emit({ op: "narrow", operand: this.value(factor) }));
    return this.emit({ op: "narrow", operand: this.emit({ op: "mul", left: at(factors, 0), right: at(factors, 1) }) });
  }

  /** The calls that hide a value from minifiers: `Math.min` of one number, and `Math.fround` of a literal that it keeps. */
  private identity(node: ts.CallExpression): ValueId {
    const [argument, ...others] = node.arguments;
    if (!argument || others.length > 0) notUnderstood(node);
    const callee = spell(node.expression, this.parameters);
    const literal = numberValue(argument) ?? Number.NaN;
    const keeps = callee === "Math.min" || (callee === "Math.fround" && Math.fround(literal) === literal);
    return keeps ? this.value(argument) : notUnderstood(node);
  }

  /** `x | 0`, `x & (2^k − 1)`, `x >> k` and `x << k`, where x and the result have to be 32-bit integers. */
  private bitwise(node: ts.BinaryExpression): ValueId {
    const operator = node.operatorToken.getText();
    const swapped = (operator === "|" || operator === "&") && numberValue(node.left) !== undefined;
    const [operand, other] = swapped ? [node.right, node.left] : [node.left, node.right];
    const literal = numberValue(other) ?? notUnderstood(node);
    const whole = this.value(operand);
    const narrow = this.emit({ op: "narrow", operand: whole });
    if (operator === "|") return literal === 0 ? narrow : notUnderstood(node);
    const bits = (operator === "&" ? exactLog2(literal + 1) : literal) ?? 0;
    if (!Number.isInteger(bits) || bits < 1 || bits > 31) notUnderstood(node);
    const scaled = (left: ValueId, exponent: number): ValueId =>
      this.emit({ op: "mul", left, right: this.emit({ op: "const", value: powerOfTwo(exponent) }) });
    if (operator === "<<") return this.emit({ op: "narrow", operand: scaled(narrow, bits) });
    const floor = this.floors.get(`${whole} ${bits}`) ?? this.emit({ op: "floor", operand: narrow, bits });
    this.floors.set(`${whole} ${bits}`, floor);
    return operator === "&" ? this.emit({ op: "sub", left: narrow, right: floor }) : scaled(floor, -bits);
  }

  private binary(node: ts.BinaryExpression): ValueId {
    const { kind } = node.operatorToken;
    if (BITWISE.includes(kind)) return this.bitwise(node);
    if (kind === SyntaxKind.GreaterThanGreaterThanGreaterThanToken) return this.bit(node);
    if (kind === SyntaxKind.SlashToken) {
      const [left, divisor] = [this.value(node.left), this.constant(this.value(node.right)) ?? 0];
      if (exactLog2(divisor) === undefined) notUnderstood(node, "only division by a power of two is exact");
      const dividend = this.constant(left);
      const right = this.emit({ op: "const", value: 1 / divisor });
      return dividend === 1 ? right : this.emit({ op: "mul", left, right });
    }
    const op = ARITHMETIC.get(kind) ?? notUnderstood(node);
    const [left, right] = [this.value(node.left), this.value(node.right)];
    return (op === "sub" ? this.rounding(left, right) : undefined) ?? this.emit({ op, left, right });
  }

  /** `(t + K) - K` with K = 3·2^(51 + bits). With the offset taken off t first, it is a floor.
   * Any other use of the sum keeps it alive, and fails as inexact. */
  private rounding(left: ValueId, right: ValueId): ValueId | undefined {
    const magic = this.constant(right) ?? 0;
    const exponent = exactLog2(magic / 3);
    const sum = at(this.body, left);
    if (exponent === undefined || exponent < 51 || (magic / 3) * 3 !== magic || sum.op !== "add") return undefined;
    const operand =
      this.constant(sum.right) === magic ? sum.left : this.constant(sum.left) === magic ? sum.right : undefined;
    if (operand === undefined) return undefined;
    const bits = exponent - 51;
    const lowered = at(this.body, operand);
    const floors = lowered.op === "sub" && this.constant(lowered.right) === flooringOffset(bits);
    return this.emit(floors ? { op: "floor", operand: lowered.left, bits } : { op: "round", operand, bits });
  }

  /** `(flag | (0 - flag)) >>> 31`, which is 0 or 1 for every number. */
  private bit(node: ts.BinaryExpression): ValueId {
    const [left, right] = sidesOf(node.left, SyntaxKind.BarToken) ?? notUnderstood(node);
    const [flag, negation] = identifierName(left) === undefined ? [right, left] : [left, right];
    const [zero, again] = sidesOf(negation, SyntaxKind.MinusToken) ?? notUnderstood(node);
    const parameter = identifierName(flag) ?? notUnderstood(node);
    const matches = numberValue(node.right) === 31 && numberValue(zero) === 0 && identifierName(again) === parameter;
    return matches && this.unmasked(flag) ? this.emit({ op: "bit", parameter }) : notUnderstood(node);
  }

  private place(expression: ts.Expression): Place {
    const node = bare(expression);
    if (!ts.isElementAccessExpression(node)) notUnderstood(node);
    const array = this.arrayName(node.expression);
    const terms = sidesOf(node.argumentExpression, SyntaxKind.PlusToken) ?? [node.argumentExpression];
    const numbers = terms.flatMap((term) => numberValue(term) ?? []);
    const bases = terms.flatMap((term) => identifierName(term) ?? []).filter((name) => this.parameters.includes(name));
    if (numbers.length + bases.length < terms.length || bases.length > 1) {
      throw new Violation("shape", `the index into ${array} may depend on a value`, this.line);
    }
    if (!numbers.every(Number.isSafeInteger)) notUnderstood(node);
    const [base] = bases;
    return { array, base, mask: this.masks.get(base ?? ""), index: numbers.reduce((sum, term) => sum + term, 0) };
  }

  private arrayName(expression: ts.Expression): string {
    const name = identifierName(expression);
    return name !== undefined && !this.masks.has(name) && (this.parameters.includes(name) || this.outer.has(name))
      ? name
      : notUnderstood(expression);
  }

  private constant(id: ValueId): number | undefined {
    const instruction = at(this.body, id);
    return instruction.op === "const" ? instruction.value : undefined;
  }

  /** The name of a parameter that still has the value that it was given. */
  private unmasked(expression: ts.Expression): string | undefined {
    const name = identifierName(expression) ?? "";
    return this.parameters.includes(name) && !this.masks.has(name) ? name : undefined;
  }

  private emit(operation: Operation): ValueId {
    return this.body.push({ ...operation, line: this.line }) - 1;
  }
}

/** The IR of a function. Which parameters are arrays shows when it is executed. */
export function liftFunction(name: string, declaration: ts.FunctionDeclaration, outer: ReadonlySet<string>): Routine {
  const parameters = parameterNames(declaration);
  const lifter = new Lifter(parameters, outer);
  const statements = declaration.body?.statements ?? notUnderstood(declaration);
  for (const statement of statements) lifter.statement(statement, statement === statements.at(-1));
  return {
    name,
    parameters: parameters.map((p) => ({ name: p, kind: "array" })),
    body: withoutDeadArithmetic(lifter.body),
  };
}
