// Plain bigint arithmetic: the source of expected values.

export const twoTo = (exponent: number): bigint => 1n << BigInt(exponent);

export const bitLength = (x: bigint): number => x.toString(2).length;

export const mod = (x: bigint, m: bigint): bigint => ((x % m) + m) % m;

/** first, first + 1, …, last. */
export const span = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

export function power(x: bigint, e: bigint, m: bigint): bigint {
  let result = 1n;
  for (const bit of e.toString(2)) result = (bit === "1" ? ((result * result) % m) * x : result * result) % m;
  return mod(result, m);
}

export function inverse(x: bigint, m: bigint): bigint | undefined {
  let [r0, r1, s0, s1] = [m, mod(x, m), 0n, 1n];
  while (r1 !== 0n) [r0, r1, s0, s1] = [r1, r0 % r1, s1, s0 - (r0 / r1) * s1];
  return r0 === 1n ? mod(s0, m) : undefined;
}

/** Euler's criterion. */
export const isSquareModPrime = (x: bigint, p: bigint): boolean => p === 2n || power(x, (p - 1n) / 2n, p) <= 1n;

/** The Jacobi symbol, by reciprocity. */
export function jacobi(x: bigint, odd: bigint): number {
  let [top, bottom, sign] = [mod(x, odd), odd, 1];
  while (top !== 0n) {
    for (; top % 2n === 0n; top /= 2n) if (bottom % 8n === 3n || bottom % 8n === 5n) sign = -sign;
    if (top % 4n === 3n && bottom % 4n === 3n) sign = -sign;
    [top, bottom] = [bottom % top, top];
  }
  return bottom === 1n ? sign : 0;
}

export function bytesBE(x: bigint, length: number = Math.ceil(bitLength(x) / 8)): Uint8Array {
  return Uint8Array.from(Buffer.from(x.toString(16).padStart(2 * length, "0"), "hex"));
}

export const fromBytesBE = (bytes: Uint8Array): bigint => BigInt(`0x0${Buffer.from(bytes).toString("hex")}`);
