import { ts } from "ts-morph";
import type { Origin, Routine } from "../../formula/program.js";
import { type Dialect, ON_ELEMENTS, type Scheduled, type Step } from "../../formula/steps.js";
import { operandCount, type Sum } from "../../formula/sum.js";
import { statementsOf } from "../../formula/units.js";
import { at } from "../../ir/at.js";
import { argumentOrder, type Callable, partNames, returnedBy } from "../../layout/formula-spelling.js";
import type { ReadFormula } from "../../proof/formula/control.js";
import { MAX_REPEATS } from "../../proof/formula/equivalence.js";
import type { ModuleText } from "../module-text.js";
import { bare, identifierName, isPlainCall, lineOf, notUnderstood, sidesOf } from "../syntax.js";
import type { Descriptor } from "./descriptor.js";
import { readFrame } from "./frame.js";
import { IntegerReader } from "./integers.js";
import { argumentsOf, indexInto, int32Value } from "./literals.js";
import { Locals, SORTS } from "./locals.js";
import { readApplied, readThrown } from "./primitives.js";

const { EqualsToken } = ts.SyntaxKind;
const PROBLEM = "this is no statement of a formula";

/** The labels in scope: by name, and that of the innermost loop under "". */
type Labels = ReadonlyMap<string, number>;

function bodyOf(statement: ts.Statement | undefined): readonly ts.Statement[] {
  return statement === undefined ? [] : ts.isBlock(statement) ? statement.statements : [statement];
}

/** Reads a function's control flow, primitives and calls, and its steps as calls of kernels. */
export class StepsReader {
  protected readonly integers: IntegerReader;
  private readonly routines: ReadonlyMap<string, Routine>;
  private labels = 0;

  constructor(
    private readonly locals: Locals,
    private readonly sumOf: (routine: string) => Sum | undefined,
    private readonly dialect: Dialect,
  ) {
    this.integers = new IntegerReader(locals);
    const called = statementsOf(locals.unit).flatMap((one) => (one.kind === "call" ? one.routine : []));
    this.routines = new Map(called.map((routine) => [partNames(routine).steps, routine]));
  }

  read(statements: readonly ts.Statement[]): ReadFormula {
    return { body: this.statements(statements, new Map()), integerTables: this.integers.tables };
  }

  private statements(statements: readonly ts.Statement[], labels: Labels): Scheduled[] {
    const rest = statements.toReversed();
    const read: Scheduled[] = [];
    for (let next = rest.pop(); next; next = rest.pop())
      read.push(this.call(next, rest) ?? this.statement(next, labels));
    return read;
  }

  /** A call of a routine, if the statement is one, with those after it that fetch its results. */
  private call(statement: ts.Statement, rest: ts.Statement[]): Scheduled | undefined {
    const { locals } = this;
    const call = ts.isExpressionStatement(statement) ? bare(statement.expression) : undefined;
    if (!call || !isPlainCall(call)) return undefined;
    const routine = this.routines.get(identifierName(call.expression) ?? "");
    if (!routine) return undefined;
    const order = argumentOrder(routine.results, routine.parameters, locals.byValue);
    if (call.arguments.length !== order.length) notUnderstood(call, "these are not the routine's arguments");
    const given = new Map(order.map((place, index) => [place, at(call.arguments, index)]));
    for (const { place, array, index } of returnedBy(routine, locals.byValue)) {
      const next = rest.pop();
      const [target, value] = (next && ts.isExpressionStatement(next) && sidesOf(next.expression, EqualsToken)) || [];
      const entry = value && indexInto(value, array);
      if (!target || !entry || int32Value(entry) !== index) notUnderstood(next ?? call, "this does not fetch a result");
      given.set(place, target);
    }
    return {
      kind: "call",
      routine,
      operands: routine.parameters.map((place) => locals.atom(given.get(place) as ts.Expression, SORTS[place.op])),
      results: routine.results.map((place) => locals.place(given.get(place) as ts.Expression, SORTS[place.op])),
      origin: { file: "", line: lineOf(statement) },
    };
  }

  private statement(statement: ts.Statement, labels: Labels): Scheduled {
    const origin: Origin = { file: "", line: lineOf(statement) };
    const error = readThrown(this.locals, statement);
    if (error) return { kind: "throw", error, origin };
    if (ts.isExpressionStatement(statement)) {
      const expression = bare(statement.expression);
      const [target, value = expression] = sidesOf(expression, EqualsToken) ?? [];
      const applied = readApplied(this.locals, target, value);
      return applied ? { kind: "apply", ...applied, origin } : this.effect(expression, origin);
    }
    if (ts.isBreakStatement(statement)) {
      return { kind: "break", label: labels.get(statement.label?.text ?? "") ?? notUnderstood(statement, PROBLEM) };
    }
    if (ts.isIfStatement(statement)) {
      const [ifTrue, ifFalse] = [statement.thenStatement, statement.elseStatement].map((side) =>
        this.statements(bodyOf(side), labels),
      );
      return {
        kind: "if",
        condition: this.integers.condition(statement.expression),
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
    const [target, value] = sidesOf(expression, EqualsToken) ?? [];
    if (!target || !value) return { kind: "steps", steps: [this.step(expression, origin)] };
    const variable = this.locals.variable(target, true);
    const signed = bare(value);
    const converted = ts.isPrefixUnaryExpression(signed) && signed.operator === ts.SyntaxKind.PlusToken;
    const [tested] = argumentsOf(converted ? signed.operand : undefined, "isZero", 1) ?? [];
    if (!tested) return { kind: "set", variable, value: this.integers.integer(value), origin };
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

/**
 * The function of a formula or a routine: declarations, then statements, then the stores of its results.
 * @param sumOf what a kernel is proved to compute
 */
export function readSteps(
  text: ModuleText,
  unit: Callable,
  descriptor: Descriptor,
  sumOf: (routine: string) => Sum | undefined,
  dialect: Dialect = ON_ELEMENTS,
): ReadFormula {
  const { locals, statements } = readFrame(text, unit, (frame) => new Locals(text, unit, descriptor, frame));
  return new StepsReader(locals, sumOf, dialect).read(statements);
}
