import { type Instruction, operandsOf, renumbered, type ValueId } from "../../ir/program.js";

const ARITHMETIC: ReadonlySet<Instruction["op"]> = new Set(["const", "add", "sub", "mul", "round", "floor"]);

/**
 * Drops the arithmetic that nothing uses, such as the inexact sum inside a rounding. An unused load stays: it may still
 * throw, or have an index that depends on a value.
 */
export function withoutDeadArithmetic(body: readonly Instruction[]): Instruction[] {
  const live = body.map(({ op }) => !ARITHMETIC.has(op));
  for (let id = body.length - 1; id >= 0; id--) {
    if (live[id]) for (const operand of operandsOf(body[id] as Instruction)) live[operand] = true;
  }
  const moved: ValueId[] = [];
  const kept: Instruction[] = [];
  body.forEach((instruction, id) => {
    moved[id] = kept.length;
    if (live[id]) kept.push(renumbered(instruction, moved));
  });
  return kept;
}
