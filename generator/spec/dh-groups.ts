/** Extra fraction bits that absorb the truncation of every term of a series. */
const GUARD_BITS = 64n;

/** arctan(1/x), scaled by `one`. */
function arctanOfInverse(x: bigint, one: bigint): bigint {
  let sum = 0n;
  for (let power = one / x, k = 1n; power !== 0n; power /= -(x * x), k += 2n) sum += power / k;
  return sum;
}

/** ⌊2^bits · π⌋, by Machin's formula. */
function scaledPi(bits: bigint): bigint {
  const one = 1n << (bits + GUARD_BITS);
  return (16n * arctanOfInverse(5n, one) - 4n * arctanOfInverse(239n, one)) >> GUARD_BITS;
}

/** ⌊2^bits · e⌋, as the sum of 1/k!. */
function scaledE(bits: bigint): bigint {
  let sum = 0n;
  for (let term = 1n << (bits + GUARD_BITS), k = 1n; term !== 0n; term /= k++) sum += term;
  return sum >> GUARD_BITS;
}

/** Both families put 64 one bits at each end, and between them a constant plus the offset that makes a safe prime. */
function groupPrime(bits: bigint, scaledConstant: (bits: bigint) => bigint, offset: bigint): bigint {
  return (1n << bits) - (1n << (bits - 64n)) + ((scaledConstant(bits - 130n) + offset) << 64n) - 1n;
}

/** The prime of an RFC 3526 group. */
export function modpPrime(bits: number, offset: number): bigint {
  return groupPrime(BigInt(bits), scaledPi, BigInt(offset));
}

/** The prime of an RFC 7919 group. */
export function ffdhePrime(bits: number, offset: number): bigint {
  return groupPrime(BigInt(bits), scaledE, BigInt(offset));
}
