import { withCommas } from "../../../common/integers.js";
import { readEntry } from "../arrays/entries.js";
import { generate } from "../arrays/making.js";
import { type ArrayType, type Form, type Stock, type StoredArray, stockAt } from "../arrays/stock.js";
import { LIMITS } from "../limits.js";
import type { Layout } from "../lower/layout.js";
import type { Machine } from "../machine.js";
import { quote, refuse } from "../refusal.js";
import { DESCENT } from "../values/exacts.js";
import { keysOf, newAggregate } from "../values/heap.js";
import { makeInt, toInt } from "../values/integers.js";
import { FLAG, INT32 } from "../values/intervals.js";
import { CHANGES_ARGUMENT, readMember } from "../values/members.js";
import { inputResidue } from "../values/residues.js";
import { type Control, giveName, is, isReference, type Key, type Residue, type Value } from "../values/value.js";
import { itemLayout, outerType } from "./items.js";
import type { Type } from "./types.js";

const ANY = { range: {}, descent: DESCENT.argument };

export function checkLeafCount(machine: Machine, count: number): void {
  if (count <= LIMITS.leaves) return;
  machine.refuse(
    `this function takes or gives more than ${withCommas(LIMITS.leaves)} values.`,
    "Use an array in place of a tuple, or call it on smaller parts.",
  );
}

export function inputOf(machine: Machine, kind: "residue" | "number" | "boolean"): Residue | Control {
  if (kind === "residue") return inputResidue(machine, ANY);
  return { kind, node: makeInt(machine, { op: "input" }, kind === "boolean" ? FLAG : INT32) };
}

function partsOf(type: Type & { kind: "tuple" | "object" }): [Key, Type][] {
  return type.kind === "tuple" ? [...type.items.entries()] : [...type.fields];
}

function unfit(site: Type & { kind: "other" }): never {
  return refuse(
    site.site,
    `an exported function cannot take ${quote(site.site)}.`,
    "Use bigint, number, boolean and typed arrays of integers, and arrays, tuples and objects of them with nothing optional.",
  );
}

/** Takes the arguments of one exported function apart. */
export class Arguments {
  private readonly machine: Machine;
  private bytes = 0;
  private arrays = 0;
  private leaves = 0;

  constructor(machine: Machine) {
    this.machine = machine;
  }

  private stockOf(type: Type, key: string): Stock {
    const name = type.kind === "array" ? "Array" : type.kind === "typed" ? type.type : (type.kind as ArrayType);
    const stock = stockAt(this.machine, key, name);
    stock.isArgument = true;
    if (type.kind === "array") stock.form = this.machine.nested(type.site, () => this.formOf(type.item, `${key} `));
    return stock;
  }

  private formOf(type: Type, key: string): Form {
    if (type.kind === "other") return unfit(type);
    if (type.kind === "bigint") return { kind: "residue", ...ANY };
    if (type.kind === "number" || type.kind === "boolean") return { kind: type.kind };
    if (type.kind !== "tuple" && type.kind !== "object")
      return { kind: "array", stock: this.stockOf(type, key), frozen: CHANGES_ARGUMENT };
    const fields = partsOf(type).map(([field, part]) => [field, this.formOf(part, `${key}/${field}`)] as const);
    return { kind: type.kind === "tuple" ? "list" : "object", fields: new Map(fields), isTuple: true };
  }

  /** An argument's own layout is fixed by its type, so one that meets other arrays is first copied to theirs. */
  private copied(value: Value): Value {
    const { machine } = this;
    if (is(value, "array")) {
      const stock = stockAt(machine, `copy of ${value.stock.key}`, value.stock.type);
      const entry = (index: Value): Value => this.copied(readEntry(machine, value, toInt(machine, index as number)));
      return { ...generate(machine, stock, readMember(machine, value, "length"), entry), frozen: CHANGES_ARGUMENT };
    }
    if (!isReference(value) || value.kind === "view") return value;
    const entries = (keysOf(machine, value) as Key[]).map(
      (key) => [key, this.copied(readMember(machine, value, key))] as const,
    );
    return Object.assign(newAggregate(machine, value.kind, entries), { frozen: CHANGES_ARGUMENT, isTuple: true });
  }

  private array(type: Type, name: string | undefined): { value: Value; layout: Layout } {
    const { machine } = this;
    machine.needsExtended();
    const stock = this.stockOf(type, `argument${this.arrays++}`);
    const handle = Object.assign(makeInt(machine, { op: "input" }, INT32), { name });
    const array: StoredArray = { kind: "array", stock, handle, frozen: CHANGES_ARGUMENT };
    return {
      value: machine.lessons.copied.has(stock.key) ? this.copied(array) : array,
      layout: { kind: "array", type: outerType(stock), node: handle, owner: stock, item: itemLayout(stock) },
    };
  }

  take(type: Type, name: string | undefined): { value: Value; layout: Layout } {
    const { machine } = this;
    switch (type.kind) {
      case "other":
        return unfit(type);
      case "array":
      case "typed":
        return this.array(type, name);
      case "Uint8Array":
      case "Int8Array": {
        const array = this.bytes++;
        return {
          value: { kind: "bytes", array, signed: type.kind === "Int8Array" },
          layout: { kind: type.kind, array },
        };
      }
      case "tuple":
      case "object": {
        const parts = machine.nested(machine.now.site, () =>
          partsOf(type).map(([key, part]) => ({ key, ...this.take(part, typeof key === "string" ? key : name) })),
        );
        const entries = parts.map((part) => [part.key, part.value] as const);
        const value = newAggregate(machine, type.kind === "tuple" ? "list" : "object", entries);
        Object.assign(value, { frozen: CHANGES_ARGUMENT, isTuple: true });
        if (type.kind === "tuple")
          return { value, layout: { kind: "list", spelling: "tuple", items: parts.map(({ layout }) => layout) } };
        return {
          value,
          layout: { kind: "object", fields: parts.map(({ key, layout }) => ({ name: String(key), layout })) },
        };
      }
      default: {
        checkLeafCount(machine, ++this.leaves);
        const leaf = inputOf(machine, type.kind === "bigint" ? "residue" : type.kind);
        giveName(leaf, name);
        return { value: leaf, layout: leaf };
      }
    }
  }
}
