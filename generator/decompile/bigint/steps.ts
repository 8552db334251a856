import { ts } from "ts-morph";
import type { Origin, Place } from "../../formula/program.js";
import { outputsOf } from "../../formula/shapes.js";
import {
  ON_ELEMENTS,
  type Operand,
  type Register,
  type Scheduled,
  type Step,
  type Steps,
  walk,
} from "../../formula/steps.js";
import { RING_SUMS, SQUARE, type Sum } from "../../formula/sum.js";
import { type Callable, isRoutine, partNames } from "../../layout/formula-spelling.js";
import type { ReadFormula } from "../../proof/formula/control.js";
import { Violation } from "../../proof/violation.js";
import type { Descriptor } from "../formula/descriptor.js";
import { readFrame } from "../formula/frame.js";
import { argumentsOf, int32Value, integerOf } from "../formula/literals.js";
import { StepsReader } from "../formula/steps.js";
import type { ModuleText } from "../module-text.js";
import { bare, notUnderstood, sidesOf } from "../syntax.js";
import { BigintLocals, cellIn } from "./locals.js";

const { EqualsToken, EqualsEqualsEqualsToken, AsteriskToken, MinusToken } = ts.SyntaxKind;
const OPERATORS: ReadonlyMap<string, string> = new Map([
  ["+", "add"],
  ["-", "sub"],
  ["*", "mul"],
]);

/** An expression without the reduction round it, which changes no residue. */
function unreduced(expression: ts.Expression): ts.Expression {
  return bare(argumentsOf(expression, "remainderOf", 1)?.[0] ?? expression);
}

/** Reads each operator of an assignment as a step of its own. */
class BigintReader extends StepsReader {
  constructor(private readonly values: BigintLocals) {
    super(values, () => undefined, ON_ELEMENTS);
  }

  protected override effect(expression: ts.Expression, origin: Origin): Scheduled {
    const { values } = this;
    const [target, value] = sidesOf(expression, EqualsToken) ?? notUnderstood(expression, "this is no assignment");
    const steps: Step[] = [];
    if (values.sortOf(target) === "residue") {
      const operands = [this.compute(value, steps, origin)];
      steps.push({ op: "sum", sum: RING_SUMS.copy as Sum, out: values.register(target), operands, times: 1, origin });
      return { kind: "steps", steps };
    }
    const variable = values.variable(target, true);
    const choice = bare(value);
    if (!ts.isConditionalExpression(choice))
      return { kind: "set", variable, value: this.integers.integer(value), origin };
    const { condition, whenTrue, whenFalse } = choice;
    const [residue, zero] = sidesOf(condition, EqualsEqualsEqualsToken) ?? [];
    const [tested] = argumentsOf(residue, "residueOf", 1) ?? [];
    if (!tested || zero?.getText() !== "0n" || int32Value(whenTrue) !== 1 || int32Value(whenFalse) !== 0)
      notUnderstood(choice, "this is no test for zero");
    const operands = [this.compute(tested, steps, origin)];
    return { kind: "steps", steps: [...steps, { op: "test", variable, operands, origin }] };
  }

  /** `x = remainderOf(x * x)`. */
  protected override inPlace(expression: ts.Expression, origin: Origin): Extract<Step, { op: "sum" }> | undefined {
    const [target, value] = sidesOf(expression, EqualsToken) ?? [];
    const factors = value && sidesOf(unreduced(value), AsteriskToken);
    if (!target || !factors?.every((factor) => factor.getText() === target.getText())) return undefined;
    const out = this.values.register(target);
    return { op: "sum", sum: SQUARE, out, operands: [out], times: 1, origin };
  }

  /** Adds the steps of an expression, and gives where its value is. */
  private compute(expression: ts.Expression, steps: Step[], origin: Origin): Operand {
    const node = unreduced(expression);
    const all = (...parts: readonly ts.Expression[]): { operands: Operand[]; out: Register; origin: Origin } => ({
      operands: parts.map((part) => this.compute(part, steps, origin)),
      out: this.values.temporary(),
      origin,
    });
    const operation = ts.isBinaryExpression(node) ? OPERATORS.get(node.operatorToken.getText()) : undefined;
    const inverted = argumentsOf(node, "inverseOrZero", 1);
    let step: Step;
    if (ts.isBinaryExpression(node) && operation) {
      step = { op: "sum", sum: RING_SUMS[operation] as Sum, times: 1, ...all(node.left, node.right) };
    } else if (ts.isPrefixUnaryExpression(node) && node.operator === MinusToken) {
      step = { op: "sum", sum: RING_SUMS.neg as Sum, times: 1, ...all(node.operand) };
    } else if (ts.isConditionalExpression(node)) {
      const [flag, zero] = sidesOf(node.condition, EqualsEqualsEqualsToken) ?? [];
      if (!flag || !zero || int32Value(zero) !== 0) notUnderstood(node.condition, "this is no flag");
      step = { op: "select", flag: this.values.variable(flag), ...all(node.whenTrue, node.whenFalse) };
    } else if (inverted) step = { op: "inv", ...all(...inverted) };
    else return this.values.operand(node);
    steps.push(step);
    return step.out;
  }
}

/** The slot that `r[k][0] = residueOf(slot)` leaves as a result, if the statement is such a one. */
function slotStoredBy(statement: ts.Statement | undefined, locals: BigintLocals): number | undefined {
  if (!statement || !ts.isExpressionStatement(statement)) return undefined;
  const [target, value] = sidesOf(statement.expression, EqualsToken) ?? [];
  const cell = target && cellIn(target);
  const position = cell && locals.positionOf(cell);
  const [stored] = argumentsOf(value, "residueOf", 1) ?? [];
  if (!position || !stored) return undefined;
  const operand = locals.operand(stored);
  return operand.op === "slot" && operand.slot === integerOf(position)
    ? operand.slot
    : notUnderstood(statement, "this stores another residue");
}

function slotsWrittenBy(body: readonly Scheduled[]): Set<number> {
  const places = [...walk<Steps>(body)].flatMap(({ statement }): readonly (Place | Register)[] => {
    if (statement.kind === "steps") return statement.steps.flatMap((step) => ("out" in step ? step.out : []));
    return "results" in statement ? statement.results : [];
  });
  return new Set(places.flatMap((place) => (place.op === "slot" ? place.slot : [])));
}

/** A function on `bigint`: declarations, then statements, then the stores of its results. */
export function readBigintSteps(text: ModuleText, unit: Callable, descriptor: Descriptor): ReadFormula {
  const { locals, statements } = readFrame(text, unit, (frame) => new BigintLocals(text, unit, descriptor, frame));
  const stored = new Set<number>();
  const last = (): number | undefined => slotStoredBy(statements.at(-1), locals);
  for (let slot = last(); slot !== undefined; slot = last()) {
    stored.add(slot);
    statements.pop();
  }
  const read = new BigintReader(locals).read(statements);
  const written = slotsWrittenBy(read.body);
  if (!isRoutine(unit) && outputsOf(unit).slots.some((slot) => written.has(slot) && !stored.has(slot)))
    throw new Violation("shape", "a result of the formula is not stored", text.lineOf(partNames(unit).steps));
  return read;
}
