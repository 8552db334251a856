import { isDeepStrictEqual } from "node:util";
import { ts } from "ts-morph";
import type { Formula, Shape } from "../../formula/program.js";
import { exportsOf, isInteger, partsOf } from "../../formula/shapes.js";
import { shapeTableOf } from "../../layout/formula-runtime.js";
import { Violation } from "../../proof/violation.js";
import type { ModuleText } from "../module-text.js";
import { bare, isConst, isPlainCall, lineOf, notUnderstood, parameterNames } from "../syntax.js";
import { plainOf } from "./literals.js";

/** They throw or do nothing, so they cannot change a result. */
const CHECKS = /^(?:checkList|checkObject|checkOutput|checkArrayOfType)\([^()=]*\)$/;

/** Whether a string is the third argument of `takeBytes`. Any other is a name for a message. */
function isType(node: ts.StringLiteral): boolean {
  const call = ts.findAncestor(node, ts.isCallExpression);
  return call?.expression.getText() === "takeBytes" && call.arguments.map(bare).indexOf(node) === 2;
}

/** An expression in one spelling, with parameters by their place, `.x` as `["x"]`, and every message as `…`. */
function normal(expression: ts.Expression, parameters: readonly string[]): string {
  const node = bare(expression);
  const inner = (part: ts.Expression): string => normal(part, parameters);
  const key = (name: ts.Node): string =>
    ts.isComputedPropertyName(name)
      ? key(name.expression)
      : ts.isIdentifier(name) || ts.isLiteralExpression(name)
        ? keyOf(name.text)
        : "?";
  if (ts.isIdentifier(node)) return parameters.includes(node.text) ? `#${parameters.indexOf(node.text)}` : node.text;
  if (ts.isNumericLiteral(node)) return node.text;
  if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword) return node.getText();
  if (ts.isStringLiteral(node)) return isType(node) ? node.text : "…";
  if (ts.isPropertyAccessExpression(node)) return `${inner(node.expression)}${key(node.name)}`;
  if (ts.isElementAccessExpression(node) && ts.isLiteralExpression(node.argumentExpression)) {
    return `${inner(node.expression)}${key(node.argumentExpression)}`;
  }
  if (ts.isArrayLiteralExpression(node)) return `[${node.elements.map(inner)}]`;
  if (ts.isObjectLiteralExpression(node)) {
    return `{${node.properties.map((field) => (ts.isPropertyAssignment(field) ? key(field.name) + inner(field.initializer) : "?"))}}`;
  }
  if (ts.isBinaryExpression(node)) return `(${inner(node.left)} ${node.operatorToken.getText()} ${inner(node.right)})`;
  return isPlainCall(node)
    ? `${inner(node.expression)}(${node.arguments.map(inner)})`
    : notUnderstood(node, "this does not just pass a value on");
}

function keyOf(key: number | string): string {
  return `[${Buffer.from(String(key), "utf16le").toString("hex")}]`;
}

/** Statements in one spelling, with those of a `try` and of its `finally` in line. */
function linesOf(
  statements: readonly ts.Statement[],
  parameters: readonly string[],
): { spelt: string; line: number }[] {
  return statements.flatMap((statement) => {
    const line = lineOf(statement);
    if (!ts.isTryStatement(statement) || statement.catchClause || !statement.finallyBlock)
      return { spelt: statementIn(statement, parameters), line };
    return [
      { spelt: "try", line },
      ...linesOf(statement.tryBlock.statements, parameters),
      { spelt: "finally", line },
      ...linesOf(statement.finallyBlock.statements, parameters),
    ];
  });
}

function statementIn(statement: ts.Statement, parameters: readonly string[]): string {
  if (ts.isExpressionStatement(statement)) return normal(statement.expression, parameters);
  if (ts.isReturnStatement(statement) && statement.expression)
    return `return ${normal(statement.expression, parameters)}`;
  const [declaration, extra] =
    ts.isVariableStatement(statement) && isConst(statement) ? statement.declarationList.declarations : [];
  if (!declaration?.initializer || extra) notUnderstood(statement, "this does not just pass a value on");
  return `const ${declaration.name.getText()} = ${normal(declaration.initializer, parameters)}`;
}

function pathsOf(shape: Shape, path: string): [Shape, string][] {
  if (shape.kind !== "list" && shape.kind !== "object") return [[shape, path]];
  return partsOf(shape).flatMap(([key, part]) => pathsOf(part, path + keyOf(key)));
}

/** How a wrapper passes residues. In format 2 it names their registers itself. */
const PASSING = {
  format2: {
    register: (slot: number): string => `r${keyOf(slot)}`,
    bigint: "toBigInt",
    element: "copy",
    round: (name: string, lines: string[]): string[] =>
      lines.some((line) => /[(,]r\[/.test(line)) ? [`const r = registersOf(${name}$formula)`, ...lines] : lines,
  },
  current: {
    register: String,
    bigint: "giveBigInt",
    element: "giveElement",
    round: (name: string, lines: string[]): string[] => [
      `const resume$ = beginCall(${name}$formula)`,
      ...["try", ...lines, "finally", "endCall(resume$)"],
    ],
  },
};

/** What `f` or `fInto` has to do, apart from its checks. */
function expectedOf(formula: Formula, elements: boolean, format: number): string[] {
  const { name, parameters, result } = formula;
  const passing = format < 3 ? PASSING.format2 : PASSING.current;
  const arrays = shapeTableOf(formula);
  const described = (shape: Shape): string => `${name}$shapes${keyOf(arrays.indexOf(shape))},${elements}`;
  const integer = (variable: number): string => `FORMULA_INTEGERS${keyOf(variable)}`;
  const take = ([shape, path]: [Shape, string]): string => {
    if (shape.kind === "residue")
      return `take${elements ? "Element" : "BigInt"}(${passing.register(shape.slot)},${path},…)`;
    if (shape.kind === "exact") return `takeExact(${shape.exact},${path},…)`;
    if (shape.kind === "array") return `(${integer(shape.variable)} = takeArray(${path},${described(shape)},…))`;
    if (isInteger(shape)) return `take${shape.kind === "number" ? "Number" : "Boolean"}(${shape.variable},${path},…)`;
    return "array" in shape ? `takeBytes(${shape.array},${path},${shape.kind},…)` : "?";
  };
  const fetch = (shape: Shape): string => {
    if (shape.kind === "residue") return `${passing.bigint}(${passing.register(shape.slot)})`;
    if (shape.kind === "number") return integer(shape.variable);
    if (shape.kind === "boolean") return `(${integer(shape.variable)} !== 0)`;
    if (shape.kind === "array") return `giveArray(${integer(shape.variable)},${described(shape)})`;
    const parts = partsOf(shape).map(([key, part]) => (shape.kind === "list" ? "" : keyOf(key)) + fetch(part));
    return shape.kind === "list" ? `[${parts}]` : shape.kind === "object" ? `{${parts}}` : "!";
  };
  const fill = ([shape, path]: [Shape, string]): string => {
    if (shape.kind === "array") return `giveArray(${integer(shape.variable)},${described(shape)},${path})`;
    return shape.kind === "residue"
      ? `${passing.element}(${path},${passing.register(shape.slot)})`
      : `(${path} = ${fetch(shape)})`;
  };
  const fills = elements && !isInteger(result);
  return passing.round(name, [
    ...parameters.flatMap(({ shape }, index) => pathsOf(shape, `#${index + Number(fills)}`)).map(take),
    `runFormula(${name}$formula)`,
    ...(fills ? pathsOf(result, "#0").map(fill) : [`return ${fetch(result)}`]),
  ]);
}

/** Checks that `f` and `fInto` put each argument where the formula reads it, run it, and fetch each result from its place. */
export function checkWrappers(text: ModuleText, formula: Formula, format: number): void {
  const shapes = text.initializerOf(`${formula.name}$shapes`);
  if (shapes && !isDeepStrictEqual(plainOf(shapes), shapeTableOf(formula).shapes))
    throw new Violation("shape", `these are not the shapes of the arrays of ${formula.name}`, lineOf(shapes));
  for (const [index, exported] of exportsOf(formula).entries()) {
    const name = text.exportedAs(exported);
    if (name === undefined) continue;
    const declaration = text.functions.get(name);
    if (!declaration?.body) throw new Violation("syntax", `${name} is not a function declaration`, text.lineOf(name));
    const found = linesOf(declaration.body.statements, parameterNames(declaration)).filter(
      ({ spelt }) => !CHECKS.test(spelt),
    );
    const expected = expectedOf(formula, index > 0, format);
    for (let at = 0; at < Math.max(found.length, expected.length); at++) {
      if (found[at]?.spelt === expected[at]) continue;
      const problem = `${name} does not pass the formula's arguments and results as its source has them`;
      throw new Violation("shape", problem, found[at]?.line ?? lineOf(declaration));
    }
  }
}
