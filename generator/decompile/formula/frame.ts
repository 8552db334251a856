import { ts } from "ts-morph";
import { type Callable, isRoutine, partNames, placeKey, returnedBy } from "../../layout/formula-spelling.js";
import { Violation } from "../../proof/violation.js";
import type { ModuleText } from "../module-text.js";
import { bare, identifierName, lineOf, notUnderstood, parameterNames, sidesOf } from "../syntax.js";
import { argumentsOf, indexInto, int32Value } from "./literals.js";
import type { Locals } from "./locals.js";

/** The `r` of `const r = frameOf(descriptor);`. */
function frameDeclaredBy(statement: ts.Statement | undefined, descriptor: string): string | undefined {
  if (!statement || !ts.isVariableStatement(statement) || statement.modifiers) return undefined;
  const [declaration, extra] = statement.declarationList.declarations;
  const [argument] = argumentsOf(declaration?.initializer, "frameOf", 1) ?? [];
  if (!declaration || !argument) return undefined;
  return !extra && ts.isIdentifier(declaration.name) && identifierName(argument) === descriptor
    ? declaration.name.text
    : notUnderstood(statement, "these are not the routine's registers");
}

/** Takes off the end of a function the stores of its results, and the mentions of what it never reads. */
function takeStores(statements: ts.Statement[], unit: Callable, locals: Locals): boolean {
  const returned = returnedBy(unit, locals.byValue);
  const missing = new Set(returned);
  for (let last = statements.at(-1); last && ts.isExpressionStatement(last); last = statements.at(-1)) {
    const expression = bare(last.expression);
    if (!ts.isVoidExpression(expression) || identifierName(expression.expression) === undefined) {
      const [target, value] = sidesOf(expression, ts.SyntaxKind.EqualsToken) ?? [];
      const array = ["FORMULA_INTEGERS", "ROUTINE_BIGINTS"].find((name) => target && indexInto(target, name));
      if (!target || !value || !array) break;
      const index = int32Value(indexInto(target, array) as ts.Expression);
      const atom = locals.atom(value, locals.sortOf(value));
      const result = returned.find((one) => one.array === array && one.index === index);
      // Any variable may be stored in its own entry.
      const due = result?.place ?? { op: "variable", variable: array === "FORMULA_INTEGERS" ? (index ?? -1) : -1 };
      if ("value" in atom || placeKey(atom) !== placeKey(due)) notUnderstood(last, "this stores another variable");
      if (result) missing.delete(result);
    }
    statements.pop();
  }
  return missing.size === 0;
}

/** The locals that the function of a formula or a routine declares, and its statements up to the stores of its results. */
export function readFrame<Own extends Locals>(
  text: ModuleText,
  unit: Callable,
  localsFor: (frame: string | undefined) => Own,
): { locals: Own; statements: ts.Statement[] } {
  const { steps, descriptor } = partNames(unit);
  const declaration = text.functions.get(steps);
  if (!declaration?.body) throw new Violation("syntax", `${steps} is missing`);
  const parameters = parameterNames(declaration);
  const statements = [...declaration.body.statements];
  const frame = isRoutine(unit) ? frameDeclaredBy(statements[0], descriptor) : parameters.shift();
  if (isRoutine(unit) && frame !== undefined) statements.shift();
  if (localsFor(undefined).isTaken(frame ?? "")) notUnderstood(declaration, "this hides another name");
  const locals = localsFor(frame);
  locals.declareParameters(parameters, declaration);
  while (statements[0] && ts.isVariableStatement(statements[0]))
    locals.declare(statements.shift() as ts.VariableStatement);
  if (!takeStores(statements, unit, locals))
    throw new Violation("shape", `a result of ${unit.name} is not stored`, lineOf(declaration));
  return { locals, statements };
}
