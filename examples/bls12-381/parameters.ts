/** The size of the parameter that BLS12-381 is made from, which is −Z. */
export const Z = 0xd201000000010000n;

/** The order of G1, of G2 and of the pairing's values. */
export const ORDER: bigint = Z ** 4n - Z ** 2n + 1n;

export const P: bigint = ((Z + 1n) ** 2n * ORDER) / 3n - Z;

/** The bits of Z after the first, from the top. Five of them are set. */
export const Z_BITS: readonly number[] = Z.toString(2)
  .slice(1)
  .split("")
  .map((bit) => Number(bit));
