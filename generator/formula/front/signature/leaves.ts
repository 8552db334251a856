import { withCommas } from "../../../common/integers.js";
import type { Edge } from "../graph.js";
import { LIMITS } from "../limits.js";
import type { Layout } from "../lower/layout.js";
import type { Machine } from "../machine.js";
import { placeOf, quote, refuse } from "../refusal.js";
import { DESCENT } from "../values/exacts.js";
import { keysOf, newAggregate } from "../values/heap.js";
import { makeInt, toInt } from "../values/integers.js";
import { FLAG, INT32 } from "../values/intervals.js";
import { CHANGES_ARGUMENT, readMember } from "../values/members.js";
import { inputResidue } from "../values/residues.js";
import { scalarsOf } from "../values/scalars.js";
import {
  type Control,
  describe,
  giveName,
  isList,
  isReference,
  type Key,
  optionsOf,
  type Residue,
  type Value,
} from "../values/value.js";
import type { Type } from "./types.js";

/** Takes the arguments of one exported function apart, and its result. */
export class Leaves {
  /** The moves that put the result in its place. */
  readonly moves: Edge["moves"] = [];
  readonly warnings = new Set<string>();
  private readonly machine: Machine;
  private arrays = 0;
  private inputs = 0;

  constructor(machine: Machine) {
    this.machine = machine;
  }

  private checkCount(count: number): void {
    if (count <= LIMITS.leaves) return;
    this.machine.refuse(
      `this function takes or gives more than ${withCommas(LIMITS.leaves)} values.`,
      "Call it on smaller parts.",
    );
  }

  private input(kind: "residue" | "number" | "boolean"): Residue | Control {
    if (kind === "residue") return inputResidue(this.machine, { range: {}, descent: DESCENT.argument });
    return { kind, node: makeInt(this.machine, { op: "input" }, kind === "boolean" ? FLAG : INT32) };
  }

  argument(type: Type, name: string | undefined): { value: Value; layout: Layout } {
    const { machine } = this;
    switch (type.kind) {
      case "array":
        return refuse(
          type.site,
          `the length of ${quote(type.site)} is not known at build time.`,
          "Write a tuple, such as [bigint, bigint, bigint]. Pass a scalar as a Uint8Array.",
        );
      case "other":
        return refuse(
          type.site,
          `an exported function cannot take ${quote(type.site)}.`,
          "Use bigint, number, boolean, Uint8Array or Int8Array, and tuples and objects of them with nothing optional.",
        );
      case "Uint8Array":
      case "Int8Array": {
        const array = this.arrays++;
        return {
          value: { kind: "bytes", array, signed: type.kind === "Int8Array" },
          layout: { kind: type.kind, array },
        };
      }
      case "tuple":
      case "object": {
        const entries: [Key, Type][] = type.kind === "tuple" ? [...type.items.entries()] : [...type.fields];
        const parts = machine.nested(machine.now.site, () =>
          entries.map(([key, part]) => ({ key, ...this.argument(part, typeof key === "string" ? key : name) })),
        );
        const value = newAggregate(
          machine,
          type.kind === "tuple" ? "list" : "object",
          parts.map((part) => [part.key, part.value]),
        );
        Object.assign(value, { frozen: CHANGES_ARGUMENT, isTuple: true });
        if (type.kind === "tuple")
          return { value, layout: { kind: "list", spelling: "tuple", items: parts.map(({ layout }) => layout) } };
        return {
          value,
          layout: { kind: "object", fields: parts.map(({ key, layout }) => ({ name: String(key), layout })) },
        };
      }
      default: {
        this.checkCount(++this.inputs);
        const leaf = this.input(type.kind === "bigint" ? "residue" : type.kind);
        giveName(leaf, name);
        return { value: leaf, layout: leaf };
      }
    }
  }

  /** The value decides the shape. The declared type only tells tuples from arrays. */
  result(value: Value, type: Type | undefined): Layout {
    const { machine } = this;
    if (isReference(value)) {
      const keys = keysOf(machine, value);
      if ("kind" in keys) return machine.refuse(keys.problem, keys.hint);
      const parts = machine.nested(machine.now.site, () =>
        keys.map((key) => ({
          name: String(key),
          layout: this.result(readMember(machine, value, key), partOf(type, key)),
        })),
      );
      if (parts.some(({ name }) => name === "__proto__"))
        machine.refuse("a result cannot have a field `__proto__`.", "Rename it.");
      if (!isList(value)) return { kind: "object", fields: parts };
      const isTuple =
        type?.kind === "tuple" || (type?.kind !== "array" && optionsOf(value).every((option) => option.isTuple));
      return { kind: "list", spelling: isTuple ? "tuple" : "array", items: parts.map(({ layout }) => layout) };
    }
    if (typeof value === "number") toInt(machine, value);
    const scalars = scalarsOf(machine, [value]);
    const [from] = scalars?.items ?? [];
    if (!scalars || !from) {
      return machine.refuse(
        `an exported function cannot give ${describe(value)}.`,
        "Return a bigint, a number or a boolean, or arrays and objects of them, on every path.",
      );
    }
    if (from.kind === "residue" && from.negative !== undefined) {
      this.warnings.add(
        `${placeOf(machine.now.site)}: this function can return ${from.negative}n, which comes out as P - ${-from.negative}n. If that stands for "none", return a boolean beside the value.`,
      );
    }
    const leaf = this.input(scalars.kind);
    this.checkCount(this.moves.push({ to: leaf.node, from: from.kind === "residue" ? from.node : from }));
    return leaf;
  }
}

function partOf(type: Type | undefined, key: Key): Type | undefined {
  if (type?.kind === "tuple") return type.items[Number(key)];
  if (type?.kind === "object") return type.fields.get(String(key));
  return type?.kind === "array" ? type.item : undefined;
}
