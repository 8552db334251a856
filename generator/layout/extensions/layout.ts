import { twoTo } from "../../common/integers.js";
import { type Cell, cellBytes } from "../../ir/wasm/routine.js";
import { divstepRounds } from "../inversion.js";
import type { Layout } from "../plan.js";
import type { NumberType } from "./numbers.js";

export type InstructionSet = "wide" | "fma";

/** Montgomery arithmetic for any odd modulus below 2^bits, whose constants are in a table. */
export interface WordLayout {
  readonly set: InstructionSet;
  readonly bits: number;
  readonly limbs: number;
  readonly limbBits: number;
  /** How many digits one step of the reduction takes. With 1, each kernel is one function. */
  readonly block: number;
}

/** Below this, the limbs of plain WebAssembly are as few. Above the other, the proof takes too much memory. */
const FEWEST_BITS = 48;
const MOST_BITS = 8192;
/** Full limbs take two 128-bit additions a product where shorter ones take one, which wins once there are many. */
const MOST_FULL_LIMBS = 10;
/** Where fused multiply-add overtakes the integer kernels. */
const FEWEST_FMA_BITS = 500;
/** With 52 bits, the constant that takes a product's high half off and biases its low half is no double. */
export const FMA_LIMB_BITS = 51;
/** The numbers of an inversion grow by up to this many bits. */
const GCD_SPARE_BITS = 12;
/**
 * Tiled elements stay below 3·2^bits, and four spare bits in R bring a product of two back there. With wide arithmetic
 * an inversion has the same limbs, so that the two share the kernels that cross.
 */
const SPARE_BITS = { fma: 4, wide: GCD_SPARE_BITS };
/** The signed limbs of an inversion, where the powers have full ones. */
const GCD_LIMB_BITS = 62;

function tiled(set: InstructionSet, bits: number, limbBits: number): WordLayout {
  const limbs = Math.ceil((bits + SPARE_BITS[set]) / limbBits);
  return { set, bits, limbs, limbBits, block: limbs < 14 ? 6 : set === "fma" ? 8 : 7 };
}

function planWide(bits: number): WordLayout {
  const limbs = Math.ceil(bits / 64);
  if (limbs <= MOST_FULL_LIMBS) return { set: "wide", bits, limbs, limbBits: 64, block: 1 };
  let layout = tiled("wide", bits, 61);
  // A column adds up a product and a reduction in a signed 128-bit integer.
  while (twoTo(2 * layout.limbBits) * BigInt(2 * layout.limbs + 1) > twoTo(127)) {
    layout = tiled("wide", bits, layout.limbBits - 1);
  }
  return layout;
}

/** The layouts worth embedding for odd moduli below 2^bits, the fastest first. */
export function planWords(bits: number): WordLayout[] {
  if (bits < FEWEST_BITS || bits > MOST_BITS) return [];
  const [wide, fma] = [planWide(bits), tiled("fma", bits, FMA_LIMB_BITS)];
  if (bits < FEWEST_FMA_BITS) return [wide];
  // Tiles of wide arithmetic at best match fused ones, and take twice as long in Firefox.
  return wide.block === 1 ? [wide, fma] : [fma, wide];
}

/** Whether R < 4·2^bits, so that a reduction has to fold the carry out of its top limb back in. */
export function foldsCarry({ bits, limbs, limbBits }: WordLayout): boolean {
  return limbs * limbBits < bits + 2;
}

export function limbCell({ set }: WordLayout): "word" | "double" {
  return set === "fma" ? "double" : "word";
}

export function columnCell({ set }: WordLayout): Cell {
  return set === "fma" ? "word" : "pair";
}

export function elementType(layout: WordLayout): NumberType {
  const { bits, limbs, limbBits, block } = layout;
  const end = foldsCarry(layout) ? twoTo(limbs * limbBits) : (block === 1 ? 2n : 3n) * twoTo(bits);
  return { count: limbs, bits: limbBits, cell: limbCell(layout), low: 0n, high: end - 1n };
}

/** The limbs of an inversion, and of the table that it reads. */
export function gcdLayout(layout: WordLayout): WordLayout {
  if (layout.block > 1) return { ...layout, block: 1 };
  return { ...layout, limbs: Math.ceil((layout.bits + GCD_SPARE_BITS) / GCD_LIMB_BITS), limbBits: GCD_LIMB_BITS };
}

/** The numbers of an inversion. Each round of one limb's worth of divsteps enlarges them by at most m. */
export function gcdType(layout: WordLayout): NumberType {
  const { bits, limbs, limbBits } = gcdLayout(layout);
  const high = BigInt(divstepRounds({ bits, limbBits } as Layout) + 2) << BigInt(bits);
  return { count: limbs, bits: limbBits, cell: "word", low: -high, high };
}

/** m; the m′ with m·m′ ≡ −1 (mod b^block); and either b^−block mod m, or R − m where a carry is folded. */
export type TableName = "modulus" | "mPrime" | "shift" | "complement";

/** The constants of the table, in order, with their numbers of digits. */
export function wordTable(layout: WordLayout): [TableName, number][] {
  return [
    ["modulus", layout.limbs],
    ["mPrime", layout.block],
    [foldsCarry(layout) ? "complement" : "shift", layout.limbs],
  ];
}

export interface WordMemory {
  /** The byte address of each scratch array and each constant. */
  readonly addresses: ReadonlyMap<string, number>;
  /** Where the scratch ends and the table starts. */
  readonly table: number;
  readonly tape: number;
}

/** The start of memory, for the kernels of a layout. The table of an inversion takes the place of that of the powers. */
export function wordMemory(layout: WordLayout, tableLayout: WordLayout = layout): WordMemory {
  const { limbs, block } = layout;
  const digits = cellBytes(columnCell(layout)) * (2 * limbs + block + 4);
  const table = 16 * Math.ceil((digits + 8 * block) / 16);
  const addresses = new Map([
    ["COLUMNS", 0],
    ["DIGITS", digits],
  ]);
  let end = table;
  for (const [name, count] of wordTable(tableLayout)) {
    addresses.set(name, end);
    end += 8 * count;
  }
  return { addresses, table, tape: table + 8 * (2 * Math.max(limbs, gcdLayout(layout).limbs) + block) };
}
