/**
 * Some choices depend on code that comes later, such as whether an array keeps its length. The interpreter guesses, and
 * where a guess turns out wrong it notes why and reads the function again.
 */
import type { ts } from "ts-morph";
import type { Stock } from "./arrays/stock.js";
import type { Outlined } from "./routines/outline.js";

export class Lessons {
  /** The places whose arrays and objects live in memory, though their size is known where they are made. */
  readonly stored = new Set<string>();
  /** The arguments that are copied first, since they meet other arrays. */
  readonly copied = new Set<string>();
  /** The places whose entries are tested for being there. */
  readonly doubted = new Set<string>();
  readonly stocks = new Map<string, Stock>();
  /** The loops whose constants leave 32 bits unless they are unrolled. */
  readonly unrolled = new Set<ts.Node>();
  /** The functions that are worth compiling once, and the kinds of call to them that are inlined all the same. */
  readonly large = new Set<ts.Node>();
  readonly inlined = new Set<string>();
  readonly mayOutline: boolean;
  /** Whether the exported function is large enough for that. */
  outlines = false;
  /** Those of this reading. */
  readonly routines = new Map<string, Outlined>();
  /** Whether this reading has used a guess that is now known to be wrong. */
  isStale = false;
  reading = 0;
  /** Whether a store has selected on every entry of a long array. */
  hasLongStores = false;
  /** Powers, logarithms and roots of run-time numbers, which throw where the result is no 32-bit integer. */
  partial: "unmet" | "refused" | "allowed" = "unmet";
  private readonly numbers = new WeakMap<object, number>();
  private count = 0;

  constructor(mayOutline: boolean) {
    this.mayOutline = mayOutline;
  }

  begin(): void {
    this.reading++;
    this.isStale = false;
    this.routines.clear();
    for (const stock of this.stocks.values()) stock.isUsed = false;
  }

  numberOf(thing: object): number {
    if (!this.numbers.has(thing)) this.numbers.set(thing, this.count++);
    return this.numbers.get(thing) ?? 0;
  }
}

/** Gives up this reading at once. A loop that can be unrolled may make it needless, so nothing is noted until then. */
export class Restart {
  readonly learn: () => void;

  constructor(learn: () => void) {
    this.learn = learn;
  }
}
