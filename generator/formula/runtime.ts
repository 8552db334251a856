/** `limbsmith/formula`: what a formula file may import. These are the plain `bigint` versions, in variable time. */

function checkBigInt(name: string, what: string, value: bigint): void {
  if (typeof value !== "bigint") throw new TypeError(`${name}: ${what} must be a bigint, but is ${typeof value}`);
}

function checkArguments(name: string, x: bigint, modulus: bigint): void {
  checkBigInt(name, "x", x);
  checkBigInt(name, "the modulus", modulus);
  if (modulus < 1n) throw new RangeError(`${name}: the modulus must be positive, but is ${modulus}`);
}

/**
 * The residue of `x` in [0, modulus). Unlike `x % modulus`, it is never negative.
 * @example mod(-1n, 7n) // 6n
 */
export function mod(x: bigint, modulus: bigint): bigint {
  checkArguments("mod", x, modulus);
  const remainder = x % modulus;
  return remainder < 0n ? remainder + modulus : remainder;
}

/**
 * The inverse of `x` in [0, modulus), or 0 where there is none. The modulus need not be prime.
 * @example inv(3n, 7n) // 5n
 */
export function inv(x: bigint, modulus: bigint): bigint {
  checkArguments("inv", x, modulus);
  // a ≡ u·x and b ≡ v·x throughout.
  let [a, u, b, v] = [modulus, 0n, mod(x, modulus), 1n];
  while (b !== 0n) {
    const quotient = a / b;
    [a, u, b, v] = [b, v, a - quotient * b, u - quotient * v];
  }
  return a === 1n ? mod(u, modulus) : 0n;
}

/**
 * `x` to a power, in [0, modulus). A negative exponent gives the power of `inv(x, modulus)`.
 * In a formula, the exponent must be a constant.
 * @example pow(3n, 4n, 7n) // 4n
 */
export function pow(x: bigint, exponent: bigint, modulus: bigint): bigint {
  checkArguments("pow", x, modulus);
  checkBigInt("pow", "the exponent", exponent);
  const base = exponent < 0n ? inv(x, modulus) : mod(x, modulus);
  let result = 1n;
  for (const bit of (exponent < 0n ? -exponent : exponent).toString(2)) {
    result = (result * result) % modulus;
    if (bit === "1") result = (result * base) % modulus;
  }
  return result;
}
