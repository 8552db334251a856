import { range } from "../../../ir/at.js";
import { contentsOf, isBox } from "../arrays/boxes.js";
import { readEntry } from "../arrays/entries.js";
import { admit } from "../arrays/forms.js";
import { generate, type Sequence, typeOfSequence } from "../arrays/making.js";
import { type Form, type StoredArray, stockAt } from "../arrays/stock.js";
import { raiseIf } from "../flow/throws.js";
import type { Edge } from "../graph.js";
import type { Layout } from "../lower/layout.js";
import type { Machine } from "../machine.js";
import { placeOf } from "../refusal.js";
import { HOLE, knownLength, newAggregate, peek } from "../values/heap.js";
import { makeInt, toInt } from "../values/integers.js";
import { INT32 } from "../values/intervals.js";
import { present } from "../values/maybe.js";
import { readMember } from "../values/members.js";
import { binary, type Truth } from "../values/operators.js";
import { scalarsOf } from "../values/scalars.js";
import { visibleKeys } from "../values/structure.js";
import { describe, is, isList, isReference, type Key, optionsOf, type Reference, type Value } from "../values/value.js";
import { checkLeafCount, inputOf } from "./arguments.js";
import { itemLayout, outerType } from "./items.js";
import type { Type } from "./types.js";

function partOf(type: Type | undefined, key: Key): Type | undefined {
  if (type?.kind === "tuple") return type.items[Number(key)];
  if (type?.kind === "object") return type.fields.get(String(key));
  return type?.kind === "array" ? type.item : undefined;
}

function isScalar(form: Form | undefined): boolean {
  return form?.kind === "residue" || form?.kind === "number" || form?.kind === "boolean";
}

/** Takes the result of one exported function apart. The value decides the shape, and the type tells tuples from arrays. */
export class Result {
  /** The moves that put it in its place. */
  readonly moves: Edge["moves"] = [];
  readonly warnings = new Set<string>();
  private readonly machine: Machine;

  constructor(machine: Machine) {
    this.machine = machine;
  }

  private unfit(value: Value): never {
    return this.machine.refuse(
      `an exported function cannot give ${describe(value)}.`,
      is(value, "maybe")
        ? "If it is always there, say so in the function's return type. Otherwise return a boolean beside it."
        : "Return a bigint, a number or a boolean, or arrays and objects of them, with the same shape on every path.",
    );
  }

  private parts<T>(
    value: Reference,
    type: Type | undefined,
    each: (part: Value, type: Type | undefined, key: Key) => T,
  ): [Key, T][] {
    const { machine } = this;
    const keys = visibleKeys(machine, value);
    if ("kind" in keys) return machine.refuse(keys.problem, keys.hint);
    if (value.kind === "list" && keys.some((key) => peek(machine, value, key) === HOLE))
      machine.refuse("an exported function cannot give an array with a gap.", "Give each entry a value.");
    if (keys.includes("__proto__")) machine.refuse("a result cannot have a field `__proto__`.", "Rename it.");
    return machine.nested(machine.now.site, () =>
      keys.map((key) => [key, each(readMember(machine, value, key), partOf(type, key), key)]),
    );
  }

  private isTuple(value: Reference, type: Type | undefined): boolean {
    return type?.kind === "tuple" || (type?.kind !== "array" && optionsOf(value).every((option) => option.isTuple));
  }

  /** A copy that has only what the caller gets, unless the array is that already. */
  private plainArray(value: Sequence, type: Type | undefined, path: string): StoredArray {
    const { machine } = this;
    if (is(value, "array") && !value.stock.isArgument && isScalar(value.stock.root.form)) {
      value.stock.root.isUsed = true;
      return value;
    }
    const stock = stockAt(machine, `result ${path}`, typeOfSequence(value));
    const item = partOf(type, 0);
    if (item?.kind === "number" || item?.kind === "boolean") admit(machine, stock, { kind: item.kind });
    stock.isUsed = true;
    return generate(machine, stock, readMember(machine, value, "length"), (index) => {
      const entry = is(value, "array")
        ? readEntry(machine, value, toInt(machine, index as number))
        : readMember(machine, value, index);
      return this.plain(
        is(value, "array") && value.stock.root.hasHoles ? present(machine, entry) : entry,
        item,
        `${path}/`,
      );
    });
  }

  /** A type or a `!` that says that a value is there is believed, and checked at run time. */
  private needed(value: Value, type: Type | undefined): Value {
    const isThere = (type && type.kind !== "other") || (is(value, "maybe") && value.isAsserted);
    const known = isThere ? present(this.machine, value) : value;
    return isBox(known) ? contentsOf(this.machine, known) : known;
  }

  private plain(given: Value, type: Type | undefined, path: string): Value {
    const [{ machine }, value] = [this, this.needed(given, type)];
    if (is(value, "array") || is(value, "bytes") || (isList(value) && knownLength(machine, value) > 16))
      return this.plainArray(value, type, path);
    if (!isReference(value)) return scalarsOf(machine, [value]) ? value : this.unfit(value);
    const entries = this.parts(value, type, (part, own, key) => this.plain(part, own, `${path}/${key}`));
    return Object.assign(newAggregate(machine, isList(value) ? "list" : "object", entries), {
      isTuple: this.isTuple(value, type),
    });
  }

  private tuple(array: StoredArray, items: readonly Type[], path: string): Layout {
    const { machine } = this;
    const differs = binary(machine, "!==", readMember(machine, array, "length"), items.length) as Truth;
    raiseIf(machine, differs, "RangeError", `the result does not have the ${items.length} entries of its type`);
    const entry = (index: number): Layout =>
      this.take(present(machine, readMember(machine, array, index)), items[index], `${path}/${index}`);
    return { kind: "list", spelling: "tuple", items: range(items.length).map(entry) };
  }

  take(given: Value, type: Type | undefined, path = ""): Layout {
    const [{ machine }, value] = [this, this.needed(given, type)];
    if (is(value, "array") && type?.kind === "tuple") return this.tuple(value, type.items, path);
    if (is(value, "array") || (is(value, "bytes") && machine.isExtended)) {
      const { stock, handle } = this.plainArray(value, type, path);
      const node = makeInt(machine, { op: "input" }, INT32);
      this.moves.push({ to: node, from: handle });
      return { kind: "array", type: outerType(stock), node, owner: stock.root, item: itemLayout(stock.root) };
    }
    if (isReference(value)) {
      const parts = this.parts(value, type, (part, own, key) => this.take(part, own, `${path}/${key}`));
      if (!isList(value))
        return { kind: "object", fields: parts.map(([key, layout]) => ({ name: String(key), layout })) };
      return {
        kind: "list",
        spelling: this.isTuple(value, type) ? "tuple" : "array",
        items: parts.map(([, layout]) => layout),
      };
    }
    if (typeof value === "number") toInt(machine, value);
    const scalars = scalarsOf(machine, [value]);
    const [from] = scalars?.items ?? [];
    if (!scalars || !from) return this.unfit(value);
    if (from.kind === "residue" && from.negative !== undefined) {
      this.warnings.add(
        `${placeOf(machine.now.site)}: this function can return ${from.negative}n, which comes out as P - ${-from.negative}n. If that stands for "none", return a boolean beside the value.`,
      );
    }
    const leaf = inputOf(machine, scalars.kind);
    checkLeafCount(machine, this.moves.push({ to: leaf.node, from: from.kind === "residue" ? from.node : from }));
    return leaf;
  }
}
