import { bitLength, centred, twoTo } from "../../common/integers.js";
import type { Crossing } from "./crossings.js";
import { enteringDigits, type Host, leavingDigits, type NumberType } from "./numbers.js";

/**
 * The limbs of formulas on wide arithmetic: for one odd modulus, with enough room in each word for small sums of limbs,
 * and for one reduction to take a sum of many products.
 */
export interface SumLayout {
  readonly modulus: bigint;
  readonly reduction: "montgomery" | "solinas";
  readonly bits: number;
  readonly limbs: number;
  readonly limbBits: number;
}

const FEWEST_BITS = 96;
/** Each kernel is one function, and longer ones are slower than the tiles of plain WebAssembly in Firefox. */
const MOST_LIMBS = 10;
const WIDEST_LIMB = 58;
const [FEWEST_SPARE_BITS, AMPLE_SPARE_BITS] = [22, 26];

/** Without Montgomery's division, R only has to hold a value. */
const SOLINAS_SPARE_BITS = 12;

/** Whether the residues of R and of 2^foldBits are each a short word, as they are for 2^k − c with a small c. */
function foldsByOneWord(layout: SumLayout): boolean {
  const { modulus, limbs, limbBits } = layout;
  const topBits = foldBits(layout) - (limbs - 1) * limbBits;
  const isShort = (exponent: number): boolean => bitLength(centred(twoTo(exponent), modulus)) <= topBits - 2;
  return limbs >= 4 && isShort(limbs * limbBits) && isShort(foldBits(layout));
}

export function planSums(modulus: bigint, bits: number): SumLayout | undefined {
  const limbs = Math.ceil((bits + FEWEST_SPARE_BITS) / WIDEST_LIMB);
  if (modulus % 2n === 0n || bits < FEWEST_BITS || limbs > MOST_LIMBS) return undefined;
  const layout = (reduction: SumLayout["reduction"], spareBits: number): SumLayout => {
    return { modulus, reduction, bits, limbs, limbBits: Math.min(WIDEST_LIMB, Math.ceil((bits + spareBits) / limbs)) };
  };
  const solinas = layout("solinas", SOLINAS_SPARE_BITS);
  return foldsByOneWord(solinas) ? solinas : layout("montgomery", AMPLE_SPARE_BITS);
}

/** A value x is stored as x·2^this. */
export function storedBits({ reduction, limbs, limbBits }: SumLayout): number {
  return reduction === "montgomery" ? limbs * limbBits : 0;
}

/** What a sum has above 2^this is folded back in. */
export function foldBits({ bits }: SumLayout): number {
  return bits + 10;
}

/** Every value of a formula is of this type. It is part of module format 2. */
export function sumType(layout: SumLayout): NumberType {
  const high = twoTo(foldBits(layout) + 1);
  return { count: layout.limbs, bits: layout.limbBits, cell: "word", low: -high, high };
}

/** `leave` fills a whole `Wide`. */
export function sumCrossings(host: Host, type: NumberType): [enter: Crossing, leave: Crossing] {
  return [
    { name: "enter", from: enteringDigits(host), to: type },
    { name: "leave", from: type, to: { ...leavingDigits(host), count: 2 * host.limbs } },
  ];
}
