import type { Sort } from "../../primitives.js";
import type { TypedArrayName } from "../../program.js";
import type { Column, Int } from "../graph.js";
import { Restart } from "../lessons.js";
import type { Machine } from "../machine.js";
import type { Reason } from "../refusal.js";
import type { Nature } from "../values/exacts.js";
import { aliasesOf } from "../values/heap.js";
import type { Absent } from "../values/maybe.js";
import type { Key, Reference, Value } from "../values/value.js";

/** An array that exists at run time. */
export interface StoredArray {
  readonly kind: "array";
  readonly handle: Int;
  readonly stock: Stock;
  /** Why it may not be changed. */
  readonly frozen?: Reason | undefined;
}

/** What every entry is like. An object or a short array in an entry is stored there by value. */
export type Form =
  | ({ readonly kind: "residue" } & Nature)
  | { readonly kind: "number" | "boolean" }
  | { readonly kind: "digit" }
  /** A function or a class that the exported function makes is another in each reading, which then takes its place. */
  | { readonly kind: "fixed"; value: Value; reading?: number | undefined }
  | {
      readonly kind: "list" | "object";
      readonly fields: ReadonlyMap<Key, Form>;
      readonly isTuple?: boolean | undefined;
    }
  | { readonly kind: "array"; readonly stock: Stock; readonly frozen?: Reason | undefined }
  | { readonly kind: "maybe"; readonly absent: Absent; readonly inner: Form | undefined };

/** "Object" is for a box. */
export type ArrayType = "Object" | "Array" | TypedArrayName;

/** The arrays that are made at one place, and all that can take their place. They have one layout. */
export class Stock {
  readonly type: ArrayType;
  readonly key: string;
  form: Form | undefined;
  /** Whether one may have gaps, as `new Array(n)` has. */
  hasHoles = false;
  /** Whether one starts empty, so that a store by index may leave gaps. */
  startsEmpty = false;
  isArgument = false;
  /** Whether code has been made that depends on the form. */
  isUsed = false;
  /** Where, in an entry, are the arrays and objects that have to be stored by reference. */
  readonly shared = new Set<string>();
  merged: Stock | undefined;
  private readonly columns = new Map<string, Column>();

  constructor(type: ArrayType, key: string) {
    this.type = type;
    this.key = key;
    this.form = type === "Array" || type === "Object" ? undefined : { kind: "number" };
  }

  get root(): Stock {
    return this.merged?.root ?? this;
  }

  column(path: string, sort: Sort): Column {
    const key = `${sort} ${path}`;
    const column = this.columns.get(key) ?? { kind: "column", sort, owner: this, serial: this.columns.size };
    this.columns.set(key, column);
    return column;
  }
}

/** Names the current place, with the calls that reached it, the same in each reading. */
export function placeKey({ now, lessons }: Machine, site = now.site): string {
  return [...now.callSites, site].map((node) => lessons.numberOf(node)).join();
}

export function stockAt(machine: Machine, key: string, type: ArrayType): Stock {
  const { stocks } = machine.lessons;
  const stock = stocks.get(`${type} ${key}`) ?? new Stock(type, key);
  stocks.set(`${type} ${key}`, stock);
  return stock.root;
}

/** Whether an array that is made here lives in memory, whatever its length. */
export function isStoredHere(machine: Machine): boolean {
  return machine.lessons.stored.size > 0 && machine.lessons.stored.has(placeKey(machine));
}

/** Starts again, with the arrays of these places in memory. It returns only if that would change nothing. */
export function storePlaces({ lessons, isExtended }: Machine, places: readonly (string | undefined)[]): void {
  const fresh = places.filter((place): place is string => place !== undefined && !lessons.stored.has(place));
  if (!isExtended || fresh.length === 0) return;
  throw new Restart(() => {
    for (const place of fresh) lessons.stored.add(place);
  });
}

export function storeAll(machine: Machine, references: readonly Reference[]): void {
  if (!machine.isExtended) return;
  const aliases = references.flatMap((one) => [...aliasesOf(machine, one)]);
  storePlaces(
    machine,
    aliases.map(({ cells, place }) => place ?? cells.get("length")?.place),
  );
}
