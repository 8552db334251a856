import { magnitude } from "../../common/integers.js";
import { ON_ELEMENTS, type Operand, type Scheduled, type Step } from "../../formula/steps.js";
import { bindOperands, type Sum } from "../../formula/sum.js";
import { at } from "../../ir/at.js";
import type { FormulaSources } from "../../spec/formula-sources.js";
import { LINE_WIDTH, wrapWords } from "../../text/format.js";
import { StepsPrinter, stepsFunction } from "../formula/steps.js";
import type { BigintScope } from "./scope.js";

/** A temporary without a product may be this many times m before it is reduced. A slot is always below m. */
const MAX_WEIGHT = 64n;

/** Signed terms, the positive ones first. A lone sign or factor never joins a factor: the proof would see another form. */
function spellTerms(terms: readonly (readonly [coefficient: bigint, text: string])[]): string {
  const spell = (sign: bigint): string[] =>
    terms
      .filter(([coefficient]) => coefficient * sign > 0n)
      .map(([coefficient, text]) => (magnitude(coefficient) === 1n ? text : `${text} * ${magnitude(coefficient)}n`));
  const [added, taken] = [spell(1n).join(" + "), spell(-1n)];
  return added === "" ? `-(${taken.join(" + ")})` : [added, ...taken].join(" - ");
}

function spellSum(sum: Sum, operands: readonly string[]): string {
  const terms = bindOperands(sum, operands, (factor, names) => {
    const text = spellTerms(factor.map((coefficient, index) => [coefficient, at(names, index)]));
    return factor.length === 1 && factor[0] === 1n ? text : `(${text})`;
  });
  return spellTerms(terms.map(({ coefficient, left, right }) => [coefficient, right ? `${left} * ${right}` : left]));
}

/** Prints each step as an assignment to a `bigint`. Values may be negative until they leave the formula. */
class BigintPrinter extends StepsPrinter {
  /** For each temporary, a bound on its magnitude as a multiple of m. */
  private readonly weights = new Map<number, bigint>();

  constructor(
    private readonly values: BigintScope,
    sources: FormulaSources,
  ) {
    super(values, new Map(), sources, ON_ELEMENTS);
  }

  protected override step(step: Step): string[] {
    const { values } = this;
    const operands = step.operands.map((operand) => values.operand(operand));
    const weights = step.operands.map((operand) => this.weightOf(operand));
    if (step.op === "test")
      return [`${values.target({ op: "variable", variable: step.variable })} = residueOf(${operands}) === 0n ? 1 : 0;`];
    const out = values.target(step.out);
    const assign = (text: string, weight: bigint | undefined): string => {
      const fits = weight !== undefined && weight <= (step.out.op === "slot" ? 1n : MAX_WEIGHT);
      if (step.out.op === "temporary") this.weights.set(step.out.temporary, fits ? weight : 1n);
      return wrapWords(`${out} = ${fits ? text : `remainderOf(${text})`};`.split(" "), LINE_WIDTH - 12).join("\n  ");
    };
    if (step.op === "inv") return [assign(`inverseOrZero(${operands})`, 1n)];
    if (step.op === "select") {
      const heaviest = weights.find((weight) => weights.every((other) => other <= weight));
      return [assign(`${values.variable(step.flag)} === 0 ? ${operands.join(" : ")}`, heaviest)];
    }
    const first = assign(spellSum(step.sum, operands), linearWeight(step.sum, weights));
    if (step.times === 1) return [first];
    return [first, `for (let $ = 0; $ < ${step.times - 1}; $++) ${assign(spellSum(step.sum, [out]), undefined)}`];
  }

  private weightOf(operand: Operand): bigint {
    return operand.op === "temporary" ? (this.weights.get(operand.temporary) ?? 1n) : 1n;
  }
}

/** A bound on a sum as a multiple of m, or undefined if it has a product. */
function linearWeight(sum: Sum, weights: readonly bigint[]): bigint | undefined {
  if (sum.some(({ right }) => right !== undefined)) return undefined;
  return bindOperands(sum, weights, (factor, own) =>
    factor.reduce((total, coefficient, index) => total + magnitude(coefficient) * at(own, index), 0n),
  ).reduce((total, { coefficient, left }) => total + magnitude(coefficient) * left, 0n);
}

/** The function that runs a formula or a routine on `bigint` variables, after the tables that it indexes. */
export function printBigintSteps(body: readonly Scheduled[], scope: BigintScope, sources: FormulaSources): string {
  return stepsFunction(new BigintPrinter(scope, sources).statements(body, undefined), scope, "Cell");
}
