import { at } from "./at.js";
import { type Instruction, operandsOf, type Place, renumbered, type ValueId } from "./program.js";
import { countUses } from "./uses.js";

const EFFECTS: ReadonlySet<Instruction["op"]> = new Set(["store", "call", "returnIsZero", "comment"]);

/** The instructions at these positions, in this order, with their operands renumbered. */
function arranged(body: readonly Instruction[], order: readonly ValueId[]): Instruction[] {
  const moved = new Array<number>(body.length);
  order.forEach((id, position) => {
    moved[id] = position;
  });
  return order.map((id) => renumbered(at(body, id), moved));
}

/** Drops every value that no store, call or return depends on, unless `keep` accepts it. */
export function removeDeadCode(
  body: readonly Instruction[],
  keep?: (instruction: Instruction) => boolean,
): Instruction[] {
  const live = body.map((instruction) => EFFECTS.has(instruction.op) || keep?.(instruction) === true);
  for (let id = body.length - 1; id >= 0; id--) {
    if (live[id]) for (const operand of operandsOf(at(body, id))) live[operand] = true;
  }
  return arranged(
    body,
    [...body.keys()].filter((id) => live[id]),
  );
}

/** Moves the loads to the top, array by array, for a routine whose stores all come last. */
export function hoistLoads(body: readonly Instruction[]): Instruction[] {
  const loads = body.flatMap((instruction, id) => (instruction.op === "load" ? { id, ...instruction.place } : []));
  loads.sort((x, y) => Number(x.array > y.array) - Number(x.array < y.array) || x.index - y.index);
  return arranged(body, [...loads.map(({ id }) => id), ...[...body.keys()].filter((id) => at(body, id).op !== "load")]);
}

/**
 * Computes each value, loads included, just before the first store that needs it. Engines keep loads and stores in the
 * order written, so this is what lets a tile slide along an operand with only a window of it in registers.
 * @param aliases arrays that may all be one
 */
export function sinkToStores(body: readonly Instruction[], aliases: readonly string[] = []): Instruction[] {
  const order = new Set<ValueId>();
  const visit = (id: ValueId): void => {
    if (order.has(id)) return;
    for (const operand of operandsOf(at(body, id))) visit(operand);
    order.add(id);
  };
  const cellOf = ({ array, base, mask, index }: Place): string =>
    `${aliases.includes(array) ? "" : array} ${base} ${mask} ${index}`;
  const loads = new Map<string, ValueId[]>();
  body.forEach((instruction, id) => {
    if (instruction.op !== "load" && instruction.op !== "store") return;
    const earlier = loads.get(cellOf(instruction.place)) ?? [];
    if (instruction.op === "load") loads.set(cellOf(instruction.place), [...earlier, id]);
    else for (const needed of [instruction.operand, ...earlier, id]) visit(needed);
  });
  return arranged(body, [...order]);
}

/** Takes the name off each load that only the next store needs, and once, so that it is printed where it is used. */
export function inlineLoads(body: readonly Instruction[]): Instruction[] {
  const uses = countUses(body);
  const inlined = new Set<ValueId>();
  let lastStore = -1;
  body.forEach((instruction, id) => {
    for (const operand of operandsOf(instruction))
      if (at(body, operand).op === "load" && uses[operand] === 1 && operand > lastStore) inlined.add(operand);
    if (instruction.op === "store") lastStore = id;
  });
  return body.map((instruction, id) => (inlined.has(id) ? { ...instruction, name: undefined } : instruction));
}
