import type { Dictionary } from "./dictionary.js";
import { bitLength, type Exponent, type Site } from "./exponent.js";

/** A stretch of the exponent that is in the dictionary. */
export interface Word {
  /** A member of the small sequence, or a run of ones. */
  readonly kind: "small" | "run";
  /** The member, or the length of the run. */
  readonly key: number;
  /** How many bits of the exponent have been read once this word has. */
  readonly end: number;
}

/** Cuts one exponent into words as cheaply as a dictionary allows, by dynamic programming from the low end. */
export class Parser {
  readonly #exponent: Exponent;
  /** For each site, the fewest words that cover it and all later sites. */
  readonly #fewest: Int32Array;
  /** For each site, how many one bits the first of those words covers. */
  readonly #covered: Int32Array;
  /** Entry i is the number of one bits in the top i bits, and so the index of the first site after them. */
  readonly #onesAbove: Int32Array;
  #leadingBits = 0;
  /** Matches tried so far. The search budgets by this, since a clock would make the result depend on the machine. */
  work = 0;

  constructor(exponent: Exponent) {
    this.#exponent = exponent;
    this.#fewest = new Int32Array(exponent.sites.length + 1);
    this.#covered = new Int32Array(exponent.sites.length);
    this.#onesAbove = new Int32Array(exponent.bits + 1);
    for (const [index, { offset }] of exponent.sites.entries()) {
      this.#onesAbove.fill(index + 1, offset + 1, (exponent.sites[index + 1]?.offset ?? exponent.bits) + 1);
    }
  }

  /** The squarings and multiplications that the cheapest parse takes, the dictionary's own aside. */
  cost(dictionary: Dictionary): number {
    this.#coverSites(dictionary);
    return this.#chooseLeadingWord(dictionary);
  }

  /** The cheapest parse, most significant word first. */
  words(dictionary: Dictionary): Word[] {
    this.cost(dictionary);
    const { sites, prefixes } = this.#exponent;
    const describe = (offset: number, value: number | undefined, ones: number): Word =>
      value !== undefined && dictionary.small.has(value)
        ? { kind: "small", key: value, end: offset + bitLength(value) }
        : { kind: "run", key: ones, end: offset + ones };

    const words = [describe(0, prefixes[this.#leadingBits - 1], this.#leadingBits)];
    for (let index = this.#onesAbove[this.#leadingBits] as number; index < sites.length; ) {
      const { offset, windows } = sites[index] as Site;
      const covered = this.#covered[index] as number;
      words.push(describe(offset, windows[covered - 1], covered));
      index += covered;
    }
    return words;
  }

  #coverSites({ small, runs }: Dictionary): void {
    const { sites } = this.#exponent;
    const fewest = this.#fewest;
    let work = 0;
    for (let index = sites.length - 1; index >= 0; index--) {
      const { ones, windows } = sites[index] as Site;
      let best = 1;
      let bestRest = fewest[index + 1] as number;
      // A window of nothing but ones is a run, and is left to the second loop.
      for (let covered = ones + 1; covered <= windows.length; covered++, work++) {
        if (small.has(windows[covered - 1] as number) && (fewest[index + covered] as number) <= bestRest) {
          best = covered;
          bestRest = fewest[index + covered] as number;
        }
      }
      for (let run = 1; run < runs.length && (runs[run] as number) <= ones; run++, work++) {
        const covered = runs[run] as number;
        if ((fewest[index + covered] as number) <= bestRest) {
          best = covered;
          bestRest = fewest[index + covered] as number;
        }
      }
      fewest[index] = bestRest + 1;
      this.#covered[index] = best;
    }
    this.work += work + 2 * sites.length;
  }

  /** The leading word is special: it needs no multiplication, saves a squaring for each of its bits, and may be even. */
  #chooseLeadingWord({ small, runs }: Dictionary): number {
    const { bits, prefixes, sites } = this.#exponent;
    let lowest = 2 * bits;
    const consider = (length: number): void => {
      const cost = bits - length + (this.#fewest[this.#onesAbove[length] as number] as number);
      if (cost < lowest) {
        lowest = cost;
        this.#leadingBits = length;
      }
    };
    for (const prefix of prefixes) if (small.has(prefix)) consider(bitLength(prefix));
    for (const length of runs) if (length <= (sites[0] as Site).ones) consider(length);
    return lowest;
  }
}
