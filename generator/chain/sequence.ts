import type { Random } from "./random.js";

/** A set of small positive integers, meant to be an addition sequence: each but 1 is the sum of two others. */
export class Sequence {
  /** Ascending, and starting with 1. */
  readonly values: number[];
  /** Every value is below this. */
  readonly limit: number;
  /** Bit v is set when v is a member. The search copies a sequence at every move, so this is kept compact. */
  readonly #members: number[];

  private constructor(limit: number, values: number[], members: number[]) {
    this.limit = limit;
    this.values = values;
    this.#members = members;
  }

  /** The sequence that holds only 1. */
  static below(limit: number): Sequence {
    const members = Array.from({ length: (limit >> 4) + 1 }, (_, word) => (word === 0 ? 0b10 : 0));
    return new Sequence(limit, [1], members);
  }

  copy(): Sequence {
    return new Sequence(this.limit, this.values.slice(), this.#members.slice());
  }

  has(value: number): boolean {
    return (((this.#members[value >> 4] as number) >> (value & 15)) & 1) === 1;
  }

  /** Adds a value, unless it is present or too large. Call `complete` afterwards. */
  add(value: number): void {
    if (value >= this.limit || this.has(value)) return;
    let index = this.values.length;
    for (; (this.values[index - 1] as number) > value; index--) this.values[index] = this.values[index - 1] as number;
    this.values[index] = value;
    this.#toggle(value);
  }

  /** Removes a member, unless it is 1. Call `complete` afterwards. */
  remove(value: number): void {
    if (value === 1) return;
    this.values.splice(this.values.indexOf(value), 1);
    this.#toggle(value);
  }

  /** A member a ≤ value / 2 such that value − a is a member too, or 0. A doubling is preferred: it is a squaring. */
  addend(value: number): number {
    if (value % 2 === 0 && this.has(value >> 1)) return value >> 1;
    for (const member of this.values) {
      if (2 * member > value) break;
      if (this.has(value - member)) return member;
    }
    return 0;
  }

  /** Adds stepping stones until the set is an addition sequence. */
  complete(random: Random): void {
    for (let index = this.values.length - 1; index > 0; index--) {
      const value = this.values[index] as number;
      if (this.addend(value) !== 0) continue;
      this.add(this.#steppingStone(value, index, random));
      // The stone is smaller than the value, which has therefore moved up a place.
      index++;
    }
  }

  /** A new member that makes `value`, found at `index`, a sum. If possible it is already a sum itself. */
  #steppingStone(value: number, index: number, random: Random): number {
    const first = random.below(index);
    for (let tried = 0; tried < index; tried++) {
      const stone = value - (this.values[(first + tried) % index] as number);
      if (this.addend(stone) !== 0) return stone;
    }
    const previous = this.values[index - 1] as number;
    if (value < 2 * previous) return value - previous;
    return value % 2 === 0 ? value >> 1 : value - 1;
  }

  #toggle(value: number): void {
    this.#members[value >> 4] = (this.#members[value >> 4] as number) ^ (1 << (value & 15));
  }
}
