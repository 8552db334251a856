import { balancedDigits } from "../../common/integers.js";
import { RoutineBuilder } from "../../ir/builder.js";
import type { Routine } from "../../ir/program.js";
import { powerOfTwo } from "../../ir/target.js";
import { Value } from "../../ir/value.js";
import { spreadBounds } from "../../layout/plan.js";
import type { LaneLayout, LaneType } from "../../layout/vectors/layout.js";
import type { LaneOperation } from "../../layout/vectors/operations.js";

/** The limbs of a value, lowest first, each of which fits in a 32-bit lane. */
export type LaneLimbs = readonly Value[];

/**
 * A lane kernel under construction: the arithmetic of one entry, which the printer spreads over the lanes.
 * A value is 64 bits wide until `narrow` says that it fits in 32. Only narrow values can be multiplied exactly.
 */
export class LaneKernel {
  private readonly routine: RoutineBuilder;
  private readonly operands = new Map<string, LaneLimbs>();
  private fits = true;

  constructor(
    readonly layout: LaneLayout,
    private readonly operation: LaneOperation,
  ) {
    this.routine = new RoutineBuilder(operation.name);
    for (const { name, type, isRead } of operation.parameters) {
      this.routine.parameters.push({ name, kind: "array" });
      const load = (bound: number, index: number): Value =>
        Value.emitted(this.routine, { op: "load", place: { array: name, index } }, bound);
      if (isRead) this.operands.set(name, this.boundsOf(type).map(load));
    }
  }

  operand(name: string): LaneLimbs {
    const limbs = this.operands.get(name);
    if (!limbs) throw new Error(`internal error: ${this.operation.name} has no operand ${name}`);
    return limbs;
  }

  constant(value: bigint): LaneLimbs {
    return balancedDigits(value, this.layout.limbBits, this.layout.limbs).map(Value.of);
  }

  /** The same value in a 32-bit lane. `bound` replaces its estimate, for a caller that knows better. */
  narrow(value: Value, bound: number = value.bound): Value {
    if (value.constant !== undefined) return value;
    this.require(bound <= powerOfTwo(31));
    return Value.emitted(this.routine, { op: "narrow", operand: value.idIn(this.routine) }, bound);
  }

  /** Notes a condition on the estimated bounds. A kernel that misses one is not worth proving. */
  require(condition: boolean): void {
    this.fits &&= condition;
  }

  isWithin(limbs: LaneLimbs, type: LaneType): boolean {
    return this.boundsOf(type).every((bound, index) => (limbs[index]?.bound ?? 0) <= bound);
  }

  /** The routine that stores these results, or undefined if its values would not fit. */
  finish(results: Readonly<Record<string, LaneLimbs>>): Routine | undefined {
    for (const { name, type } of this.operation.parameters) {
      const limbs = results[name] ?? [];
      this.require(this.isWithin(limbs, type));
      for (const [index, limb] of limbs.entries()) {
        this.routine.emit({ op: "store", place: { array: name, index }, operand: limb.idIn(this.routine) });
      }
    }
    return this.fits ? this.routine.finish((body) => body) : undefined;
  }

  private boundsOf(type: LaneType): number[] {
    return spreadBounds(this.layout.bounds[type], this.layout.limbs);
  }
}
