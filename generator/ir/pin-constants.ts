import { at } from "./at.js";
import { type Instruction, renumbered, type ValueId } from "./program.js";

/** A constant is pinned when at least this many products use it. */
const MIN_USES = 4;

/**
 * Rewrites each much-used factor k as a variable `k + zero`, where `zero` is a limb minus itself.
 * V8 rebuilds a literal double with two instructions at every use, but keeps a computed one in a register or on the
 * stack. The body must start with its loads.
 */
export function pinConstants(body: readonly Instruction[]): Instruction[] {
  const uses = new Map<number, number>();
  for (const instruction of body) {
    const factor = instruction.op === "mul" ? at(body, instruction.right) : undefined;
    if (factor?.op === "const" && factor.value > 2) uses.set(factor.value, (uses.get(factor.value) ?? 0) + 1);
  }
  const values = [...uses].flatMap(([value, count]) => (count >= MIN_USES ? value : []));
  if (values.length < MIN_USES) return [...body];

  const start = body.findIndex(({ op }) => op !== "load");
  const result = body.slice(0, start);
  const emit = (instruction: Instruction): ValueId => result.push(instruction) - 1;
  emit({
    op: "comment",
    text: "Adding a computed zero makes the engine keep each constant, not rebuild it at every use",
  });
  const zero = emit({ op: "sub", left: 0, right: 0, name: "zero" });
  const pinned = new Map(
    values.map((value, index) => [
      value,
      emit({ op: "add", left: emit({ op: "const", value }), right: zero, name: `m${index}` }),
    ]),
  );
  const moved = result.slice(0, start).map((_, id) => id);
  for (const instruction of body.slice(start)) {
    const variable = instruction.op === "const" ? pinned.get(instruction.value) : undefined;
    moved.push(variable ?? emit(renumbered(instruction, moved)));
  }
  return result;
}
