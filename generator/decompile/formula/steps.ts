import { ts } from "ts-morph";
import type { Formula, Origin } from "../../formula/program.js";
import { outputsOf } from "../../formula/shapes.js";
import { type Dialect, ON_ELEMENTS, type Scheduled, type Step } from "../../formula/steps.js";
import { operandCount, type Sum } from "../../formula/sum.js";
import type { ReadFormula } from "../../proof/formula/control.js";
import { MAX_REPEATS } from "../../proof/formula/equivalence.js";
import { Violation } from "../../proof/violation.js";
import type { ModuleText } from "../module-text.js";
import { bare, identifierName, isPlainCall, lineOf, notUnderstood, parameterNames, sidesOf } from "../syntax.js";
import type { Descriptor } from "./descriptor.js";
import { indexInto, int32Value } from "./literals.js";
import { Locals } from "./locals.js";

const PROBLEM = "this is no statement of a formula";

/** The labels in scope: by name, and that of the innermost loop under "". */
type Labels = ReadonlyMap<string, number>;

export function argumentsOf(
  expression: ts.Expression | undefined,
  callee: string,
  count: number,
): readonly ts.Expression[] | undefined {
  const node = expression && bare(expression);
  const matches =
    node && isPlainCall(node) && identifierName(node.expression) === callee && node.arguments.length === count;
  return matches ? node.arguments : undefined;
}

function bodyOf(statement: ts.Statement | undefined): readonly ts.Statement[] {
  return statement === undefined ? [] : ts.isBlock(statement) ? statement.statements : [statement];
}

export class StepsReader {
  private labels = 0;

  constructor(
    private readonly locals: Locals,
    private readonly sumOf: (routine: string) => Sum | undefined,
    private readonly dialect: Dialect,
  ) {}

  statements(statements: readonly ts.Statement[], labels: Labels): Scheduled[] {
    return statements.map((statement) => this.statement(statement, labels));
  }

  private statement(statement: ts.Statement, labels: Labels): Scheduled {
    const origin: Origin = { file: "", line: lineOf(statement) };
    if (ts.isExpressionStatement(statement)) return this.effect(bare(statement.expression), origin);
    if (ts.isBreakStatement(statement)) {
      return { kind: "break", label: labels.get(statement.label?.text ?? "") ?? notUnderstood(statement, PROBLEM) };
    }
    if (ts.isIfStatement(statement)) {
      const [ifTrue, ifFalse] = [statement.thenStatement, statement.elseStatement].map((side) =>
        this.statements(bodyOf(side), labels),
      );
      return {
        kind: "if",
        condition: this.locals.condition(statement.expression),
        ifTrue: ifTrue ?? [],
        ifFalse: ifFalse ?? [],
        origin,
      };
    }
    const [name, inner] = ts.isLabeledStatement(statement)
      ? [statement.label.text, statement.statement]
      : [undefined, statement];
    const label = this.labels++;
    const within = new Map(name === undefined ? labels : [...labels, [name, label]]);
    if (ts.isBlock(inner) && name)
      return { kind: "scope", label, body: this.statements(inner.statements, within), origin };
    if (!ts.isForStatement(inner)) notUnderstood(statement, PROBLEM);
    if (inner.initializer ?? inner.condition ?? inner.incrementor)
      return { kind: "steps", steps: [this.repeated(inner, origin)] };
    return { kind: "loop", label, body: this.statements(bodyOf(inner.statement), within.set("", label)), origin };
  }

  /** `for (let $ = 0; $ < times; $++) kernel(x, x);` */
  private repeated(loop: ts.ForStatement, origin: Origin): Step {
    const head = [loop.initializer, loop.condition, loop.incrementor].map((part) =>
      part?.getText().replace(/\s+/g, " "),
    );
    const [, counter = "", count] =
      /^let ([\w$]+) = 0;\1 < ([1-9]\d*);\1\+\+$/.exec(head.join(";")) ?? notUnderstood(loop, PROBLEM);
    const [only, extra] = bodyOf(loop.statement);
    if (
      !only ||
      extra ||
      !ts.isExpressionStatement(only) ||
      this.locals.isTaken(counter) ||
      Number(count) > MAX_REPEATS
    ) {
      notUnderstood(loop, PROBLEM);
    }
    const step = this.inPlace(bare(only.expression), origin) ?? notUnderstood(loop, PROBLEM);
    return { ...step, times: Number(count) };
  }

  /** A sum of one register into itself, if the expression is that. */
  protected inPlace(call: ts.Expression, origin: Origin): Extract<Step, { op: "sum" }> | undefined {
    const step = this.step(call, origin);
    const [out, operand] = isPlainCall(call) ? call.arguments.map(identifierName) : [];
    return step.op === "sum" && step.operands.length === 1 && out === operand ? step : undefined;
  }

  protected effect(expression: ts.Expression, origin: Origin): Scheduled {
    const [target, value] = sidesOf(expression, ts.SyntaxKind.EqualsToken) ?? [];
    if (!target || !value) return { kind: "steps", steps: [this.step(expression, origin)] };
    const variable = this.locals.variable(target, true);
    const signed = bare(value);
    const converted = ts.isPrefixUnaryExpression(signed) && signed.operator === ts.SyntaxKind.PlusToken;
    const [tested] = argumentsOf(converted ? signed.operand : undefined, "isZero", 1) ?? [];
    if (!tested) return { kind: "set", variable, value: this.locals.integer(value), origin };
    return { kind: "steps", steps: [{ op: "test", variable, operands: [this.locals.operand(tested)], origin }] };
  }

  private step(call: ts.Expression, origin: Origin): Step {
    if (!isPlainCall(call)) notUnderstood(call, PROBLEM);
    const [first, ...rest] = call.arguments;
    const routine = identifierName(call.expression) ?? "";
    const out = this.locals.register(first ?? notUnderstood(call, PROBLEM));
    const flag = routine === this.dialect.select ? rest.shift() : undefined;
    const operands = rest.map((argument) => this.locals.operand(argument));
    if (flag && operands.length === 2) return { op: "select", flag: this.locals.variable(flag), out, operands, origin };
    if (routine === this.dialect.inv && operands.length === 1) return { op: "inv", out, operands, origin };
    const sum = this.sumOf(routine);
    if (!sum || operandCount(sum) !== operands.length) notUnderstood(call, "this is no call of a proved kernel");
    return { op: "sum", sum, out, operands, times: 1, origin };
  }
}

/** The variable that `FORMULA_INTEGERS[k] = variable` leaves as a result, if the statement is such a one. */
function storedBy(statement: ts.Statement | undefined, locals: Locals): number | undefined {
  const assignment =
    statement && ts.isExpressionStatement(statement) && sidesOf(statement.expression, ts.SyntaxKind.EqualsToken);
  const index = assignment && indexInto(assignment[0], "FORMULA_INTEGERS");
  if (!assignment || !index) return undefined;
  const variable = locals.variable(assignment[1]);
  return int32Value(index) === variable ? variable : notUnderstood(statement, "this stores another variable");
}

/** The locals that a formula's function declares, and its statements up to the stores of its integer results. */
export function readFrame<Own extends Locals>(
  text: ModuleText,
  formula: Formula,
  localsFor: (frame: string | undefined) => Own,
): { locals: Own; statements: ts.Statement[] } {
  const name = `${formula.name}$steps`;
  const declaration = text.functions.get(name);
  if (!declaration?.body) throw new Violation("syntax", `${name} is missing`);
  const [frame, extra] = parameterNames(declaration);
  if (extra || localsFor(undefined).isTaken(frame ?? "")) notUnderstood(declaration, "this hides another name");
  const locals = localsFor(frame);
  const statements = [...declaration.body.statements];
  while (statements[0] && ts.isVariableStatement(statements[0]))
    locals.declare(statements.shift() as ts.VariableStatement);
  const missing = new Set(outputsOf(formula).variables);
  for (
    let stored = storedBy(statements.at(-1), locals);
    stored !== undefined;
    stored = storedBy(statements.at(-1), locals)
  ) {
    missing.delete(stored);
    statements.pop();
  }
  if (missing.size > 0) throw new Violation("shape", "a result of the formula is not stored", lineOf(declaration));
  return { locals, statements };
}

/**
 * A formula's function: declarations, then statements, then the stores of its integer results.
 * @param sumOf what a kernel is proved to compute
 */
export function readSteps(
  text: ModuleText,
  formula: Formula,
  descriptor: Descriptor,
  sumOf: (routine: string) => Sum | undefined,
  dialect: Dialect = ON_ELEMENTS,
): ReadFormula {
  const { locals, statements } = readFrame(text, formula, (frame) => new Locals(text, formula, descriptor, frame));
  return {
    body: new StepsReader(locals, sumOf, dialect).statements(statements, new Map()),
    integerTables: locals.integerTables,
  };
}
