export function twoTo(exponent: number): bigint {
  return 1n << BigInt(exponent);
}

export function magnitude(x: bigint): bigint {
  return x < 0n ? -x : x;
}

/** x mod m, in [0, m). */
export function mod(x: bigint, m: bigint): bigint {
  const remainder = x % m;
  return remainder < 0n ? remainder + m : remainder;
}

/** The representative of x mod m that is nearest to zero. */
export function centred(x: bigint, m: bigint): bigint {
  const residue = mod(x, m);
  return 2n * residue > m ? residue - m : residue;
}

export function modPow(base: bigint, exponent: bigint, m: bigint): bigint {
  let result = 1n;
  for (const bit of exponent.toString(2)) result = (result * result * (bit === "1" ? base : 1n)) % m;
  return result;
}

/** The m′ in [0, 2^bits) with m·m′ ≡ −1 (mod 2^bits), for odd m. Each Newton step doubles the correct bits. */
export function negativeInverse(m: bigint, bits: number): bigint {
  let inverse = 1n;
  for (let correct = 1; correct < bits; correct *= 2) inverse = BigInt.asUintN(bits, inverse * (2n - m * inverse));
  return BigInt.asUintN(bits, -inverse);
}

/** `count` digits of x in radix 2^bits. All but the last are balanced; the last takes what is left. */
export function balancedDigits(x: bigint, bits: number, count: number): number[] {
  const digits: number[] = [];
  let rest = x;
  while (digits.length < count - 1) {
    const digit = BigInt.asIntN(bits, rest);
    digits.push(Number(digit));
    rest = (rest - digit) >> BigInt(bits);
  }
  return [...digits, Number(rest)];
}

/** The fewest terms ±2^i that add up to x. */
export function signedWeight(x: bigint): number {
  const size = magnitude(x);
  return ((3n * size) ^ size).toString(2).replaceAll("0", "").length;
}

/** The number of binary digits of |x|; 0 for zero. */
export function bitLength(x: bigint): number {
  const hex = magnitude(x).toString(16);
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
