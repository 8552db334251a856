/** Compiles a large function once. It may read only its arguments and top-level data, and change neither. */
import { ts } from "ts-morph";
import { at } from "../../../ir/at.js";
import { untilGone } from "../flow/throws.js";
import { type Body, type Edge, type Node, type Step, stepsIn } from "../graph.js";
import type { Counts, Machine } from "../machine.js";
import type { Reason } from "../refusal.js";
import { type Nature, refined } from "../values/exacts.js";
import { aliasesOf, frozenBy, link } from "../values/heap.js";
import { makeInt } from "../values/integers.js";
import { FLAG, INT32 } from "../values/intervals.js";
import { widened } from "../values/ranges.js";
import { inputResidue, movesTo, natureOf } from "../values/residues.js";
import { type Aggregate, type Closure, optionsOf, type Reference, type Residue, type Value } from "../values/value.js";
import { Copier, type Leaf } from "./copier.js";

/** Engines limit the parameters of a function. */
const MAX_LEAVES = 240;

/** What is known of an array or object that a routine makes. */
interface Made {
  readonly aggregate: Aggregate;
  readonly aliases: readonly Aggregate[];
  readonly frozen: Reason | undefined;
  readonly isOriginal: boolean | undefined;
}

export interface Outlined {
  readonly body: Body;
  /** The kind of call that it serves, whatever the ranges. */
  readonly outline: string;
  readonly counts: Pick<Counts, "products" | "residueOperations" | "loops">;
  readonly parameters: readonly Leaf[];
  /** What stands for the arguments' arrays and objects inside it. */
  readonly stands: readonly Reference[];
  readonly result: Value;
  readonly made: readonly Made[];
}

export function natureAcross(machine: Machine, leaf: Residue): Nature {
  const nature = natureOf([refined(leaf, machine.now.facts)]);
  return { ...nature, range: widened(nature.range, machine.modulus) };
}

function inputLike(machine: Machine, leaf: Leaf, nature: (leaf: Residue) => Nature): Leaf {
  if (leaf.kind === "residue") return inputResidue(machine, nature(leaf));
  return { kind: leaf.kind, node: makeInt(machine, { op: "input" }, leaf.kind === "boolean" ? FLAG : INT32) };
}

function movesOf(to: readonly Leaf[], from: readonly Leaf[]): Edge["moves"] {
  return to.flatMap((leaf, index) =>
    leaf.kind === "residue"
      ? movesTo(leaf, at(from, index) as Residue)
      : [{ to: leaf.node, from: at(from, index).node }],
  );
}

/** A copier whose leaves are new inputs, which it adds to the list. */
function toInputs(machine: Machine, inputs: Leaf[], nature: (leaf: Residue) => Nature): Copier {
  return new Copier(machine, (leaf) => at(inputs, inputs.push(inputLike(machine, leaf, nature)) - 1));
}

function nameOf({ syntax }: Closure): string {
  const { name } =
    ts.isVariableDeclaration(syntax.parent) || ts.isPropertyAssignment(syntax.parent) ? syntax.parent : syntax;
  const letters = name && ts.isIdentifier(name) ? name.text.replace(/[^A-Za-z\d]/g, "") : "";
  return /^[A-Za-z]/.test(letters) ? letters : `routine${letters}`;
}

function isHarmless(step: Step): boolean {
  if (step.kind === "call") return step.body.isHarmless;
  return step.kind !== "loop" && step.kind !== "throw" && !("throws" in step && step.throws);
}

/** Leaves the machine for the caller to put back. */
export function outline(
  machine: Machine,
  callee: Closure,
  values: readonly Value[],
  key: string,
  run: (values: readonly Value[]) => Value,
): Outlined | undefined {
  const [parameters, outputs, code]: [Leaf[], Leaf[], Step[]] = [[], [], []];
  const inward = toInputs(machine, parameters, (leaf) => natureAcross(machine, leaf));
  const inside = values.map((value) => inward.copy(value));
  const [start, mark, before] = [machine.clock, machine.mark(), { ...machine.now }];
  Object.assign(machine.now, { code, guard: undefined, facts: undefined });
  const given = untilGone(machine, () => ({ value: run(inside) }));
  if (given === "gone" || machine.now.arrays > before.arrays) return undefined;
  if ([...machine.changesSince(mark).keys()].some(({ born }) => born < start)) return undefined;

  const outward = toInputs(machine, outputs, (leaf) => natureOf([refined(leaf, machine.now.facts)]));
  const stands = [...inward.copies.values()];
  for (const stand of stands) outward.copies.set(stand, stand);
  const result = outward.copy(given.value);
  if (!outward.isFit || parameters.length + outputs.length > MAX_LEAVES) return undefined;
  const moves = movesOf(outputs, outward.leaves);
  code.push({ kind: "edge", code: [], moves });
  const made = [...outward.copies].slice(stands.length).map(([source, copy]): Made => {
    const aliases = [...aliasesOf(machine, source)].map((alias) => (outward.copies.get(alias) ?? alias) as Aggregate);
    const frozen = optionsOf(source)
      .map((option) => frozenBy(machine, option))
      .find(Boolean);
    return { aggregate: copy as Aggregate, aliases, frozen, isOriginal: source.kind !== "view" && source.isOriginal };
  });
  const nodesOf = (pairs: Edge["moves"]): Node[] => pairs.map(({ to }) => to);
  const body: Body = {
    name: nameOf(callee),
    site: callee.syntax,
    code,
    parameters: nodesOf(movesOf(parameters, parameters)),
    results: nodesOf(moves),
    isHarmless: [...stepsIn(code)].every(isHarmless),
  };
  const { products, residueOperations, loops } = machine.now;
  const counts = {
    products: products - before.products,
    residueOperations: residueOperations - before.residueOperations,
    loops: loops - before.loops,
  };
  return { body, outline: key, counts, parameters, stands, result, made };
}

/** `given` has copied the arguments. An array or object in the result is a twin of each that it may be. */
export function emitCall(machine: Machine, routine: Outlined, given: Copier): Value {
  const results: Leaf[] = [];
  const copier = toInputs(machine, results, (leaf) => natureOf([leaf]));
  for (const [index, actual] of [...given.copies.keys()].entries())
    copier.copies.set(at(routine.stands, index), actual);
  const value = copier.copy(routine.result);
  for (const { aggregate, aliases, frozen, isOriginal } of routine.made) {
    const copy = Object.assign(copier.copies.get(aggregate) as Aggregate, { frozen, isOriginal });
    const actuals = aliases.flatMap((alias) => copier.copies.get(alias) ?? (alias.born < machine.sealed ? alias : []));
    const twins = actuals.flatMap((actual) => [...aliasesOf(machine, actual)]);
    copy.frozen ??= twins.map((twin) => frozenBy(machine, twin)).find(Boolean);
    for (const twin of twins) link(machine, copy, twin);
  }
  const operands = movesOf(routine.parameters, given.leaves).map(({ from }) => from);
  const { body, counts } = routine;
  machine.emit({
    kind: "call",
    body,
    operands,
    results: movesOf(results, results).map(({ to }) => to),
    site: machine.now.site,
  });
  machine.count(given.leaves.length);
  for (const count of ["products", "residueOperations", "loops"] as const) machine.now[count] += counts[count];
  return value;
}
