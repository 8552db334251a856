import { twoTo } from "../common/integers.js";
import type { Formula, Routine, Unit } from "../formula/program.js";
import { routinesIn } from "../formula/units.js";
import { digitIntervals, isWithin } from "./extensions/numbers.js";
import type { Layout } from "./plan.js";
import { leavingLongs, type Residues } from "./residue-kernels.js";

/**
 * The byte addresses in the memory of a formula binary, in rising order. Below `tables` is the kernels' scratch. After
 * the constants come the tables that the formulas index, and then the heap. This is part of module formats 2 and 3.
 */
export interface FormulaMemory {
  /** The kernels' tables of constants. */
  readonly tables: number;
  /** A 64-bit cell for each limb of a JavaScript `Wide`, and one more for the flag of a select. */
  readonly bridge: number;
  /** A word for each integer variable. */
  readonly integers: number;
  /** Two words for each byte array: its address and its length. In format 3 the header of the handle 0 follows. */
  readonly arrays: number;
  /** Slots, and then temporaries. */
  readonly registers: number;
  /** The constants of each formula and routine in turn. */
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

/**
 * The words of an array's header, by their bytes from its start. Entries from `length` up to `room` are zero.
 * `integers` and `residues` are the addresses of the first entry's fields, and `stride` is the size of an entry.
 */
export const ARRAY_HEADER = { length: 0, room: 4, stride: 8, integers: 12, residues: 16, number: 20 } as const;
export const ARRAY_HEADER_BYTES = 32;

/** A handle is the distance of its array's header from here, where that of an empty array is. */
export function handleBase({ registers }: FormulaMemory): number {
  return registers - ARRAY_HEADER_BYTES;
}

/** The registers of a function, by number. */
export interface Frame {
  /** The register of each slot. One that is passed by its address has none. */
  readonly slots: readonly (number | undefined)[];
  readonly firstTemporary: number;
}

/** Formulas share the first registers. No routine calls itself, so each has its own. All share the temporaries. */
export function framesOf(formulas: readonly Formula[]): Map<Unit, Frame> {
  let next = Math.max(0, ...formulas.map(({ slots }) => slots.length));
  const own = (routine: Routine): (number | undefined)[] => {
    const passed = new Set([...routine.parameters, ...routine.results].map((place) => "slot" in place && place.slot));
    return routine.slots.map((_, slot) => (passed.has(slot) ? undefined : next++));
  };
  const placed = [
    ...formulas.map((formula) => [formula, [...formula.slots.keys()]] as const),
    ...routinesIn(formulas).map((routine) => [routine, own(routine)] as const),
  ];
  return new Map<Unit, Frame>(placed.map(([unit, slots]) => [unit, { slots, firstTemporary: next }]));
}

/** The bytes of the bridge on which residues cross. In format 3 the scratch of `Residues` follows. */
export function bridgeBytes(host: Layout, residues: Residues): number {
  return 8 * Math.max(2 * host.limbs, leavingLongs(residues));
}

/** The size of a residue in an array. Limbs that fit in 32 bits are stored so, which spares the cache. */
export function residueBytesOf({ register }: Residues): number {
  const fits = digitIntervals(register).every((digit) => isWithin(digit, { low: -twoTo(31), high: twoTo(31) - 1n }));
  return (fits ? 4 : 8) * register.count;
}
