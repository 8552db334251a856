import type { Formula, Integer, IntegerOperator, Origin, Stored } from "../../formula/program.js";
import { byteArraysOf, inputsOf, outputsOf } from "../../formula/shapes.js";
import type { Operand, Register, Scheduled, Step } from "../../formula/steps.js";
import { operandCount, type Sum } from "../../formula/sum.js";
import { type FormulaMemory, flagAddress } from "../../layout/formula-memory.js";
import type { ReadFormula } from "../../proof/formula/control.js";
import { MAX_REPEATS } from "../../proof/formula/equivalence.js";
import { reject } from "../wasm/binary.js";

const OPERATORS: ReadonlyMap<string, IntegerOperator> = new Map([
  ["call plus", "+"],
  ["call minus", "-"],
  ["call times", "*"],
  ["call remainder", "%"],
  ["call floorDiv", "floorDiv"],
  ["call truncDiv", "truncDiv"],
  ["call shiftUnsigned", ">>>"],
  ["i32.and", "&"],
  ["i32.or", "|"],
  ["i32.xor", "^"],
  ["i32.shl", "<<"],
  ["i32.shr_s", ">>"],
  ["i32.lt_s", "<"],
  ["i32.le_s", "<="],
  ["i32.eq", "==="],
  ["i32.ne", "!=="],
]);

/** What a formula's function refers to in its binary. */
export interface Surroundings {
  readonly memory: FormulaMemory;
  /** The formula's constants, and the number of the first. */
  readonly constants: readonly bigint[];
  readonly firstConstant: number;
  /** The words of each table, by its address. */
  readonly tables: ReadonlyMap<number, readonly number[]>;
  /** What the kernel with this name is proved to compute. */
  sumOf(name: string): Sum | undefined;
  readonly origin: Origin;
}

/** Reads instructions back into statements. Each statement starts and ends with an empty stack. */
class DriverReader {
  readonly integerTables: (readonly number[])[] = [];
  private position = 0;
  private labels = 0;
  private stack: Integer[] = [];

  constructor(
    private readonly lines: readonly string[],
    private readonly formula: Formula,
    private readonly binary: Surroundings,
  ) {}

  /** Moves past these instructions, if they are next. */
  take(...expected: readonly string[]): boolean {
    const found = expected.every((line, index) => this.lines[this.position + index] === line);
    if (found) this.position += expected.length;
    return found;
  }

  /** @param labels for each enclosing construct, innermost first, the label that a branch to it breaks */
  statements(labels: readonly (number | undefined)[]): Scheduled[] {
    const statements: Scheduled[] = [];
    for (let line = this.lines[this.position]; line !== undefined; line = this.lines[this.position]) {
      if (line === "end" || line === "else" || (line === "br 0" && labels[0] === undefined)) break;
      this.position++;
      if (this.compute(line)) continue;
      statements.push(this.statement(line, labels));
      if (this.stack.length > 0) reject("a formula leaves a value on the stack");
    }
    return this.stack.length === 0 ? statements : reject("a formula leaves a value on the stack");
  }

  private expect(...expected: readonly string[]): void {
    if (!this.take(...expected))
      reject(`"${expected.join("; ")}" is due where a formula has "${this.lines[this.position]}"`);
  }

  private pop(): Integer {
    return this.stack.pop() ?? reject("the stack is empty");
  }

  private popLiteral(): number {
    const top = this.pop();
    return top.op === "literal" ? top.value : reject("an address depends on a value");
  }

  private variableOf(value: Integer): number {
    return value.op === "variable" ? value.variable : reject("an index or a flag is not a variable");
  }

  private local(text: string | undefined): number {
    return Number(text) < this.formula.variables.length
      ? Number(text)
      : reject(`local ${text} is no variable of the formula`);
  }

  /** The byte array whose two words start at this address. */
  private arrayAt(address: number): number {
    const array = (address - this.binary.memory.arrays) / 8;
    return byteArraysOf(this.formula)[array] ? array : reject("no byte array is described there");
  }

  /** Applies an instruction that only computes an integer, and returns whether it was one. */
  private compute(line: string): boolean {
    const [name, argument] = line.split(" ");
    const operator = OPERATORS.get(line);
    let value: Integer;
    if (operator) value = { op: "binary", operator, right: this.pop(), left: this.pop() };
    else if (name === "i32.const") value = { op: "literal", value: Number(argument) };
    else if (name === "local.get") value = { op: "variable", variable: this.local(argument) };
    else if (line === "call within") value = { op: "within", length: this.popLiteral(), index: this.pop() };
    else if (line === "i32.load") value = { op: "length", array: this.arrayAt(this.popLiteral() - 4) };
    else if (/^i32\.load offset=\d+$/.test(line)) value = this.entry(Number(line.split("=")[1]));
    else if (/^call read(?:Ui|I)nt8Array$/.test(line)) {
      value = { op: "byte", index: this.pop(), array: this.arrayAt(this.popLiteral()) };
      if (argument !== `read${byteArraysOf(this.formula)[value.array]}`) reject("bytes are read with the wrong sign");
    } else return false;
    return this.stack.push(value) > 0;
  }

  private entry(address: number): Integer {
    const offset = this.pop();
    const scaled =
      offset.op === "binary" && offset.operator === "<<" && offset.right.op === "literal" && offset.right.value === 2;
    const words = this.binary.tables.get(address);
    if (!scaled || !words) reject("a load is not from a table");
    return { op: "entry", table: this.integerTables.push(words) - 1, index: offset.left };
  }

  private at(address: number): Register | Stored {
    const { memory, constants, firstConstant } = this.binary;
    const index = (address - memory.registers) / memory.registerBytes;
    const slots = this.formula.slots.length;
    if (!Number.isInteger(index) || index < 0) reject("an address is not that of a register");
    if (address < memory.constants)
      return index < slots ? { op: "slot", slot: index } : { op: "temporary", temporary: index - slots };
    const value = constants[(address - memory.constants) / memory.registerBytes - firstConstant];
    return { op: "constant", value: value ?? reject("an address is not that of a constant of the formula") };
  }

  private popOperand(): Operand {
    const top = this.pop();
    if (top.op === "literal") return this.at(top.value);
    if (top.op !== "entry") reject("an address depends on a value");
    const entries = (this.integerTables[top.table] ?? []).map((address) => {
      const entry = this.at(address);
      return entry.op === "temporary" ? reject("a table holds a temporary") : entry;
    });
    return { op: "pick", entries, index: this.variableOf(top.index) };
  }

  private register(address: number): Register {
    const found = this.at(address);
    return found.op === "constant" ? reject("a constant is written") : found;
  }

  /** Computes what the next call takes, and gives the name of what is called. */
  private nextCall(): string {
    for (;;) {
      const line = this.lines[this.position++] ?? reject("a formula ends early");
      if (!this.compute(line))
        return line.startsWith("call ") ? line.slice(5) : reject(`a call is due where a formula has "${line}"`);
    }
  }

  private statement(line: string, labels: readonly (number | undefined)[]): Scheduled {
    const { origin } = this.binary;
    const [name, argument = ""] = line.split(" ");
    if (line === "if") {
      const condition = this.pop();
      const ifTrue = this.statements([undefined, ...labels]);
      const ifFalse = this.take("else") ? this.statements([undefined, ...labels]) : [];
      this.expect("end");
      return { kind: "if", condition, ifTrue, ifFalse, origin };
    }
    if (line === "block") {
      const label = this.labels++;
      const loops = this.take("loop");
      const body = this.statements([...(loops ? [undefined] : []), label, ...labels]);
      this.expect(...(loops ? ["br 0", "end"] : []), "end");
      return { kind: loops ? "loop" : "scope", label, body, origin };
    }
    if (name === "br") return { kind: "break", label: labels[Number(argument)] ?? reject("a branch is no break") };
    if (name === "local.set" && Number(argument) !== this.formula.variables.length) {
      return { kind: "set", variable: this.local(argument), value: this.pop(), origin };
    }
    return { kind: "steps", steps: [{ ...this.step(line), origin }] };
  }

  private step(line: string): Step {
    const { memory } = this.binary;
    if (line === "call leave") return this.inJavaScript();
    if (line.startsWith("call ")) return this.sum(line.slice(5));
    if (line === `local.set ${this.formula.variables.length}`) return this.repeated();
    if (line !== "i64.extend_i32_u") reject(`"${line}" does not belong in a formula`);
    const flag = this.variableOf(this.pop());
    const stored = this.popLiteral();
    this.expect("i64.store");
    const callee = this.nextCall();
    const operands = [this.popOperand(), this.popOperand()].reverse();
    if (callee !== "select" || [stored, this.popLiteral()].some((cell) => cell !== flagAddress(memory)))
      reject("a select is not understood");
    return { op: "select", flag, out: this.register(this.popLiteral()), operands };
  }

  private sum(name: string): Extract<Step, { op: "sum" }> {
    const sum = this.binary.sumOf(name) ?? reject(`${name} is no proved kernel`);
    const operands = Array.from({ length: operandCount(sum) }, () => this.popOperand()).reverse();
    return { op: "sum", sum, out: this.register(this.popLiteral()), operands, times: 1 };
  }

  /** A kernel that is applied to one register, while the last local counts down. */
  private repeated(): Step {
    const [times, counter] = [this.popLiteral(), this.formula.variables.length];
    this.expect("loop");
    const inPlace = this.lines[this.position] === this.lines[this.position + 1];
    const step = this.sum(this.nextCall());
    this.expect(`local.get ${counter}`, "i32.const 1", "i32.sub", `local.tee ${counter}`, "br_if 0", "end");
    const simple = inPlace && step.operands.length === 1 && step.operands[0]?.op !== "pick";
    return simple && times >= 1 && times <= MAX_REPEATS
      ? { ...step, times }
      : reject("a run of squarings is not understood");
  }

  /** A test or an inversion: the residue goes out over the bridge. */
  private inJavaScript(): Step {
    const { bridge } = this.binary.memory;
    const operands = [this.popOperand()];
    if (this.popLiteral() !== bridge) reject("a residue leaves beside the bridge");
    if (this.take("call js.isZero")) {
      const [name, variable] = this.lines[this.position++]?.split(" ") ?? [];
      return name === "local.set"
        ? { op: "test", variable: this.local(variable), operands }
        : reject("a test is not kept");
    }
    this.expect("call js.invert");
    if (this.nextCall() !== "enter" || this.popLiteral() !== bridge)
      reject("an inverse does not come back over the bridge");
    return { op: "inv", out: this.register(this.popLiteral()), operands };
  }
}

/** A formula's function in a binary, from its instructions, in which each call names what it calls. */
export function readDriver(lines: readonly string[], formula: Formula, binary: Surroundings): ReadFormula {
  const port = (variable: number): string => `i32.const ${binary.memory.integers + 4 * variable}`;
  const before = inputsOf(formula).variables.flatMap((variable) => [
    port(variable),
    "i32.load",
    `local.set ${variable}`,
  ]);
  const after = outputsOf(formula).variables.flatMap((variable) => [
    port(variable),
    `local.get ${variable}`,
    "i32.store",
  ]);
  const end = lines.length - after.length;
  const reader = new DriverReader([...lines.slice(0, end), "end"], formula, binary);
  if (lines.slice(end).join() !== after.join() || !reader.take(...before))
    reject("a formula's integers do not go in and out");
  const body = reader.statements([]);
  return reader.take("end")
    ? { body, integerTables: reader.integerTables }
    : reject("a formula branches out of its function");
}
