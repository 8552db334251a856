/** Throws unless `value` is a bigint that is at least `minimum`. */
export function checkAtLeast(name: string, value: bigint, minimum: bigint): void {
  if (typeof value !== "bigint") throw new TypeError(`${name} must be a bigint, not ${typeof value}`);
  if (value < minimum) throw new RangeError(`${name} must be at least ${minimum}`);
}

/** Throws unless `value` is a bigint in [0, 2^bits). */
export function checkBits(name: string, value: bigint, bits: number): void {
  if (typeof value !== "bigint") throw new TypeError(`${name} must be a bigint, not ${typeof value}`);
  if (value >> BigInt(bits) !== 0n) throw new RangeError(`${name} must be in [0, 2^${bits})`);
}

/** Throws unless `value` is a whole number that is at least `minimum`. */
export function checkCount(name: string, value: number, minimum: number): void {
  if (typeof value !== "number") throw new TypeError(`${name} must be a number, not ${typeof value}`);
  if (!Number.isSafeInteger(value) || value < minimum) {
    throw new RangeError(`${name} must be an integer of at least ${minimum}, not ${value}`);
  }
}
