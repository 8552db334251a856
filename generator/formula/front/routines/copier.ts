import { at } from "../../../ir/at.js";
import type { Machine } from "../machine.js";
import { isFraction } from "../values/fractions.js";
import { keysOf, newAggregate } from "../values/heap.js";
import { peekThrough } from "../values/picks.js";
import {
  type Aggregate,
  type Control,
  is,
  isConstant,
  isReference,
  optionsOf,
  type Reference,
  type Residue,
  type Value,
} from "../values/value.js";

export type Leaf = Residue | Control;

/** Whether the value is the same in every call, and has no run-time part. */
export function isTopLevel(machine: Machine, value: Value): boolean {
  if (isConstant(value)) return true;
  switch (value.kind) {
    case "list":
    case "object":
      return value.born < machine.sealed;
    case "closure":
      return (value.born ?? -1) < machine.sealed;
    case "class":
      return isTopLevel(machine, value.properties);
    case "accessor":
      return isTopLevel(machine, value.get) && isTopLevel(machine, value.set);
    case "structure":
      return isTopLevel(machine, value.prototype);
    case "native":
      return value.host !== undefined;
    case "bytes":
      return "entries" in value;
    default:
      return value.kind === "symbol" || (value.kind === "unknown" && !isFraction(value));
  }
}

/** Copies values across the edge of a routine, with other leaves. What is shared stays shared. */
export class Copier {
  /** All but the leaves, so that values with one outline give the same code. */
  readonly outline: string[] = [];
  readonly leaves: Leaf[] = [];
  readonly copies = new Map<Reference, Reference>();
  /** False once it has met what cannot cross. */
  isFit = true;
  private readonly machine: Machine;
  private readonly replace: (leaf: Leaf, index: number) => Leaf;

  constructor(machine: Machine, replace: (leaf: Leaf, index: number) => Leaf) {
    this.machine = machine;
    this.replace = replace;
  }

  copy(value: Value): Value {
    const { machine, outline } = this;
    if (isTopLevel(machine, value)) {
      outline.push(
        isConstant(value)
          ? `${typeof value} ${Object.is(value, -0) ? "-0" : value}`
          : `#${machine.lessons.numberOf(value)}`,
      );
      return value;
    }
    if (is(value, "residue") || is(value, "number") || is(value, "boolean")) {
      outline.push(value.kind);
      return this.replace(value, this.leaves.push(value) - 1);
    }
    if (is(value, "maybe")) {
      outline.push(`or ${value.absent}`);
      const { node } = this.copy({ kind: "boolean", node: value.present }) as Control;
      return { ...value, present: node, value: this.copy(value.value) };
    }
    if (isReference(value)) return machine.nested(machine.now.site, () => this.reference(value));
    outline.push("other");
    this.isFit = false;
    return value;
  }

  private reference(value: Reference): Value {
    const { machine, outline, copies } = this;
    const known = copies.get(value);
    if (known) outline.push(`as ${[...copies.keys()].indexOf(value)}`);
    if (known) return known;
    const keys = keysOf(machine, value);
    this.isFit &&= !("kind" in keys);
    if ("kind" in keys) return keys;
    const { kind, isTuple, place } = at(optionsOf(value), 0);
    outline.push(JSON.stringify([kind, isTuple, keys]));
    const entries = keys.map((key) => [key, this.copy(peekThrough(machine, value, key))] as const);
    const copy: Aggregate = Object.assign(newAggregate(machine, kind, entries), { isTuple, place });
    const [from, to] = [at(optionsOf(value), 0), copy].map(({ cells }) => cells.get("length"));
    if (kind === "list" && to) to.place = from?.place;
    copies.set(value, copy);
    return copy;
  }
}
