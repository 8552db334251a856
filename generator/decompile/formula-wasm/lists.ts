/** What a module of format 3 says of its formula binaries in JavaScript. */
import { ts } from "ts-morph";
import { ERROR_TYPES, type Formula, type Thrown } from "../../formula/program.js";
import { byteArraysOf, inputsOf, outputsOf } from "../../formula/shapes.js";
import { Violation } from "../../proof/violation.js";
import { bigIntOf, integerOf, itemsOf } from "../formula/literals.js";
import type { ModuleText } from "../module-text.js";
import { bare, identifierName, lineOf, notUnderstood } from "../syntax.js";

/** The value of `() => value`. */
export function returnedBy(expression: ts.Expression): ts.Expression {
  const node = bare(expression);
  const plain = ts.isArrowFunction(node) && node.parameters.length === 0 && !node.modifiers;
  return plain && !ts.isBlock(node.body) ? node.body : notUnderstood(node, "this is not a plain arrow function");
}

function listed(text: ModuleText, name: string): readonly ts.Expression[] {
  const list = text.initializerOf(name);
  return list ? itemsOf(list) : [];
}

function stringOf(expression: ts.Expression | undefined, row: ts.Node): string {
  const node = expression && bare(expression);
  return node && ts.isStringLiteralLike(node) ? node.text : notUnderstood(row, "a string is missing");
}

export function readErrors(text: ModuleText): Thrown[] {
  return listed(text, "WASM_ERRORS").map((row) => {
    const [made, name, message] = itemsOf(row);
    const type = ERROR_TYPES.find((each) => made && each === identifierName(made));
    if (!type || text.declarationOf(type)) notUnderstood(row, "this is not a built-in error");
    return { type, name: stringOf(name, row), message: stringOf(message, row) };
  });
}

export function readBigints(text: ModuleText): bigint[] {
  return listed(text, "WASM_BIGINTS").map((item) => {
    const node = bare(item);
    const negative = ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken;
    return negative ? -bigIntOf(node.operand) : bigIntOf(node);
  });
}

/** A formula that the binaries have. */
export interface WasmFormula {
  readonly formula: Formula;
  /** What its first call puts in the memory, by the constant's number. */
  readonly constants: ReadonlyMap<number, bigint>;
}

/**
 * The `wasm` field of a formula's descriptor.
 * @param index the number that the formula has, if it is in the binaries
 * @param constantsOf the values of an expression that stands for a list of constants
 */
export function readWasmFormula(
  field: ts.Expression | undefined,
  formula: Formula,
  index: number,
  constantsOf: (expression: ts.Expression) => readonly bigint[],
): WasmFormula | undefined {
  if (!field || identifierName(field) === "undefined") return undefined;
  const literal = bare(field);
  const expected = {
    index,
    integersIn: inputsOf(formula).variables,
    integersOut: outputsOf(formula).variables,
    bytes: byteArraysOf(formula).length,
  };
  if (!ts.isObjectLiteralExpression(literal) || literal.properties.length !== Object.keys(expected).length + 2)
    notUnderstood(literal, "this does not describe a formula in WebAssembly");
  const value = (name: string): ts.Expression => {
    const found = literal.properties.find((each) => each.name && ts.isIdentifier(each.name) && each.name.text === name);
    return found && ts.isPropertyAssignment(found) ? found.initializer : notUnderstood(literal, `${name} is missing`);
  };
  for (const [name, wanted] of Object.entries(expected)) {
    const found = typeof wanted === "number" ? integerOf(value(name)) : itemsOf(value(name)).map(integerOf);
    if (String(found) !== String(wanted))
      throw new Violation("constants", `${name} is not what the formula needs`, lineOf(value(name)));
  }
  // Either value is right: it only chooses what runs the formula.
  const { kind } = value("brief");
  if (kind !== ts.SyntaxKind.TrueKeyword && kind !== ts.SyntaxKind.FalseKeyword)
    notUnderstood(literal, "brief is no boolean");
  const entries = itemsOf(returnedBy(value("constants"))).flatMap((pair) => {
    const [first, values] = itemsOf(pair);
    if (!first || !values || integerOf(first) < 0) notUnderstood(pair, "these are not numbered constants");
    return constantsOf(values).map((constant, offset) => [integerOf(first) + offset, constant] as const);
  });
  return { formula, constants: new Map(entries) };
}
