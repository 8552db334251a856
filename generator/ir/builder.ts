import { at } from "./at.js";
import type { Instruction, Operation, Parameter, Routine, ValueId } from "./program.js";
import { removeDeadCode } from "./reorder.js";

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

  /** @param arrange a pass that puts the instructions in their final order */
  finish(arrange: (body: Instruction[]) => Instruction[], summary?: string): Routine {
    return { name: this.name, parameters: this.parameters, body: arrange(removeDeadCode(this.body)), summary };
  }
}
