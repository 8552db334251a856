import { twoTo } from "../../support/integers.js";
import { primeFrom } from "./moduli.js";

/** One prime or more for each way that a square root is found. */
export const PRIMES = {
  "3 mod 4": [3n, 7n, twoTo(127) - 1n],
  "5 mod 8": [5n, 13n, primeFrom(twoTo(100) + 5n, 8n)],
  "9 mod 16": [41n, primeFrom(twoTo(90) + 9n, 16n)],
  Fermat: [17n, 257n, 65537n],
  // The least non-residues of these are 37, 47 and 67.
  "large least non-residue": [515761n, 3818929n, 48473881n],
  "high 2-adicity": ["2^224 - 2^96 + 1", "stark252", "bls12-377-fr", "bls12-377-fp", "pallas-fp", "babybear"],
} as const;

/** Composites that pass one weak primality test or another. */
export const PSEUDOPRIMES = {
  Fermat: [341n, twoTo(32) + 1n],
  Carmichael: [561n, 41041n],
  "strong to base 2": [2047n, twoTo(67) - 1n],
  "square, and strong to base 2": [1093n * 1093n, 3511n * 3511n],
  "strong to the first primes": [3215031751n, 3825123056546413051n, 3317044064679887385961981n],
  "strong Lucas": [5459n, 5777n],
} as const;
