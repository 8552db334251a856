import type { Chain } from "./chain.js";
import { scanExponent } from "./exponent.js";
import { buildPowers } from "./powers.js";
import { allocateRegisters } from "./registers.js";
import { searchDictionary } from "./search.js";

export type { Chain, ChainStep } from "./chain.js";

/**
 * Finds a short addition chain for an exponent ≥ 1. The same exponent always gives the same chain.
 *
 * A dictionary of small powers and of runs of ones is computed first. The exponent is then read from the top as a
 * sequence of dictionary words, at one squaring a bit and one multiplication a word.
 *
 * @example
 * const { squarings, multiplications } = findChain(2n ** 255n - 21n); // 265 together
 */
export function findChain(exponent: bigint): Chain {
  if (typeof exponent !== "bigint") throw new TypeError(`exponent must be a bigint, not ${typeof exponent}`);
  if (exponent < 1n) throw new RangeError(`exponent must be at least 1, not ${exponent}`);
  const scanned = scanExponent(exponent);
  return allocateRegisters(buildPowers(scanned, searchDictionary(scanned)));
}
