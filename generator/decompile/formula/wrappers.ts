import { ts } from "ts-morph";
import type { Formula, Shape } from "../../formula/program.js";
import { partsOf } from "../../formula/shapes.js";
import { Violation } from "../../proof/violation.js";
import type { ModuleText } from "../module-text.js";
import { bare, isConst, isPlainCall, lineOf, notUnderstood, parameterNames } from "../syntax.js";

/** They throw or do nothing, so they cannot change a result. */
const CHECKS = /^(?:checkList|checkObject|checkOutput)\([^()=]*\)$/;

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
  if (ts.isStringLiteral(node)) return /^(?:Ui|I)nt8Array$/.test(node.text) ? node.text : "…";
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

function fetched(shape: Shape): string {
  if (shape.kind === "residue") return `toBigInt(r${keyOf(shape.slot)})`;
  if (shape.kind === "number") return `FORMULA_INTEGERS${keyOf(shape.variable)}`;
  if (shape.kind === "boolean") return `(FORMULA_INTEGERS${keyOf(shape.variable)} !== 0)`;
  const parts = partsOf(shape).map(([key, part]) => (shape.kind === "list" ? "" : keyOf(key)) + fetched(part));
  return shape.kind === "list" ? `[${parts}]` : `{${parts}}`;
}

/** What `f` or `fInto` has to do, apart from its checks. */
function expectedOf({ name, parameters, result }: Formula, elements: boolean): string[] {
  const fills = elements && !("variable" in result);
  const takes = parameters
    .flatMap(({ shape }, index) => pathsOf(shape, `#${index + Number(fills)}`))
    .map(([shape, path]) => {
      if (shape.kind === "residue")
        return `${elements ? "takeElement" : "takeBigInt"}(r${keyOf(shape.slot)},${path},…)`;
      if ("variable" in shape)
        return `${shape.kind === "number" ? "takeNumber" : "takeBoolean"}(${shape.variable},${path},…)`;
      return "array" in shape ? `takeBytes(${shape.array},${path},${shape.kind},…)` : "?";
    });
  const gives = fills
    ? pathsOf(result, "#0").map(([shape, path]) =>
        shape.kind === "residue" ? `copy(${path},r${keyOf(shape.slot)})` : `(${path} = ${fetched(shape)})`,
      )
    : [`return ${fetched(result)}`];
  const all = [...takes, `runFormula(${name}$formula)`, ...gives];
  return all.some((line) => /[(,]r\[/.test(line)) ? [`const r = registersOf(${name}$formula)`, ...all] : all;
}

/** Checks that `f` and `fInto` put each argument where the formula reads it, run it, and fetch each result from its place. */
export function checkWrappers(text: ModuleText, formula: Formula): void {
  for (const [name, elements] of [
    [formula.name, false],
    [`${formula.name}Into`, true],
  ] as const) {
    if (!text.declarationOf(name)) continue;
    const declaration = text.functions.get(name);
    if (!declaration?.body) throw new Violation("syntax", `${name} is not a function declaration`, text.lineOf(name));
    const parameters = parameterNames(declaration);
    const found = declaration.body.statements
      .map((statement) => ({ spelt: statementIn(statement, parameters), line: lineOf(statement) }))
      .filter(({ spelt }) => !CHECKS.test(spelt));
    const expected = expectedOf(formula, elements);
    for (let index = 0; index < Math.max(found.length, expected.length); index++) {
      if (found[index]?.spelt === expected[index]) continue;
      const problem = `${name} does not pass the formula's arguments and results as its source has them`;
      throw new Violation("shape", problem, found[index]?.line ?? lineOf(declaration));
    }
  }
}
