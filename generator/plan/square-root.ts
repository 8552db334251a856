import { type Chain, findChain } from "../chain/index.js";
import { modPow, splitTwos } from "../common/integers.js";
import { isPrime, jacobi } from "../common/primality.js";

/** How to take square roots modulo a prime p = 2^twoAdicity·q + 1, with q odd. */
export interface SquareRootPlan {
  readonly twoAdicity: number;
  /** (p + 1) / 4 when p ≡ 3 (mod 4), else (q − 1) / 2. */
  readonly exponent: bigint;
  /** Undefined when the exponent is zero. */
  readonly chain: Chain | undefined;
  /** An element of order 2^twoAdicity, when that is more than 2. */
  readonly rootOfUnity: bigint | undefined;
}

/** Undefined when m is not prime. */
export function planSquareRoot(m: bigint): SquareRootPlan | undefined {
  if (!isPrime(m)) return undefined;
  const { odd: q, twos: twoAdicity } = splitTwos(m - 1n);
  if (twoAdicity < 2) {
    // Modulo 2 every value is its own root.
    const exponent = m === 2n ? 1n : (m + 1n) / 4n;
    return { twoAdicity, exponent, chain: findChain(exponent), rootOfUnity: undefined };
  }
  let nonResidue = 2n;
  while (jacobi(nonResidue, m) !== -1) nonResidue++;
  const exponent = (q - 1n) / 2n;
  return {
    twoAdicity,
    exponent,
    chain: exponent > 0n ? findChain(exponent) : undefined,
    rootOfUnity: modPow(nonResidue, q, m),
  };
}
