import { type Instruction, operandsOf } from "./program.js";

/** How often each value of a body is an operand. */
export function countUses(body: readonly Instruction[]): number[] {
  const uses = body.map(() => 0);
  for (const instruction of body)
    for (const operand of operandsOf(instruction)) uses[operand] = (uses[operand] ?? 0) + 1;
  return uses;
}
