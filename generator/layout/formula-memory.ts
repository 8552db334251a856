/**
 * The byte addresses in the memory of a formula binary, in rising order. Below `tables` is the kernels' scratch, and
 * after the constants come the tables that the formulas index. This is part of module format 2.
 */
export interface FormulaMemory {
  /** The kernels' tables of constants. */
  readonly tables: number;
  /** A 64-bit cell for each limb of a JavaScript `Wide`, and one more for the flag of a select. */
  readonly bridge: number;
  /** A word for each integer variable. */
  readonly integers: number;
  /** Two words for each byte array: its address and its length. */
  readonly arrays: number;
  /** A formula's slots, and then the temporaries. */
  readonly registers: number;
  /** The constants of each formula in turn. */
  readonly constants: number;
  readonly registerBytes: number;
}

export const MEMORY_FIELDS: readonly (keyof FormulaMemory)[] = [
  "tables",
  "bridge",
  "integers",
  "arrays",
  "registers",
  "constants",
  "registerBytes",
];

export function flagAddress({ integers }: FormulaMemory): number {
  return integers - 8;
}

/** The constant of a module that holds its formulas for an instruction set. */
export function binaryConstant(target: string): string {
  return `FORMULAS_ON_${target.toUpperCase()}`;
}
