import { at } from "./at.js";
import { type Instruction, operandsOf } from "./program.js";

const EFFECTS: ReadonlySet<Instruction["op"]> = new Set(["store", "call", "returnIsZero", "comment"]);

/** Drops every value that no store, call or return depends on. */
export function removeDeadCode(body: readonly Instruction[]): Instruction[] {
  const live = body.map(({ op }) => EFFECTS.has(op));
  for (let id = body.length - 1; id >= 0; id--) {
    if (live[id]) for (const operand of operandsOf(at(body, id))) live[operand] = true;
  }
  const kept: Instruction[] = [];
  const moved: number[] = [];
  body.forEach((instruction, id) => {
    if (!live[id]) return;
    moved[id] = kept.length;
    if ("left" in instruction) {
      kept.push({ ...instruction, left: at(moved, instruction.left), right: at(moved, instruction.right) });
    } else if ("operand" in instruction) {
      kept.push({ ...instruction, operand: at(moved, instruction.operand) });
    } else {
      kept.push(instruction);
    }
  });
  return kept;
}
