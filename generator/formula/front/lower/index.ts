import type { Node, Step } from "../graph.js";
import type { Machine } from "../machine.js";
import type { Layout } from "../signature/leaves.js";
import { liveCode } from "./live.js";
import { renameSlots } from "./rename-slots.js";
import { schedule } from "./schedule.js";
import { type Lowered, sharedNumbers } from "./share-slots.js";
import { statementsOf } from "./statements.js";
import { Storage } from "./storage.js";

/** Sharing slots takes memory that grows as the square of their number, and saves only copies. */
const MAX_SHARED_SLOTS = 8_192;

function leavesOf(layout: Layout): Node[] {
  if (layout.kind === "list") return layout.items.flatMap(leavesOf);
  if (layout.kind === "object") return layout.fields.flatMap((field) => leavesOf(field.layout));
  return "node" in layout ? [layout.node] : [];
}

/**
 * Turns the interpreter's code into blocks, slots and variables. The slots and variables of the arguments come first
 * and are never assigned, and each leaf of the result has one of its own.
 */
export function lower(
  machine: Machine,
  code: readonly Step[],
  inputs: readonly { name: string; layout: Layout }[],
  output: Layout,
): Lowered {
  const live = liveCode(code, leavesOf(output));
  const storage = new Storage();
  const parameters = inputs.map(({ name, layout }) => ({ name, shape: storage.shape(layout) }));
  const body = statementsOf({ ...schedule(live), storage }, live);
  const formula: Lowered = {
    parameters,
    result: storage.shape(output),
    body,
    slots: [...storage.slots.numbers.keys()].map(({ name }) => name),
    variables: [...storage.variables.numbers.keys()].map(({ name }) => name),
    exacts: [],
    tables: storage.tables,
    integerTables: storage.integerTables,
  };
  return formula.slots.length > MAX_SHARED_SLOTS ? formula : renameSlots(formula, sharedNumbers(machine, formula));
}
