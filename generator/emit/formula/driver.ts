import type { Integer, IntegerOperator, Stored } from "../../formula/program.js";
import type { Schedule } from "../../formula/schedule.js";
import { byteArraysOf, inputsOf, outputsOf } from "../../formula/shapes.js";
import type { Operand, Scheduled, Step } from "../../formula/steps.js";
import { spellSum } from "../../formula/sum.js";
import { at } from "../../ir/at.js";
import { type FormulaMemory, flagAddress } from "../../layout/formula-memory.js";
import type { SumKernel } from "../../proof/formula/sum-proof.js";

/** What can fail is a call of a function in templates/formulas/module.hbs. */
const OPERATORS: Readonly<Record<IntegerOperator, string>> = {
  "+": "call $plus",
  "-": "call $minus",
  "*": "call $times",
  "%": "call $remainder",
  floorDiv: "call $floorDiv",
  truncDiv: "call $truncDiv",
  ">>>": "call $shiftUnsigned",
  "&": "i32.and",
  "|": "i32.or",
  "^": "i32.xor",
  "<<": "i32.shl",
  ">>": "i32.shr_s",
  "<": "i32.lt_s",
  "<=": "i32.le_s",
  "===": "i32.eq",
  "!==": "i32.ne",
};

/** What a formula's function refers to in its binary. */
export interface Surroundings {
  readonly memory: FormulaMemory;
  readonly kernels: ReadonlyMap<string, SumKernel>;
  constant(value: bigint): number;
  /** The address of a table of these words. */
  table(words: readonly number[]): number;
}

const word = (value: number): string => `(i32.const ${value})`;

/** Prints a formula's control flow as one WebAssembly function that calls its kernels. */
class DriverPrinter {
  constructor(
    private readonly schedule: Schedule,
    private readonly binary: Surroundings,
  ) {}

  statements(statements: readonly Scheduled[]): string {
    return statements.map((statement) => this.statement(statement)).join("\n");
  }

  private statement(statement: Scheduled): string {
    switch (statement.kind) {
      case "steps":
        return statement.steps.map((step) => this.step(step)).join("\n");
      case "set":
        return `(local.set ${statement.variable} ${this.integer(statement.value)})`;
      case "break":
        return `(br $part${statement.label})`;
      case "if":
        return `(if ${this.integer(statement.condition)} (then ${this.statements(statement.ifTrue)}) (else ${this.statements(statement.ifFalse)}))`;
      case "loop":
        return `(block $part${statement.label} (loop ${this.statements(statement.body)} (br 0)))`;
      case "scope":
        return `(block $part${statement.label} ${this.statements(statement.body)})`;
      default:
        throw new Error(`internal error: ${statement.kind} in the old driver`);
    }
  }

  private step(step: Step): string {
    const { memory, kernels } = this.binary;
    const operands = step.operands.map((operand) => this.operand(operand)).join(" ");
    const leave = `(call $leave ${word(memory.bridge)} ${operands})`;
    if (step.op === "test") return `${leave} (local.set ${step.variable} (call $isZero))`;
    const out = this.operand(step.out);
    if (step.op === "inv") return `${leave} (call $invert) (call $enter ${out} ${word(memory.bridge)})`;
    if (step.op === "select") {
      const flag = word(flagAddress(memory));
      return `(i64.store ${flag} (i64.extend_i32_u (local.get ${step.flag}))) (call $select ${out} ${flag} ${operands})`;
    }
    const call = `call $${kernels.get(spellSum(step.sum))?.routine} ${out}`;
    if (step.times === 1) return `(${call} ${operands})`;
    const again = "(br_if 0 (local.tee $left (i32.sub (local.get $left) (i32.const 1))))";
    return `(${call} ${operands}) (local.set $left ${word(step.times - 1)}) (loop (${call} ${out}) ${again})`;
  }

  private address(operand: Stored | Extract<Operand, { op: "temporary" }>): number {
    if (operand.op === "constant") return this.binary.constant(operand.value);
    const { registers, registerBytes } = this.binary.memory;
    const index = operand.op === "slot" ? operand.slot : this.schedule.formula.slots.length + operand.temporary;
    return registers + registerBytes * index;
  }

  private entry(words: readonly number[], index: string): string {
    return `(i32.load offset=${this.binary.table(words)} (i32.shl ${index} ${word(2)}))`;
  }

  private operand(operand: Operand): string {
    if (operand.op !== "pick") return word(this.address(operand));
    return this.entry(
      operand.entries.map((entry) => this.address(entry)),
      `(local.get ${operand.index})`,
    );
  }

  private integer(value: Integer): string {
    const { formula } = this.schedule;
    const { arrays } = this.binary.memory;
    switch (value.op) {
      case "literal":
        return word(value.value);
      case "variable":
        return `(local.get ${value.variable})`;
      case "binary":
        return `(${OPERATORS[value.operator]} ${this.integer(value.left)} ${this.integer(value.right)})`;
      case "within":
        return `(call $within ${this.integer(value.index)} ${word(value.length)})`;
      case "length":
        return `(i32.load ${word(arrays + 8 * value.array + 4)})`;
      case "byte":
        return `(call $read${at(byteArraysOf(formula), value.array)} ${word(arrays + 8 * value.array)} ${this.integer(value.index)})`;
      case "entry":
        return this.entry(at(formula.integerTables, value.table).entries, this.integer(value.index));
    }
  }
}

/** A formula as an exported function. Its integer variables are its first locals, in order. */
export function printDriver(schedule: Schedule, name: string, binary: Surroundings): string {
  const { formula, body } = schedule;
  const port = (variable: number): string => word(binary.memory.integers + 4 * variable);
  return [
    `(func (export "${name}") ${"(local i32) ".repeat(formula.variables.length)}(local $left i32)`,
    ...inputsOf(formula).variables.map((variable) => `(local.set ${variable} (i32.load ${port(variable)}))`),
    new DriverPrinter(schedule, binary).statements(body),
    ...outputsOf(formula).variables.map((variable) => `(i32.store ${port(variable)} (local.get ${variable}))`),
    ")",
  ].join("\n");
}
