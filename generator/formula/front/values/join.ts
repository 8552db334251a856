import { at } from "../../../ir/at.js";
import type { Int } from "../graph.js";
import type { Machine } from "../machine.js";
import { aliasesOf, commonKeys, frozenBy, keysOf, link, newAggregate } from "./heap.js";
import { selectInt } from "./integers.js";
import { peekThrough } from "./picks.js";
import { union } from "./ranges.js";
import { selectResidue } from "./residues.js";
import { mismatch, type Scalars, scalarsOf } from "./scalars.js";
import { type Aggregate, giveName, isList, isReference, optionsOf, type Reference, type Value } from "./value.js";

/** Ways to reach one point, each with its own values. */
export interface Paths {
  /** Runs `action` as things stand at the end of one path. */
  on<T>(path: number, action: () => T): T;
  /** Makes the value that is each path's own scalar. */
  merge(scalars: Scalars): Value;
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

  values(values: readonly Value[], name?: string): Value {
    const { machine } = this;
    machine.spend(values.length);
    const [first] = values;
    if (values.every((value) => Object.is(value, first))) return first;
    if (values.every(isReference) && values.every((value) => isList(value) === isList(first))) {
      return machine.nested(machine.now.site, () => this.references(values, name));
    }
    const scalars = scalarsOf(machine, values);
    if (!scalars) return mismatch(values);
    if (scalars.kind === "residue" && scalars.items.every(({ node }) => node === at(scalars.items, 0).node)) {
      return { ...at(scalars.items, 0), range: scalars.items.map(({ range }) => range).reduce(union) };
    }
    const merged = this.paths.merge(scalars);
    giveName(merged, name);
    return merged;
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
    copy.frozen = options.map((option) => frozenBy(machine, option)).find(Boolean);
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
export function bySelecting(machine: Machine, flag: Int): Paths["merge"] {
  return (scalars) =>
    scalars.kind === "residue"
      ? selectResidue(machine, flag, at(scalars.items, 0), at(scalars.items, 1))
      : { kind: scalars.kind, node: selectInt(machine, flag, at(scalars.items, 0), at(scalars.items, 1)) };
}

export function select(machine: Machine, flag: Int, ifZero: Value, ifOne: Value): Value {
  const join = new Join(machine, { on: (_, action) => action(), merge: bySelecting(machine, flag) });
  const value = join.values([ifZero, ifOne]);
  join.finish();
  return value;
}
