/** The number of binary digits of |x|; 0 for zero. */
export function bitLength(x: bigint): number {
  const hex = (x < 0n ? -x : x).toString(16);
  return 4 * (hex.length - 1) + 32 - Math.clz32(Number.parseInt(hex.charAt(0), 16));
}

/** Writes x > 0 as odd · 2^twos. */
export function splitTwos(x: bigint): { odd: bigint; twos: number } {
  const twos = (x & -x).toString(2).length - 1;
  return { odd: x >> BigInt(twos), twos };
}

/** Big-endian bytes as a non-negative integer. */
export function fromBigEndian(bytes: Uint8Array): bigint {
  return BigInt(`0x0${Buffer.from(bytes).toString("hex")}`);
}

/** A count with thousands separators, the same in every locale. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}
