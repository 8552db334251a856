import { at } from "../../../ir/at.js";
import type { Formula, Place, Routine } from "../../program.js";
import { type Body, type Column, type Edge, type Node, type Step, stepsIn } from "../graph.js";
import type { Machine } from "../machine.js";
import { originOf } from "../refusal.js";
import { Fields } from "./fields.js";
import { holderOf, type Layout, leavesOf, type Numbers, shapeOf } from "./layout.js";
import { liveCode } from "./live.js";
import { findLive, type Item } from "./needs.js";
import { renameSlots } from "./rename-slots.js";
import { schedule } from "./schedule.js";
import { type Lowered, sharedNumbers, slotsOf } from "./share-slots.js";
import { statementsOf } from "./statements.js";
import { Storage } from "./storage.js";

/** Sharing slots takes memory that grows as the square of their number, and saves only copies. */
const MAX_SHARED_SLOTS = 8_192;

interface Context {
  readonly machine: Machine;
  readonly live: ReadonlySet<Item>;
  readonly fields: Fields;
  readonly routines: Map<Body, Routine>;
}

/** The places of the parameters come first and are never assigned, and each result has one of its own. */
function lowerUnit(
  context: Context,
  { code, parameters, results }: Pick<Body, "code" | "parameters" | "results">,
  isRoutine: boolean,
): { unit: Lowered; placeOf: (node: Node) => Place } {
  const live = liveCode(code, context.live);
  const storage = new Storage(context.fields, (body) => routineOf(context, body));
  const inputs = slotsOf(parameters.map((node) => storage.place(node)));
  const body = statementsOf({ ...schedule(live), storage }, live);
  const outputs = slotsOf(results.map((node) => storage.place(node)));
  const { slots, variables, exacts, tables, integerTables } = storage;
  const namesOf = ({ numbers }: { numbers: ReadonlyMap<{ name?: string | undefined }, number> }): Lowered["slots"] =>
    [...numbers.keys()].map(({ name }) => name);
  const names = { slots: namesOf(slots), variables: namesOf(variables), exacts: namesOf(exacts) };
  const unit: Lowered = { body, ...names, tables, integerTables };
  if (unit.slots.length > MAX_SHARED_SLOTS) return { unit, placeOf: (node) => storage.place(node) };
  const pinned = new Set([...inputs, ...(isRoutine ? tables.flatMap(({ entries }) => slotsOf(entries)) : [])]);
  const numbers = sharedNumbers(context.machine, unit, outputs, pinned);
  return {
    unit: renameSlots(unit, numbers),
    placeOf: (node) => (node.kind === "term" ? { op: "slot", slot: at(numbers, slots.of(node)) } : storage.place(node)),
  };
}

/** A table may hold no parameter of a routine, so it gets a copy. */
function withCopies({ code, parameters }: Body, live: ReadonlySet<Item>): Pick<Body, "code" | "parameters"> {
  const picked = new Set<Node>();
  for (const step of stepsIn(code))
    if (step.kind === "term" && step.op === "pick" && live.has(step))
      for (const entry of step.entries) picked.add(entry);
  const entry: Edge = { kind: "edge", code: [], moves: [] };
  const own = parameters
    .filter((node) => live.has(node))
    .map((to) => (picked.has(to) ? at(entry.moves, entry.moves.push({ to, from: { ...to } }) - 1).from : to));
  return { code: [entry, ...code], parameters: own };
}

/** All that a routine means, without the names of its values. */
function meaningOf(routine: Omit<Routine, "name">): string {
  return JSON.stringify(routine, (key, value) => {
    if (key === "routine") return value.name;
    if (key === "error") return JSON.stringify(value);
    if (["name", "slots", "variables", "exacts"].includes(key)) return undefined;
    return typeof value === "bigint" ? value.toString(16) : value;
  });
}

/** Bodies that come out the same are one routine, also in different exported functions. */
function routineOf(context: Context, body: Body): Routine {
  const { machine, live, routines } = context;
  const known = routines.get(body);
  if (known) return known;
  const { code, parameters } = withCopies(body, live);
  const results = body.results.filter((node) => live.has(node));
  const { unit, placeOf } = lowerUnit(context, { code, parameters, results }, true);
  const made = {
    ...unit,
    origin: originOf(body.site),
    parameters: parameters.map(placeOf),
    results: results.map(placeOf),
  };
  const taken = new Set([...machine.routines.values()].map(({ name }) => name));
  let { name } = body;
  for (let count = 2; taken.has(name); count++) name = `${body.name}${count}`;
  const meaning = meaningOf(made);
  const routine = machine.routines.get(meaning) ?? { name, ...made };
  machine.routines.set(meaning, routine);
  routines.set(body, routine);
  return routine;
}

/** What is live. A `bigint` comes in once, so where its exact form is needed, its residue is a conversion of that. */
function settle(machine: Machine, code: Step[], inputs: readonly Layout[], output: Layout): Set<Item> {
  const incoming = inputs.flatMap(leavesOf);
  const results = leavesOf(output).map(({ node }) => node);
  const live = findLive(code, results, !machine.isExtended);
  const exact = new Map(
    incoming.flatMap((leaf) =>
      holderOf(leaf, live) === leaf.node ? [] : [[leaf.node, holderOf(leaf, live)] as const],
    ),
  );
  const convert = (term: Node, from: Node): Node =>
    Object.assign(term, {
      op: "apply",
      primitive: "residueOfExact",
      operands: [from],
      column: undefined,
      check: undefined,
    });
  const loads = new Map<Column | Node | undefined, Node>();
  for (const step of stepsIn(code)) {
    if (step.kind === "exact" && step.op === "apply") loads.set(step.column, step);
    // The exact form of an entry is loaded just before its residue.
    const from = step.kind === "term" && step.op === "apply" && step.column && exact.get(step.column);
    if (from) convert(step as Node, loads.get(from) as Node);
  }
  code.unshift(...[...exact].flatMap(([term, from]) => (term.kind === "column" ? [] : [convert(term, from as Node)])));
  const columns = incoming.map((leaf) => holderOf(leaf, live)).filter(({ kind }) => kind === "column");
  return columns.length + exact.size === 0 ? live : findLive(code, [...results, ...columns], false);
}

/** Turns the interpreter's code into blocks, slots and variables. */
export function lower(
  machine: Machine,
  code: Step[],
  inputs: readonly { name: string; layout: Layout }[],
  output: Layout,
): Omit<Formula, "name" | "origin" | "documentation"> {
  const layouts = inputs.map(({ layout }) => layout);
  const live = settle(machine, code, layouts, output);
  const fields = new Fields(live);
  const nodesOf = (layout: Layout): Node[] =>
    leavesOf(layout)
      .map((leaf) => holderOf(leaf, live))
      .filter((holder) => holder.kind !== "column");
  const { unit, placeOf } = lowerUnit(
    { machine, live, fields, routines: new Map() },
    { code, parameters: layouts.flatMap(nodesOf), results: nodesOf(output) },
    false,
  );
  const numberOf = (place: Place): number =>
    place.op === "slot" ? place.slot : place.op === "exact" ? place.exact : place.variable;
  const numbers: Numbers = {
    live,
    of: (holder) => (holder.kind === "column" ? fields.of(holder) : numberOf(placeOf(holder))),
    widths: (owner) => fields.widths(owner),
  };
  const parameters = inputs.map(({ name, layout }) => ({ name, shape: shapeOf(layout, numbers) }));
  return { parameters, result: shapeOf(output, numbers), ...unit };
}
