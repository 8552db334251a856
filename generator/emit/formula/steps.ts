import type { Origin } from "../../formula/program.js";
import type { RoutineSchedule, Schedule } from "../../formula/schedule.js";
import { type Dialect, ON_ELEMENTS, type Scheduled, type Step } from "../../formula/steps.js";
import { spellSum } from "../../formula/sum.js";
import { at } from "../../ir/at.js";
import { isRoutine, partNames } from "../../layout/formula-spelling.js";
import type { SumKernel } from "../../proof/formula/sum-proof.js";
import type { FormulaSources } from "../../spec/formula-sources.js";
import { inert } from "../../spec/quoted-source.js";
import { indent, LINE_WIDTH, wrapWords } from "../../text/format.js";
import { printCondition, printInteger } from "./integers.js";
import type { Scope } from "./scope.js";
import { printApply, printCall, printInvocation, printThrow } from "./statements.js";

const LONGEST_QUOTE = 100;

/** Prints a formula's control flow, with a call for each step, under the source line that each came from. */
export class StepsPrinter {
  private readonly lines = new Map<string, string[] | undefined>();
  private quoted = "";
  private readonly named = new Set<number>();

  constructor(
    private readonly scope: Scope,
    private readonly kernels: ReadonlyMap<string, SumKernel>,
    private readonly sources: FormulaSources,
    private readonly dialect: Dialect,
  ) {}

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
        return [printApply(statement, scope)];
      case "call":
        return printCall(statement, scope);
      case "throw":
        return [printThrow(statement.error)];
      case "set": {
        const { variable, value, origin } = statement;
        return [`${scope.target({ op: "variable", variable })} = ${printInteger(value, scope, origin)};`];
      }
      case "break":
        if (statement.label === loop) return ["break;"];
        this.named.add(statement.label);
        return [`break part${statement.label};`];
      case "if": {
        const head = `if (${printCondition(statement.condition, scope, statement.origin)}) {`;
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
    if (step.op === "test")
      return [`${scope.target({ op: "variable", variable: step.variable })} = +isZero(${operands});`];
    const out = scope.target(step.out);
    // A temporary holds many values in turn, so the user's name for one of them is only a remark.
    const name = step.out.op === "temporary" && step.out.name !== undefined ? inert(step.out.name) : undefined;
    const remark = name === undefined ? "" : ` // as ${name}`;
    if (step.op === "inv") return [`${this.dialect.inv}(${out}, ${operands});${remark}`];
    if (step.op === "select")
      return [`${this.dialect.select}(${out}, ${scope.variable(step.flag)}, ${operands.join(", ")});${remark}`];
    const { routine, peak } = this.kernels.get(spellSum(step.sum)) as SumKernel;
    const call = printInvocation(routine, [out, ...operands]);
    if (step.times > 1)
      return [call, `for (let $ = 0; $ < ${step.times - 1}; $++) ${routine}(${out}, ${out});${remark}`];
    const meaning = `${remark ? `${remark} =` : " //"} ${spellSum(step.sum, (index) => at(operands, index))}`;
    return [call + (peak !== undefined && call.length + meaning.length <= LINE_WIDTH - 8 ? meaning : remark)];
  }

  private quote(origin: Origin | undefined): string[] {
    const place = origin && `${origin.file}:${origin.line}`;
    if (!origin || place === this.quoted) return [];
    this.quoted = place ?? "";
    if (!this.lines.has(origin.file))
      this.lines.set(origin.file, this.sources.find(({ path }) => path === origin.file)?.text.split("\n"));
    const text = this.lines.get(origin.file)?.[origin.line - 1]?.trim() ?? "";
    const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
    return [`// At ${inert(shown === "" ? this.quoted : `${place}: ${shown}`)}`];
  }
}

/** The function that runs a formula or a routine on its registers, after the tables that it indexes. */
export function printSteps(
  { body }: Schedule | RoutineSchedule,
  scope: Scope,
  kernels: ReadonlyMap<string, SumKernel>,
  sources: FormulaSources,
  dialect: Dialect = ON_ELEMENTS,
): string {
  const statements = new StepsPrinter(scope, kernels, sources, dialect).statements(body, undefined);
  return stepsFunction(statements, scope, dialect.register);
}

/** The function round some statements. `register` is the type of what its frame holds. */
export function stepsFunction(statements: readonly string[], scope: Scope, register: string): string {
  const { unit } = scope;
  const { parameters, before, after } = scope.frameStatements(register);
  const list = wrapWords(parameters.join(",\n").split("\n"), LINE_WIDTH - 40).join("\n  ");
  const role = isRoutine(unit) ? ", which formulas call" : " on its registers";
  const declaration = [
    `/** \`${unit.name}\`${role}. \`limbsmith verify\` proves this against the program at the end of the file. */`,
    `function ${partNames(unit).steps}(${list}): void {`,
    ...[...before, ...statements, ...after].map(indent),
    "}",
  ];
  return [...scope.tables, declaration.join("\n")].join("\n\n");
}
