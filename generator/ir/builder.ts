import { at } from "./at.js";
import { removeDeadCode } from "./dead-code.js";
import type { Instruction, Operation, Parameter, Routine, ValueId } from "./program.js";

/** Collects the parameters and instructions of one routine. */
export class RoutineBuilder {
  readonly parameters: Parameter[] = [];
  readonly body: Instruction[] = [];
  private readonly uses = new Map<string, number>();

  constructor(readonly name: string) {}

  emit(operation: Operation): ValueId {
    return this.body.push(operation) - 1;
  }

  /** Gives a value a variable name, unless it has one. A name that is taken gets a suffix. */
  label(id: ValueId, name: string): void {
    const instruction = at(this.body, id);
    if (instruction.name !== undefined) return;
    const count = (this.uses.get(name) ?? 0) + 1;
    this.uses.set(name, count);
    instruction.name = count === 1 ? name : `${name}_${count}`;
  }

  finish(summary?: string): Routine {
    return { name: this.name, parameters: this.parameters, body: removeDeadCode(this.body), summary };
  }
}
