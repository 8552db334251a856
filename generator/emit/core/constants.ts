import { magnitude, mod } from "../../common/integers.js";
import { digestOfTable, type TableEntry } from "../../layout/module-tables.js";
import { arrayLiteral } from "../../text/format.js";
import type { CoreNames } from "./names.js";

/** A smaller constant is no longer than a reference to it. */
const SMALL = 1n << 20n;
/** A shorter table is not worth a reference and its digest. */
const SHORTEST_SHARED = 16;

export type ModuleTables = ReadonlyMap<string, readonly TableEntry[]>;

/** Spells the constants of a core program. Each large one is written once: in the module if it is there, or else in `K`. */
export class CoreConstants {
  private readonly own = new Map<bigint, number>();
  private readonly ownName: string;
  private readonly inModule = new Map<bigint, { path: string; index: number }>();
  private readonly integerTables = new Map<string, string>();
  private readonly names = new Map<string, string>();
  private readonly used = new Set<string>();

  constructor(
    private readonly modulus: bigint,
    private readonly tables: ModuleTables,
    names: CoreNames,
  ) {
    this.ownName = names.fresh("K");
    for (const [path, entries] of tables) {
      if (entries.length < SHORTEST_SHARED) continue;
      this.names.set(path, names.fresh(`K${this.names.size + 1}`));
      if (entries.every((entry) => typeof entry === "number")) this.integerTables.set(entries.join(), path);
      for (const [index, entry] of entries.entries())
        if (typeof entry === "bigint" && !this.inModule.has(entry)) this.inModule.set(entry, { path, index });
    }
  }

  exact(value: bigint): string {
    if (magnitude(value) < SMALL) return `${value}n`;
    if (value === this.modulus) return "P";
    if (value < this.modulus && this.modulus - value < SMALL) return `(P - ${this.modulus - value}n)`;
    const found = this.inModule.get(value);
    if (found) return `${this.shared(found.path)}[${found.index}]`;
    if (!this.own.has(value)) this.own.set(value, this.own.size);
    return `${this.ownName}[${this.own.get(value)}]`;
  }

  /** The module may hold a residue as a negative number. */
  residue(value: bigint): string {
    const negative = mod(value, this.modulus) - this.modulus;
    const isThere = value >= SMALL && -negative >= SMALL && !this.inModule.has(value) && this.inModule.has(negative);
    return isThere ? `(P + ${this.exact(negative)})` : this.exact(value);
  }

  integers(entries: readonly number[]): string {
    const path = this.integerTables.get(entries.join());
    return path === undefined ? `[${entries.join(", ")}]` : this.shared(path);
  }

  /** Of the modulus, and of the tables that have been referred to. */
  declarations(): string[] {
    const hex = (value: bigint): string => `${value < 0n ? "-" : ""}0x${magnitude(value).toString(16)}n`;
    return [
      `const P = ${hex(this.modulus)};`,
      ...[...this.used].map(
        (path) =>
          `const ${this.names.get(path)} = ${path} /* SHA-256 ${digestOfTable(this.tables.get(path) ?? [])} */;`,
      ),
      ...(this.own.size > 0 ? [`const ${this.ownName} = ${arrayLiteral([...this.own.keys()].map(hex))};`] : []),
    ];
  }

  private shared(path: string): string {
    this.used.add(path);
    return this.names.get(path) as string;
  }
}
