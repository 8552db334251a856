/** A seeded source of 32-bit words: a counter passed through an integer hash. */
export function randomWords(seed: number): () => number {
  let counter = Math.imul(seed, 0x2c1b3c6d);
  return (): number => {
    counter = (counter + 0x9e3779b9) | 0;
    let word = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
    return (word ^ (word >>> 16)) >>> 0;
  };
}

/** A number of exactly `bits` bits. */
export function randomBits(bits: number, next: () => number): bigint {
  let x = 0n;
  for (let filled = 0; filled < bits; filled += 32) x = (x << 32n) | BigInt(next());
  return BigInt.asUintN(bits, x) | (1n << BigInt(bits - 1));
}

/** A number in [0, m). */
export function randomBelow(m: bigint, next: () => number): bigint {
  return randomBits(m.toString(2).length + 64, next) % m;
}

/** The modulus of this size and parity. It has no special form, and is the same on every run. */
export function randomModulus(bits: number, parity: "odd" | "even"): bigint {
  const odd = randomBits(bits, randomWords(bits)) | 1n;
  return parity === "odd" ? odd : odd - 1n;
}
