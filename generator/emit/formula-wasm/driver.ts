import { isDeepStrictEqual } from "node:util";
import type { Atom, Formula, Integer, IntegerOperator, Origin, Place, Thrown } from "../../formula/program.js";
import { byteArraysOf, inputsOf, outputsOf } from "../../formula/shapes.js";
import type { Operand, Scheduled, Step } from "../../formula/steps.js";
import { spellSum } from "../../formula/sum.js";
import { at, range } from "../../ir/at.js";
import {
  CHECKED_OPERATORS,
  conventionOf,
  type FunctionLayout,
  functionLayout,
  INLINED,
  SPARE_LOCALS,
  sortOf,
  TAKES_PLACE,
  tableStartingWith,
  WASM_TYPES,
} from "../../layout/formula-calls.js";
import { type FormulaMemory, type Frame, flagAddress } from "../../layout/formula-memory.js";
import { type Callable, isRoutine, placeKey } from "../../layout/formula-spelling.js";
import type { SumKernel } from "../../proof/formula/sum-proof.js";
import type { Library } from "../../text/formula-library.js";

const INSTRUCTIONS: Readonly<Partial<Record<IntegerOperator, string>>> = {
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

/** What a function refers to in its binary, and in the module's lists. */
export interface Surroundings {
  readonly memory: FormulaMemory;
  readonly frame: Frame;
  readonly kernels: ReadonlyMap<string, SumKernel>;
  readonly library: Library;
  /** The address of a constant, and of a table of these words. */
  constant(value: bigint): number;
  table(words: readonly number[]): number;
  place(origin: Origin): number;
  bigint(value: bigint): number;
  error(error: Thrown): number;
}

const word = (value: number): string => `(i32.const ${value})`;

/** Prints the control flow of a formula or a routine as one WebAssembly function that calls its kernels. */
class DriverPrinter {
  readonly layout: FunctionLayout;
  private readonly locals: ReadonlyMap<string, number>;
  /** Inside loops, speed matters more than size. */
  private loops = 0;
  private origin: Origin;

  constructor(
    private readonly unit: Callable,
    private readonly binary: Surroundings,
  ) {
    this.layout = functionLayout(unit);
    this.locals = new Map(this.layout.locals.map((place, index) => [placeKey(place), index]));
    this.origin = unit.origin;
  }

  statements(statements: readonly Scheduled[]): string {
    return statements.map((statement) => this.statement(statement)).join("\n");
  }

  set(place: Place, value = ""): string {
    return `(local.set ${this.locals.get(placeKey(place))} ${value})`;
  }

  /** A residue's address, or the value of an integer or an exact. */
  operand(operand: Operand | Atom): string {
    if (operand.op === "literal") return word(operand.value);
    if (operand.op === "bigint") return `(table.get 0 ${word(this.binary.bigint(operand.value))})`;
    if (operand.op === "pick") return this.pick(operand);
    if (operand.op === "constant" || operand.op === "temporary") return word(this.address(operand));
    const local = this.locals.get(placeKey(operand));
    return local === undefined && operand.op === "slot" ? word(this.address(operand)) : `(local.get ${local})`;
  }

  private variable(variable: number): string {
    return this.operand({ op: "variable", variable });
  }

  private statement(statement: Scheduled): string {
    if ("origin" in statement) this.origin = statement.origin;
    switch (statement.kind) {
      case "steps":
        return statement.steps.map((step) => this.step(step)).join("\n");
      case "set":
        return this.set({ op: "variable", variable: statement.variable }, this.integer(statement.value));
      case "break":
        return `(br $part${statement.label})`;
      case "if":
        return `(if ${this.integer(statement.condition)} (then ${this.statements(statement.ifTrue)}) (else ${this.statements(statement.ifFalse)}))`;
      case "scope":
        return `(block $part${statement.label} ${this.statements(statement.body)})`;
      case "loop": {
        this.loops++;
        const body = this.statements(statement.body);
        this.loops--;
        return `(block $part${statement.label} (loop ${body} (br 0)))`;
      }
      case "throw":
        return `(call $raise ${word(this.binary.error(statement.error))}) (unreachable)`;
      default:
        return this.invoke(statement);
    }
  }

  private invoke(statement: Extract<Scheduled, { kind: "apply" | "call" }>): string {
    const { passed, returned } = conventionOf(statement.operands, statement.results);
    const operands = passed.map((operand) => this.operand(operand));
    const kept = returned.toReversed().map((place) => this.set(place));
    if (statement.kind === "call")
      return `(call $routine.${statement.routine.name} ${operands.join(" ")}) ${kept.join(" ")}`;
    const { primitive } = statement;
    if (TAKES_PLACE.has(primitive)) operands.push(this.place());
    return `${primitive === "exactCopy" ? operands : this.helper(primitive, operands)} ${kept}`;
  }

  private place(origin = this.origin): string {
    return word(this.binary.place(origin));
  }

  private helper(name: string, operands: readonly string[]): string {
    if (this.loops === 0 || !INLINED.includes(name)) return `(call $${name} ${operands.join(" ")})`;
    const [head = "", ...lines] = (this.binary.library.get(name) as string).trimEnd().split("\n");
    const parameters: string[] = head.match(/(?<=param )\$\w+/g) ?? [];
    const body = lines.join("\n").replace(/(?<=local\.\w+ )\$\w+/g, (own) => `$spare${parameters.indexOf(own)}`);
    const taken = parameters.map((_, index) => `(local.set $spare${index})`).reverse();
    return [...operands, ...taken, body.slice(0, -1)].join(" ");
  }

  private step(step: Step): string {
    const { memory, kernels } = this.binary;
    const operands = step.operands.map((operand) => this.operand(operand)).join(" ");
    if (step.op === "test")
      return this.set({ op: "variable", variable: step.variable }, `(call $testZero ${operands})`);
    const out = this.operand(step.out);
    if (step.op === "inv") return `(call $inverse ${out} ${operands})`;
    if (step.op === "select") {
      const flag = word(flagAddress(memory));
      return `(i64.store ${flag} (i64.extend_i32_u ${this.variable(step.flag)})) (call $select ${out} ${flag} ${operands})`;
    }
    const call = `call $${kernels.get(spellSum(step.sum))?.routine} ${out}`;
    if (step.times === 1) return `(${call} ${operands})`;
    const again = "(br_if 0 (local.tee $left (i32.sub (local.get $left) (i32.const 1))))";
    return `(${call} ${operands}) (local.set $left ${word(step.times - 1)}) (loop (${call} ${out}) ${again})`;
  }

  private address(operand: Exclude<Operand, { op: "pick" }>): number {
    if (operand.op === "constant") return this.binary.constant(operand.value);
    const { memory, frame } = this.binary;
    const index = operand.op === "slot" ? at(frame.slots, operand.slot) : frame.firstTemporary + operand.temporary;
    return memory.registers + memory.registerBytes * (index as number);
  }

  /** Evenly spaced entries need no table of addresses, if the first two say which of the function's tables is meant. */
  private pick({ entries, index }: Extract<Operand, { op: "pick" }>): string {
    const addresses = entries.map((entry) => this.address(entry));
    const [first = 0, second = first] = addresses;
    const isEven =
      addresses.length > 1 && addresses.every((address, position) => address === first + position * (second - first));
    return isEven && isDeepStrictEqual(tableStartingWith(this.unit, entries.slice(0, 2)), entries)
      ? `(i32.add (i32.mul ${this.variable(index)} ${word(second - first)}) ${word(first)})`
      : this.entry(addresses, this.variable(index));
  }

  private entry(words: readonly number[], index: string): string {
    return `(i32.load offset=${this.binary.table(words)} (i32.shl ${index} ${word(2)}))`;
  }

  private integer(value: Integer): string {
    const { arrays } = this.binary.memory;
    switch (value.op) {
      case "binary": {
        const operands = [this.integer(value.left), this.integer(value.right)];
        const checked = CHECKED_OPERATORS.get(value.operator);
        return checked
          ? this.helper(checked, [...operands, this.place()])
          : `(${INSTRUCTIONS[value.operator]} ${operands.join(" ")})`;
      }
      case "within":
        return this.helper("within", [this.integer(value.index), word(value.length), this.place(value.origin)]);
      case "length":
        return `(i32.load ${word(arrays + 8 * value.array + 4)})`;
      case "byte": {
        const operands = [word(arrays + 8 * value.array), this.integer(value.index), this.place(value.origin)];
        return this.helper(`read${at(byteArraysOf(this.unit as Formula), value.array)}`, operands);
      }
      case "entry":
        return this.entry(at(this.unit.integerTables, value.table).entries, this.integer(value.index));
      default:
        return this.operand(value);
    }
  }
}

/** A formula's integers go in and out through memory, and it asks JavaScript for its exact arguments. */
function ports(printer: DriverPrinter, formula: Formula, { integers }: FormulaMemory): [string[], string[]] {
  const port = (variable: number): string => word(integers + 4 * variable);
  const { variables, exacts } = inputsOf(formula);
  return [
    [
      ...variables.map((variable) => printer.set({ op: "variable", variable }, `(i32.load ${port(variable)})`)),
      ...exacts.map((exact) => printer.set({ op: "exact", exact }, `(call $argument ${word(exact)})`)),
    ],
    outputsOf(formula).variables.map((variable) => `(i32.store ${port(variable)} (local.get ${variable}))`),
  ];
}

/** A formula or a routine as a function that is exported under `name`. */
export function printDriver(unit: Callable, body: readonly Scheduled[], name: string, binary: Surroundings): string {
  const printer = new DriverPrinter(unit, binary);
  const { type, locals, parameters, returned } = printer.layout;
  const [before, after] = isRoutine(unit)
    ? [[], returned.map((place) => printer.operand(place))]
    : ports(printer, unit, binary.memory);
  return [
    `(func $${name} (export "${name}") ${type}`,
    ...locals.slice(parameters).map((place) => `(local ${WASM_TYPES[sortOf(place)]})`),
    `(local $left i32) ${range(SPARE_LOCALS)
      .map((index) => `(local $spare${index} i32)`)
      .join(" ")}`,
    ...before,
    printer.statements(body),
    ...after,
    ")",
  ].join("\n");
}
