import { type GlobalArray, type Instruction, type Place, type Program, QUOTIENT, type Routine } from "../ir/program.js";
import type { Node, Trace } from "./trace.js";
import { Violation } from "./violation.js";

/** Several times what the largest module needs. They keep a damaged file from exhausting time or memory. */
const MAX_INSTRUCTIONS = 20_000_000;
const MAX_CALL_DEPTH = 16;

/** An array during symbolic execution: each cell holds the node of its value, once it has one. */
export interface Memory {
  readonly name: string;
  readonly cells: (Node | undefined)[];
  /** `argument` arrays may be the same object as one another. A `sink` may not be read. */
  readonly kind: "argument" | "context" | "global" | "sink";
  readonly isWritable: (index: number) => boolean;
  /** The constants of a table. Each gets its node when it is read. */
  readonly values?: GlobalArray["values"];
}

/** The values that a kernel left in an output. */
export function writtenCells({ name, cells }: Memory): Node[] {
  return cells.map((cell, index) => {
    if (cell === undefined) throw new Violation("shape", `${name}[${index}] is never written`);
    return cell;
  });
}

/** What a parameter stands for: an array from some index on, a literal, a symbolic number or a flag. */
export type Binding =
  | { readonly memory: Memory; readonly offset: number }
  | { readonly literal: number }
  | { readonly number: Node }
  | { readonly bit: Node };

/** Runs routines on symbolic values. Anything but straight-line use of known cells is a violation of shape. */
export class Machine {
  /** The value that the outermost routine compared with zero, if it did. */
  returned: Node | undefined;
  /** The argument that was written last at each index. */
  readonly lastWriter: (Memory | undefined)[] = [];
  private readonly globals = new Map<string, Memory>();
  private executed = 0;

  constructor(
    private readonly program: Program,
    private readonly trace: Trace,
  ) {}

  /** The digits left in the quotient array, or undefined if it was not touched. */
  get quotient(): (Node | undefined)[] | undefined {
    return this.globals.get(QUOTIENT.array)?.cells.slice(QUOTIENT.start);
  }

  run(routine: Routine, args: readonly Binding[], depth = 0): void {
    this.executed += routine.body.length + 1;
    if (depth > MAX_CALL_DEPTH || this.executed > MAX_INSTRUCTIONS)
      this.fail("the calls nest too deeply or run too long");
    if (args.length !== routine.parameters.length) {
      this.fail(`${routine.name} has ${routine.parameters.length} parameters where ${args.length} are expected`);
    }
    const scope = new Map(routine.parameters.map(({ name }, index) => [name, args[index] as Binding]));
    const values = new Int32Array(routine.body.length);
    for (let id = 0; id < values.length; id++) {
      values[id] = this.step(routine.body[id] as Instruction, values, scope, depth);
    }
  }

  private step(instruction: Instruction, values: Int32Array, scope: Map<string, Binding>, depth: number): Node {
    const { trace } = this;
    trace.line = instruction.line;
    switch (instruction.op) {
      case "add":
        return trace.add(values[instruction.left] as Node, values[instruction.right] as Node);
      case "sub":
        return trace.sub(values[instruction.left] as Node, values[instruction.right] as Node);
      case "mul":
        return trace.mul(values[instruction.left] as Node, values[instruction.right] as Node);
      case "round":
      case "floor":
        return trace[instruction.op](values[instruction.operand] as Node, instruction.bits);
      case "narrow":
        return trace.narrow(values[instruction.operand] as Node);
      case "const":
        return trace.constant(instruction.value);
      case "number":
      case "bit": {
        const node = (scope.get(instruction.parameter) as Record<string, Node> | undefined)?.[instruction.op];
        return node ?? this.fail(`${instruction.parameter} is not the ${instruction.op} that it is used as`);
      }
      case "load":
        return this.load(this.locate(instruction.place, scope), instruction.half);
      case "store":
        this.store(this.locate(instruction.place, scope), values[instruction.operand] as Node);
        break;
      case "call": {
        const callee = this.program.routines.get(instruction.routine) ?? this.fail(`${instruction.routine} is unknown`);
        const args = instruction.args.map((arg) => this.argument(arg, scope));
        this.run(callee, args, depth + 1);
        break;
      }
      case "returnIsZero":
        if (depth === 0) this.returned = values[instruction.operand];
        break;
      case "comment":
        break;
    }
    return -1;
  }

  private argument(arg: Place | number, scope: Map<string, Binding>): Binding {
    if (typeof arg === "number") return { literal: arg };
    const whole = arg.index === 0 && arg.base === undefined ? scope.get(arg.array) : undefined;
    return whole ?? this.locate(arg, scope);
  }

  private locate({ array, base, mask, index }: Place, scope: Map<string, Binding>): { memory: Memory; offset: number } {
    const view = scope.get(array) ?? { memory: this.global(array), offset: 0 };
    if (!("memory" in view)) return this.fail(`${array} is not an array`);
    const start = base === undefined ? { literal: 0 } : scope.get(base);
    if (!start || !("literal" in start)) return this.fail(`the index into ${array} depends on a value`);
    const offset = view.offset + (mask === undefined ? start.literal : start.literal & mask) + index;
    if (!Number.isInteger(offset) || offset < 0 || offset >= view.memory.cells.length) {
      this.fail(`${view.memory.name}[${offset}] is out of range`);
    }
    return { memory: view.memory, offset };
  }

  private global(name: string): Memory {
    let memory = this.globals.get(name);
    if (!memory) {
      const { length, values } = this.program.arrays.get(name) ?? this.fail(`${name} is not a known array`);
      const cells = new Array<Node | undefined>(length).fill(undefined);
      memory = { name, cells, values, kind: "global", isWritable: (index) => values?.[index] === undefined };
      this.globals.set(name, memory);
    }
    return memory;
  }

  private load({ memory, offset }: { memory: Memory; offset: number }, half: number | undefined): Node {
    const value = memory.values?.[offset];
    if (half !== undefined) {
      const cell = BigInt(value ?? this.fail(`half of ${memory.name}[${offset}] is read, but it is no constant`));
      return this.trace.constant(Number(BigInt.asIntN(32, half ? cell >> 32n : cell)));
    }
    if (typeof value === "bigint") this.fail(`${memory.name}[${offset}] is too large to be read whole`);
    if (value !== undefined) memory.cells[offset] ??= this.trace.constant(value);
    if (memory.kind === "sink") this.fail(`${memory.name}[${offset}] is read, but it is only an output`);
    const writer = memory.kind === "argument" ? this.lastWriter[offset] : undefined;
    if (writer && writer !== memory) {
      this.fail(
        `${memory.name}[${offset}] is read after ${writer.name}[${offset}] is written, and they may be one array`,
      );
    }
    return memory.cells[offset] ?? this.fail(`${memory.name}[${offset}] is read before it is written`);
  }

  private store({ memory, offset }: { memory: Memory; offset: number }, value: Node): void {
    if (!memory.isWritable(offset)) this.fail(`${memory.name}[${offset}] is written, but it is an input or a constant`);
    memory.cells[offset] = value;
    if (memory.kind === "argument") this.lastWriter[offset] = memory;
  }

  private fail(reason: string): never {
    throw new Violation("shape", reason, this.trace.line);
  }
}
