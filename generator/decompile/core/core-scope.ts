import type { Sort } from "../../formula/primitives.js";
import type { Atom, Place, Routine } from "../../formula/program.js";
import { type LocalKind, RESERVED_NAMES } from "../../layout/core-spelling.js";
import type { TableEntry } from "../../layout/module-tables.js";
import type { Cursor } from "./cursor.js";

/** What a name in a core program stands for. */
export type Meaning =
  | { readonly kind: LocalKind | "table" | "integerTable" | "node" | "parameter" | "formula"; readonly number: number }
  | { readonly kind: "constants"; readonly entries: readonly TableEntry[] }
  | { readonly kind: "routine"; readonly routine: Routine };

const PLACES = { residue: "slot", integer: "variable", exact: "exact" } as const;

export function sortOf({ op }: Place): Sort {
  return op === "slot" ? "residue" : op === "variable" ? "integer" : "exact";
}

/** The names of one scope, and the constants and places that can be spelt with them. No name hides another. */
export class CoreScope {
  private readonly own = new Map<string, Meaning>();

  constructor(
    readonly cursor: Cursor,
    readonly modulus: bigint,
    private readonly outer?: CoreScope,
  ) {}

  inner(): CoreScope {
    return new CoreScope(this.cursor, this.modulus, this);
  }

  declare(name: string, meaning: Meaning): void {
    if (RESERVED_NAMES.has(name) || this.find(name)) this.cursor.fail(`${name} is declared a second time`);
    this.own.set(name, meaning);
  }

  find(name: string = this.cursor.peek()): Meaning | undefined {
    return this.own.get(name) ?? this.outer?.find(name);
  }

  /** Moves past a name of this kind, if one comes next, and gives its number. */
  take(kind: Extract<Meaning, { number: number }>["kind"]): number | undefined {
    const meaning = this.find();
    if (meaning?.kind !== kind) return undefined;
    this.cursor.next();
    return meaning.number;
  }

  number(kind: Extract<Meaning, { number: number }>["kind"]): number {
    return this.take(kind) ?? this.cursor.fail(`\`${this.cursor.peek()}\` is no ${kind}`);
  }

  place(): Place {
    const op = Object.values(PLACES).find((kind) => kind === this.find()?.kind) ?? "slot";
    return { op, [op]: this.number(op) } as Place;
  }

  /** A literal, an entry of a table, `P`, or `P` plus or minus one of those. */
  exact(): bigint {
    const { cursor, modulus } = this;
    if (cursor.take("P")) return modulus;
    if (cursor.take("(", "P"))
      return cursor.before(modulus + (cursor.oneOf(["+", "-"]) === "+" ? 1n : -1n) * this.exact(), ")");
    const table = this.find();
    if (table?.kind !== "constants") return cursor.bigint();
    cursor.expect(cursor.peek(), "[");
    const entry = table.entries[cursor.before(cursor.count(), "]")];
    return typeof entry === "bigint" ? entry : cursor.fail("a table has no such constant");
  }

  residue(): bigint {
    const value = this.exact();
    return value >= 0n && value < this.modulus ? value : this.cursor.fail("a residue is not reduced");
  }

  atom(sort: Sort): Atom {
    if (this.find()?.kind === PLACES[sort]) return this.place();
    if (sort === "integer") return { op: "literal", value: this.cursor.integer() };
    return sort === "residue" ? { op: "constant", value: this.residue() } : { op: "bigint", value: this.exact() };
  }
}
