import type { Primitive } from "../../primitives.js";
import type { Atom, Integer, Origin, Place, Statement } from "../../program.js";
import type { Edge, Exact, Node } from "../graph.js";
import { originOf } from "../refusal.js";
import type { Operation } from "./runs.js";
import type { Storage } from "./storage.js";

function literal(value: number): Atom & Integer {
  return { op: "literal", value };
}

function apply(primitive: Primitive, operands: readonly Atom[], result: Place, origin: Origin): Statement {
  return { kind: "apply", primitive, operands, results: [result], origin };
}

/** There are no tables of exact integers, so each entry in turn may replace the one before. */
function picked(storage: Storage, node: Exact & { op: "pick" }, origin: Origin): Statement[] {
  const [result, index, variable] = [
    storage.place(node),
    storage.atom(node.index) as Integer,
    storage.variables.of({}),
  ];
  return node.entries.flatMap((entry, position): Statement[] => {
    if (position === 0) return [apply("exactCopy", [storage.atom(entry)], result, origin)];
    const value: Integer = { op: "binary", operator: "===", left: index, right: literal(position) };
    const operands: Atom[] = [{ op: "variable", variable }, result, storage.atom(entry)];
    return [{ kind: "set", variable, value, origin }, apply("exactChoose", operands, result, origin)];
  });
}

/** The statements of a primitive or a call. */
export function primitiveStatements(storage: Storage, node: Operation): Statement[] {
  const origin = originOf(node.site);
  if (node.kind === "exact" && node.op === "pick") return picked(storage, node, origin);
  if (!("operands" in node)) throw new Error(`internal error: \`${node.op}\` is no statement`);
  const operands = node.operands.map((operand) => storage.atom(operand));
  if (node.kind === "call") {
    const results = node.results.map((result) => storage.place(result));
    return [{ kind: "call", routine: storage.routineOf(node.body), operands, results, origin }];
  }
  if (node.column) operands.splice(2, 0, literal(storage.fields.of(node.column)));
  if (node.owner) operands.push(...Object.values(storage.fields.widths(node.owner)).map(literal));
  const results = node.kind === "effect" ? [] : [storage.place(node)];
  return [{ kind: "apply", primitive: node.primitive, operands, results, origin }];
}

/** Moves happen all at once, so one that reads what an earlier one writes goes through a place of its own. */
export function exactMoves(storage: Storage, moves: Edge["moves"]): Statement[] {
  const written = new Set<Node>();
  const [early, late]: [Statement[], Statement[]] = [[], []];
  for (const { to, from } of moves) {
    if (to.kind !== "exact") continue;
    const origin = originOf(to.site);
    let value = storage.atom(from);
    if (written.has(from)) {
      const spare: Place = { op: "exact", exact: storage.exacts.of({}) };
      early.push(apply("exactCopy", [value], spare, origin));
      value = spare;
    }
    late.push(apply("exactCopy", [value], storage.place(to), origin));
    written.add(to);
  }
  return [...early, ...late];
}
