import { checkPrimeSync } from "node:crypto";
import { twoTo } from "../../support/integers.js";
import { Random } from "../../support/random.js";

export const randomOdd = (bits: number): bigint => new Random(`odd ${bits}`).odd(bits);

export const randomEven = (bits: number): bigint => new Random(`even ${bits}`).even(bits);

/** 2^bits − c for an odd c of at most a quarter of the length, and at most 12 bits. */
export const pseudoMersenne = (bits: number): bigint =>
  twoTo(bits) - new Random(`c ${bits}`).odd(Math.max(1, Math.min(12, bits >> 2)));

/** The first prime among start, start + step, start + 2·step, … */
export function primeFrom(start: bigint, step: bigint): bigint {
  let p = start;
  while (!checkPrimeSync(p)) p += step;
  return p;
}

/** Moduli that strain a limb-count module: the shortest, the longest, and those next to a power of two or of b. */
export function contextModuli(maxBits: number, limbBits: number): bigint[] {
  const topLimb = limbBits * Math.floor((maxBits - 1) / limbBits);
  const around = [limbBits, topLimb, maxBits - 1, maxBits].flatMap((k) => [twoTo(k) - 1n, twoTo(k), twoTo(k) + 1n]);
  const randoms = [maxBits, Math.ceil(maxBits / 2)].flatMap((bits) => [randomOdd(bits), randomEven(bits)]);
  // Every balanced digit of this one is as large as a digit can be.
  const halves =
    ((twoTo(maxBits + limbBits - (maxBits % limbBits)) - 1n) / (twoTo(limbBits) - 1n)) * (twoTo(limbBits - 1) - 1n);
  const all = [2n, 3n, ...around, twoTo(maxBits) - 2n, halves % twoTo(maxBits), ...randoms];
  return [...new Set(all)].filter((m) => m >= 2n && m < twoTo(maxBits));
}
