import { at, range } from "../../ir/at.js";
import type { Place } from "../../ir/program.js";
import { Value } from "../../ir/value.js";
import type { Cell, WordRoutine } from "../../ir/wasm/routine.js";
import { columnCell, limbCell, type WordLayout } from "../../layout/extensions/layout.js";
import { split, WordKernel } from "./kernel.js";

/** How often x[i]·y[j] counts in each kind of product tile. */
const WEIGHTS = {
  Product: () => 1,
  DoubledProduct: () => 2,
  Square: (i, j) => 1 + Math.sign(j - i),
  LowProduct: (i, j, rows) => Number(i + j < rows),
} satisfies Record<string, (i: number, j: number, rows: number) => number>;

/** What a chain of carries does with the low digits, and with the last carry. */
const CHAINS = {
  takeDigits: { stores: true, last: "carry" },
  takeTopDigits: { stores: true, last: "keep" },
  copyDigits: { stores: true, last: "drop" },
  dropDigits: { stores: false, last: "carry" },
} as const;

export function from({ array, index }: Place, offset: number): Place {
  return { array, index: index + offset };
}

/** Adds calls to a schedule, and builds each shape of tile the first time that it is called. */
export class Tiles {
  constructor(
    private readonly layout: WordLayout,
    private readonly schedule: WordKernel,
    private readonly routines: Map<string, WordRoutine>,
  ) {}

  clear(t: Place, count: number): void {
    this.call(`clear${count}`, "Sets t to zero.", { t }, (tile) => {
      for (const k of range(count)) tile.store("t", k, Value.of(0));
    });
  }

  /** t += x·y, column by column. A square has no y. */
  add(kind: keyof typeof WEIGHTS, t: Place, x: Place, rows: number, y: Place | undefined, width: number): void {
    const weight: (i: number, j: number, rows: number) => number = WEIGHTS[kind];
    this.call(`add${kind}${rows}x${width}`, "Adds products to t.", { t, x, ...(y && { y }) }, (tile) => {
      const limbs = tile.loadAll("x", rows);
      const doubled = limbs.map((limb) => limb.plus(limb));
      for (const k of range(rows + width - 1)) {
        const products = range(rows)
          .filter((i) => k - i >= 0 && k - i < width && weight(i, k - i, rows) > 0)
          .map((i) => {
            const factor = at(weight(i, k - i, rows) === 2 ? doubled : limbs, i);
            return factor.times(y ? tile.load("y", k - i) : at(limbs, k - i));
          });
        if (products.length > 0) tile.store("t", k, Value.sum([tile.load("t", k), ...products]));
      }
    });
  }

  /** Carries through `count` columns of t. Their digits go to x. */
  carry(kind: keyof typeof CHAINS, t: Place, count: number, x?: Place): void {
    const { stores, last } = CHAINS[kind];
    const narrow = columnCell(this.layout) === "word";
    this.call(`${kind}${count}`, "Carries through t.", { t, ...(x && { x }) }, (tile) => {
      let carry = Value.of(0);
      for (const k of range(count)) {
        const column = tile.load("t", k).plus(carry);
        const parts = split(narrow ? column.narrowed() : column, this.layout.limbBits);
        if (stores) tile.store("x", k, last === "keep" && k === count - 1 ? column : parts.low);
        carry = parts.carry;
      }
      if (last === "carry") tile.store("t", count, tile.load("t", count).plus(carry));
    });
  }

  private call(name: string, summary: string, args: Record<string, Place>, build: (tile: WordKernel) => void): void {
    if (!this.routines.has(name)) {
      const cellOf = (array: string): Cell => (array === "t" ? columnCell : limbCell)(this.layout);
      const tile = new WordKernel(name, Object.fromEntries(Object.keys(args).map((array) => [array, cellOf(array)])));
      build(tile);
      this.routines.set(name, tile.finish(summary));
    }
    this.schedule.call(name, Object.values(args));
  }
}
