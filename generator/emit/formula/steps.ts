import type { Origin } from "../../formula/program.js";
import type { Schedule } from "../../formula/schedule.js";
import { type Dialect, ON_ELEMENTS, type Scheduled, type Step } from "../../formula/steps.js";
import { spellSum } from "../../formula/sum.js";
import { at } from "../../ir/at.js";
import type { SumKernel } from "../../proof/formula/sum-proof.js";
import type { FormulaSources } from "../../spec/formula-sources.js";
import { inert } from "../../spec/quoted-source.js";
import { indent, LINE_WIDTH, wrapWords } from "../../text/format.js";
import { printCondition, printInteger } from "./integers.js";
import type { Scope } from "./scope.js";

const LONGEST_QUOTE = 100;

/** Prints a formula's control flow, with a call for each step, under the source line that each came from. */
export class StepsPrinter {
  private readonly lines: Map<string, string[]>;
  private quoted = "";
  private readonly named = new Set<number>();

  constructor(
    private readonly scope: Scope,
    private readonly kernels: ReadonlyMap<string, SumKernel>,
    sources: FormulaSources,
    private readonly dialect: Dialect,
  ) {
    this.lines = new Map(sources.map(({ path, text }) => [path, text.split("\n")]));
  }

  /** @param loop the label of the innermost loop */
  statements(statements: readonly Scheduled[], loop: number | undefined): string[] {
    return statements.flatMap((statement) => [
      ...("origin" in statement ? this.quote(statement.origin) : []),
      ...this.statement(statement, loop),
    ]);
  }

  private statement(statement: Scheduled, loop: number | undefined): string[] {
    const { scope } = this;
    const nested = (body: readonly Scheduled[], inner = loop): string[] => this.statements(body, inner).map(indent);
    switch (statement.kind) {
      case "steps":
        return statement.steps.flatMap((step) => [...this.quote(step.origin), ...this.step(step)]);
      case "apply":
      case "call":
      case "throw":
        throw new Error(`internal error: no JavaScript for ${statement.kind}`);
      case "set":
        return [`${scope.assigned(statement.variable)} = ${printInteger(statement.value, scope)};`];
      case "break":
        if (statement.label === loop) return ["break;"];
        this.named.add(statement.label);
        return [`break part${statement.label};`];
      case "if": {
        const head = `if (${printCondition(statement.condition, scope)}) {`;
        const [ifTrue, ifFalse] = [nested(statement.ifTrue), nested(statement.ifFalse)];
        return [head, ...ifTrue, ...(ifFalse.length > 0 ? ["} else {", ...ifFalse] : []), "}"];
      }
      case "loop": {
        const body = nested(statement.body, statement.label);
        return [`${this.named.has(statement.label) ? `part${statement.label}: ` : ""}for (;;) {`, ...body, "}"];
      }
      case "scope":
        return [
          "// biome-ignore lint/suspicious/noConfusingLabels: a return or a continue leaves this block",
          `part${statement.label}: {`,
          ...nested(statement.body),
          "}",
        ];
    }
  }

  protected step(step: Step): string[] {
    const { scope } = this;
    const operands = step.operands.map((operand) => scope.operand(operand));
    if (step.op === "test") return [`${scope.assigned(step.variable)} = +isZero(${operands});`];
    const out = scope.operand(step.out);
    if (step.op === "inv") return [`${this.dialect.inv}(${out}, ${operands});`];
    if (step.op === "select")
      return [`${this.dialect.select}(${out}, ${scope.variable(step.flag)}, ${operands.join(", ")});`];
    const { routine, peak } = this.kernels.get(spellSum(step.sum)) as SumKernel;
    const call = wrapWords(`${routine}(${[out, ...operands].join(", ")});`.split(" "), LINE_WIDTH - 12).join("\n  ");
    if (step.times > 1) return [call, `for (let $ = 0; $ < ${step.times - 1}; $++) ${routine}(${out}, ${out});`];
    const meaning = ` // ${spellSum(step.sum, (index) => at(operands, index))}`;
    return [peak !== undefined && call.length + meaning.length <= LINE_WIDTH - 8 ? call + meaning : call];
  }

  private quote(origin: Origin | undefined): string[] {
    const place = origin && `${origin.file}:${origin.line}`;
    if (!origin || place === this.quoted) return [];
    this.quoted = place ?? "";
    const text = this.lines.get(origin.file)?.[origin.line - 1]?.trim() ?? "";
    return [`// At ${inert(`${place}: ${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}`)}`];
  }
}

/** The function that runs a formula on its registers, after the tables that it indexes. */
export function printSteps(
  { formula, body }: Schedule,
  scope: Scope,
  kernels: ReadonlyMap<string, SumKernel>,
  sources: FormulaSources,
  dialect: Dialect = ON_ELEMENTS,
): string {
  const statements = new StepsPrinter(scope, kernels, sources, dialect).statements(body, undefined);
  return stepsFunction(formula.name, statements, scope, dialect.register);
}

/** The function round a formula's statements. `register` is the type of what its frame holds. */
export function stepsFunction(name: string, statements: readonly string[], scope: Scope, register: string): string {
  const { before, after } = scope.frameStatements();
  const head = `function ${name}$steps(${scope.usesRegisters ? `r: readonly ${register}[]` : ""}): void {`;
  const comment = `/** \`${name}\` on its registers. \`limbsmith verify\` proves this against the source at the end of the file. */`;
  const declaration = [comment, head, ...[...before, ...statements, ...after].map(indent), "}"].join("\n");
  return [...scope.tables, declaration].join("\n\n");
}
