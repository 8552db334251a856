import { modPow, splitTwos } from "../common/integers.js";
import { isPrime, jacobi } from "../common/primality.js";

export interface TransformPlan {
  /** 2^this is the largest power of two that divides m − 1. */
  readonly twoAdicity: number;
  /** g^((m − 1) / 2^twoAdicity) for the least non-square g. */
  readonly root: bigint;
}

/** Undefined when m is not prime. */
export function planTransforms(m: bigint): TransformPlan | undefined {
  if (!isPrime(m)) return undefined;
  const { odd, twos } = splitTwos(m - 1n);
  if (twos < 2) return { twoAdicity: twos, root: m - 1n };
  let nonSquare = 2n;
  while (jacobi(nonSquare, m) !== -1) nonSquare++;
  return { twoAdicity: twos, root: modPow(nonSquare, odd, m) };
}
