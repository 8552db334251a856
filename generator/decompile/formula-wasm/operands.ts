import { isDeepStrictEqual } from "node:util";
import type { Sort } from "../../formula/primitives.js";
import type {
  Atom,
  Formula,
  Integer,
  IntegerOperator,
  Origin,
  Place,
  Routine,
  Stored,
  Thrown,
} from "../../formula/program.js";
import { byteArraysOf } from "../../formula/shapes.js";
import type { Operand, Register } from "../../formula/steps.js";
import type { Sum } from "../../formula/sum.js";
import {
  CHECKED_OPERATORS,
  type FunctionLayout,
  functionLayout,
  tableStartingWith,
} from "../../layout/formula-calls.js";
import type { FormulaMemory, Frame } from "../../layout/formula-memory.js";
import { isRoutine, placeKey } from "../../layout/formula-spelling.js";
import { reject } from "../wasm/binary.js";

const INSTRUCTIONS: ReadonlyMap<string, IntegerOperator> = new Map([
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

const CHECKED = new Map([...CHECKED_OPERATORS].map(([operator, name]) => [`call ${name}`, operator]));

/** What a function refers to in its binary, and in the module's lists. */
export interface Surroundings {
  readonly format: number;
  readonly memory: FormulaMemory;
  readonly frame: Frame;
  /** The constant with this number. */
  constant(index: number): bigint | undefined;
  /** The words of each table, by its address. */
  readonly tables: ReadonlyMap<number, readonly number[]>;
  /** What the kernel with this name is proved to compute. */
  sumOf(name: string): Sum | undefined;
  /** The routines, by the names that they are exported under. */
  readonly routines: ReadonlyMap<string, Routine>;
  readonly bigints: readonly bigint[];
  readonly errors: readonly Thrown[];
  readonly origin: Origin;
}

type Picked = Extract<Operand, { op: "pick" }>;

/** A slot and a pick stand for their addresses. */
type Value =
  | Integer
  | Exclude<Atom, { op: "constant" }>
  | Picked
  | { readonly op: "scaled"; readonly index: number; readonly step: number };

/** Follows the instructions that only compute, and says what the values on the stack are. */
export class OperandStack {
  readonly integerTables: (readonly number[])[] = [];
  readonly layout: FunctionLayout;
  private readonly values: Value[] = [];
  private readonly slots: ReadonlyMap<number | undefined, number>;

  constructor(
    private readonly unit: Formula | Routine,
    private readonly binary: Surroundings,
  ) {
    this.layout = functionLayout(unit);
    this.slots = new Map(binary.frame.slots.map((register, slot) => [register, slot]));
  }

  requireEmpty(): void {
    if (this.values.length > 0) reject("a formula leaves a value on the stack");
  }

  local(text: string | undefined): Place {
    return this.layout.locals[Number(text)] ?? reject(`local ${text} is no variable of the formula`);
  }

  /** The place, unless it is a routine's parameter. */
  written<Written extends Place | Register>(place: Written): Written {
    const same = (parameter: Place): boolean => place.op !== "temporary" && placeKey(parameter) === placeKey(place);
    return isRoutine(this.unit) && this.unit.parameters.some(same) ? reject("a parameter is assigned") : place;
  }

  /** Applies an instruction that only computes, and returns whether it was one. */
  compute(line: string): boolean {
    const [name, argument] = line.split(" ");
    if (CHECKED.has(line) || /^call (?:within|read\w+Array)$/.test(line)) this.popPlace();
    const operator = INSTRUCTIONS.get(line) ?? CHECKED.get(line);
    let value: Value;
    if (operator) value = { op: "binary", operator, right: this.popInteger(), left: this.popInteger() };
    else if (name === "i32.const") value = { op: "literal", value: Number(argument) };
    else if (name === "local.get") value = this.local(argument);
    else if (line === "i32.mul") value = { op: "scaled", step: this.popLiteral(), index: this.popVariable() };
    else if (line === "i32.add") value = this.evenPick(this.popLiteral(), this.pop());
    else if (line === "table.get 0")
      value = { op: "bigint", value: this.binary.bigints[this.popLiteral()] ?? reject("no such constant is listed") };
    else if (line === "call within") value = { op: "within", length: this.popLiteral(), index: this.popInteger() };
    else if (line === "i32.load") value = { op: "length", array: this.arrayAt(this.popLiteral() - 4) };
    else if (/^i32\.load offset=\d+$/.test(line)) value = this.entry(Number(line.split("=")[1]));
    else if (/^call read(?:Ui|I)nt8Array$/.test(line)) {
      value = { op: "byte", index: this.popInteger(), array: this.arrayAt(this.popLiteral()) };
      if (argument !== `read${this.byteArrays()[value.array]}`) reject("bytes are read with the wrong sign");
    } else return false;
    return this.values.push(value) > 0;
  }

  /** The number of a source line, which only a message shows. Format 2 has none. */
  popPlace(): void {
    if (this.binary.format > 2) this.popLiteral();
  }

  popInteger(): Integer {
    const top = this.pop();
    return /^(?:slot|exact|bigint|pick|scaled)$/.test(top.op) ? reject("an integer is due") : (top as Integer);
  }

  popLiteral(): number {
    const top = this.pop();
    return top.op === "literal" ? top.value : reject("an address depends on a value");
  }

  popVariable(): number {
    return this.variableOf(this.pop());
  }

  popOperand(): Operand {
    const top = this.pop();
    if (top.op === "slot" || top.op === "pick") return top;
    if (top.op === "literal") return this.at(top.value);
    if (top.op !== "entry") reject("an address depends on a value");
    const entries = (this.integerTables[top.table] ?? []).map((address) => {
      const entry = this.at(address);
      return entry.op === "temporary" ? reject("a table holds a temporary") : entry;
    });
    return { op: "pick", entries, index: this.variableOf(top.index) };
  }

  popRegister(): Register {
    const top = this.popOperand();
    return top.op === "slot" || top.op === "temporary" ? this.written(top) : reject("a constant or a table is written");
  }

  popAtom(sort: Sort): Atom {
    const top = sort === "residue" ? this.popOperand() : this.pop();
    const wanted = { residue: ["slot", "constant"], integer: ["variable", "literal"], exact: ["exact", "bigint"] }[
      sort
    ];
    return wanted.includes(top.op) ? (top as Atom) : reject(`an operand is no plain ${sort}`);
  }

  private pop(): Value {
    return this.values.pop() ?? reject("the stack is empty");
  }

  private variableOf(value: Value): number {
    return value.op === "variable" ? value.variable : reject("an index or a flag is not a variable");
  }

  private byteArrays(): string[] {
    return isRoutine(this.unit) ? [] : byteArraysOf(this.unit);
  }

  /** The byte array whose two words start at this address. */
  private arrayAt(address: number): number {
    const array = (address - this.binary.memory.arrays) / 8;
    return this.byteArrays()[array] ? array : reject("no byte array is described there");
  }

  private entry(address: number): Integer {
    const offset = this.pop();
    const scaled =
      offset.op === "binary" && offset.operator === "<<" && offset.right.op === "literal" && offset.right.value === 2;
    const words = this.binary.tables.get(address);
    if (!scaled || !words) reject("a load is not from a table");
    return { op: "entry", table: this.integerTables.push(words) - 1, index: offset.left };
  }

  /** `first + index·step`, where each entry of one of the function's tables is found. */
  private evenPick(first: number, scaled: Value): Picked {
    if (scaled.op !== "scaled") reject("an address depends on a value");
    const entryAt = (position: number): Register | Stored => this.at(first + position * scaled.step);
    const entries = tableStartingWith(this.unit, [entryAt(0), entryAt(1)]);
    return entries?.every((entry, position) => isDeepStrictEqual(entry, entryAt(position)))
      ? { op: "pick", entries, index: scaled.index }
      : reject("these addresses are those of no table");
  }

  private at(address: number): Register | Stored {
    const { memory, frame } = this.binary;
    const index = (address - memory.registers) / memory.registerBytes;
    if (!Number.isInteger(index) || index < 0) reject("an address is not that of a register");
    if (address >= memory.constants) {
      const value = this.binary.constant((address - memory.constants) / memory.registerBytes);
      return { op: "constant", value: value ?? reject("an address is not that of a constant of the formula") };
    }
    if (index >= frame.firstTemporary) return { op: "temporary", temporary: index - frame.firstTemporary };
    return { op: "slot", slot: this.slots.get(index) ?? reject("a register belongs to another function") };
  }
}
