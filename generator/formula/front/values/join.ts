import { at } from "../../../ir/at.js";
import { meetInBox } from "../arrays/boxes.js";
import { asStored, isSequence, stockFor, typeOfSequence } from "../arrays/making.js";
import type { Exact, Int, Term } from "../graph.js";
import type { Machine } from "../machine.js";
import { chosen } from "./choices.js";
import { commonResidue } from "./congruence.js";
import { applyExact, bothWays, exactOf, refined } from "./exacts.js";
import { aliasesOf, commonKeys, frozenBy, keysOf, lengthOf, link, newAggregate } from "./heap.js";
import { selectInt } from "./integers.js";
import { absentOf, blankOf, innerOf, mayBeAbsent, NOTHING, presenceOf } from "./maybe.js";
import { peekThrough } from "./picks.js";
import { makeTerm, natureOf } from "./residues.js";
import { mismatch, scalarsOf } from "./scalars.js";
import {
  type Aggregate,
  giveName,
  is,
  isList,
  isReference,
  optionsOf,
  type Reference,
  type Residue,
  type Value,
} from "./value.js";

/** Makes the node that is each path's own. */
export interface Merger {
  term(sources: readonly Term[]): Term;
  int(sources: readonly Int[]): Int;
  exact(sources: readonly Exact[]): Exact;
}

/** Ways to reach one point, each with its own values. */
export interface Paths extends Merger {
  /** The machine's serial when they parted. */
  readonly since: number;
  /** Runs `action` as things stand at the end of one path. */
  on<T>(path: number, action: () => T): T;
}

/** Makes one value out of one for each path. References that differ become a copy, which is a twin of each. */
export class Join {
  private readonly machine: Machine;
  private readonly paths: Paths;
  private readonly copies: { readonly copy: Aggregate; readonly sources: readonly Reference[] }[] = [];

  constructor(machine: Machine, paths: Paths) {
    this.machine = machine;
    this.paths = paths;
  }

  values(given: readonly Value[], name?: string): Value {
    const { machine, paths } = this;
    machine.spend(given.length);
    if (given.every((value) => Object.is(value, given[0]))) return given[0];
    const narrowed = (value: Value, path: number): Value =>
      is(value, "maybe") && !is(value.value, "unknown") ? paths.on(path, () => machine.known(value)) : value;
    const values = given.map(narrowed);
    const [first] = values;
    if (values.every((value) => Object.is(value, first))) return first;
    if (machine.isExtended && !values.some((value) => is(value, "unknown"))) {
      const choice = chosen(machine, values, (on) =>
        paths.int(values.map((_, path) => paths.on(path, () => on(path)))),
      );
      if (choice) return choice;
      if (values.some(mayBeAbsent)) return this.maybe(values, name);
      if (meetInBox(values) || this.needsMemory(values)) return this.arrays(values);
    }
    if (values.every(isReference) && values.every((value) => isList(value) === isList(first))) {
      return machine.nested(machine.now.site, () => this.references(values, name));
    }
    const scalars = scalarsOf(machine, values);
    if (!scalars) return mismatch(values);
    const merged: Value =
      scalars.kind === "residue"
        ? this.residues(scalars.items)
        : { kind: scalars.kind, node: this.paths.int(scalars.items) };
    const isOld = scalars.kind === "residue" && scalars.items.every(({ node }) => node === (merged as Residue).node);
    if (!isOld) giveName(merged, name);
    return merged;
  }

  /** Where one has no value, a blank of the same type stands in. */
  private maybe(values: readonly Value[], name: string | undefined): Value {
    const { machine, paths } = this;
    const inner = values.map(innerOf);
    const model = inner.findIndex((value) => value !== NOTHING);
    const blank = model < 0 ? NOTHING : paths.on(model, () => blankOf(machine, inner[model]));
    const value = this.values(
      inner.map((own) => (own === NOTHING ? blank : own)),
      name,
    );
    const flags = values.map((own) => presenceOf(machine, own));
    return {
      kind: "maybe",
      present: paths.int(flags),
      value,
      absent: absentOf(values),
      isAsserted: values.filter(mayBeAbsent).every((own) => is(own, "maybe") && own.isAsserted),
    };
  }

  private needsMemory(values: readonly Value[]): boolean {
    if (!values.every(isSequence) || new Set(values.map(typeOfSequence)).size > 1) return false;
    if (!values.every(isList)) return true;
    const lengths = values.map((list, path) => this.paths.on(path, () => lengthOf(this.machine, list)));
    return lengths.every((length) => typeof length === "number") && new Set(lengths).size > 1;
  }

  private arrays(values: readonly Value[]): Value {
    const { machine, paths } = this;
    const stock = stockFor(machine, values);
    const arrays = values.map((value, path) => paths.on(path, () => asStored(machine, value, stock)));
    const frozen = arrays.find((array) => array.frozen)?.frozen;
    return { kind: "array", stock, frozen, handle: paths.int(arrays.map(({ handle }) => handle)) };
  }

  /** Paths that give congruent values need not be told apart, unless something needs the exact integer. */
  private residues(given: readonly Residue[]): Residue {
    const { machine, paths } = this;
    const ends = given.map(({ node }, path) => ({ term: node, facts: paths.on(path, () => machine.now.facts) }));
    const items = given.map((item, path) => refined(item, at(ends, path).facts));
    const merged = <T>(nodes: readonly T[], merge: () => T): T =>
      nodes.every((node) => node === nodes[0]) ? at(nodes, 0) : merge();
    const terms = items.map(({ node }) => node);
    const common = (): Term | undefined => (machine.isExtended ? commonResidue(machine, ends, paths.since) : undefined);
    return bothWays(
      machine,
      natureOf(items),
      () => merged(terms, () => common() ?? paths.term(terms)),
      () => merged(items.map(exactOf), () => paths.exact(items.map(exactOf))),
    );
  }

  private references(sources: readonly Reference[], name: string | undefined): Value {
    const { machine, paths } = this;
    const keys = commonKeys(sources.map((source, path) => paths.on(path, () => keysOf(machine, source))));
    if ("kind" in keys) return keys;
    const entries = keys.map((key) => {
      const values = sources.map((source, path) => paths.on(path, () => peekThrough(machine, source, key)));
      return [key, this.values(values, typeof key === "string" ? key : name)] as const;
    });
    const options = sources.flatMap(optionsOf);
    const copy = newAggregate(machine, at(options, 0).kind, entries);
    const reasons = sources.map((source, path) =>
      paths.on(path, () => optionsOf(source).map((option) => frozenBy(machine, option))),
    );
    copy.frozen = reasons.flat().find(Boolean);
    copy.isTuple = options.every(({ isTuple }) => isTuple);
    copy.name = name;
    this.copies.push({ copy, sources });
    return copy;
  }

  /** Links the copies to what they may be. Two of them may be one only if their sources on one path may be. */
  finish(): void {
    const { machine, copies } = this;
    const aliases = copies.map(({ sources }) => sources.map((source) => aliasesOf(machine, source)));
    for (const [index, { copy }] of copies.entries()) {
      const own = at(aliases, index);
      for (const set of own) for (const alias of set) link(machine, copy, alias);
      machine.spend(index * own.length);
      for (const other of copies.slice(0, index)) {
        const meets = other.sources.some((source, path) => optionsOf(source).some((x) => at(own, path).has(x)));
        if (meets) link(machine, copy, other.copy);
      }
    }
  }
}

/** Merges two paths without a branch: the second where the flag is 1. */
export function bySelecting(machine: Machine, flag: Int): Merger {
  return {
    term: (sources) => makeTerm(machine, { op: "select", flag, ifZero: at(sources, 0), ifOne: at(sources, 1) }),
    int: (sources) => selectInt(machine, flag, at(sources, 0), at(sources, 1)),
    exact: (sources) => applyExact(machine, "exactChoose", flag, ...sources),
  };
}

export function select(machine: Machine, flag: Int, ifZero: Value, ifOne: Value): Value {
  const join = new Join(machine, { since: machine.serial, on: (_, action) => action(), ...bySelecting(machine, flag) });
  const value = join.values([ifZero, ifOne]);
  join.finish();
  return value;
}
