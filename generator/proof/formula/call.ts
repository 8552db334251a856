import type { Program } from "../../ir/program.js";
import type { Target } from "../../ir/target.js";
import { type Binding, Machine, type Memory, writtenCells } from "../execute.js";
import { type Node, Trace } from "../trace.js";
import { Violation } from "../violation.js";

/** One symbolic call of a kernel `(out, ...inputs)`, whose inputs are declared one by one. */
export class SymbolicCall {
  readonly trace: Trace;
  readonly machine: Machine;
  private readonly inputs: Binding[] = [];

  constructor(
    private readonly program: Program,
    target: Target,
  ) {
    this.trace = new Trace(target, undefined);
    this.machine = new Machine(program, this.trace);
  }

  /** Any integers within these bounds, in an array that may be `out` too. */
  input(name: string, bounds: readonly number[]): Node[] {
    const digits = bounds.map((bound) => this.trace.input(bound));
    this.inputs.push({ memory: { name, cells: [...digits], kind: "argument", isWritable: () => false }, offset: 0 });
    return digits;
  }

  /** These integers, in an array of their own. */
  known(name: string, values: readonly number[]): void {
    const cells = values.map((value) => this.trace.constant(value));
    this.inputs.push({ memory: { name, cells, kind: "context", isWritable: () => false }, offset: 0 });
  }

  /** Runs the kernel, and gives the `length` cells of `out`. */
  run(name: string, length: number): Node[] {
    const routine = this.program.routines.get(name);
    if (!routine) throw new Violation("shape", `${name} is missing`);
    const cells = new Array<Node | undefined>(length).fill(undefined);
    const memory: Memory = { name: "out", cells, kind: "argument", isWritable: () => true };
    this.machine.run(routine, [{ memory, offset: 0 }, ...this.inputs]);
    return writtenCells(memory);
  }
}
