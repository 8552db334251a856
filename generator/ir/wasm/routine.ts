import type { Routine } from "../program.js";

/** What a cell of an array holds: 64 bits, 128 bits, or an integer as a double. */
export type Cell = "word" | "pair" | "double";

export function cellBytes(cell: Cell): number {
  return cell === "pair" ? 16 : 8;
}

/** A routine on machine words. Its values may have 128 bits, except that `narrow` claims that one fits in 64. */
export interface WordRoutine extends Routine {
  /** The arrays whose cells are not words. */
  readonly cells: Readonly<Record<string, Cell>>;
  /** Whether a word with its top bit set is large, and not negative. */
  readonly unsigned: boolean;
}
