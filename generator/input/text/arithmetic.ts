import { bitLength } from "../../common/integers.js";
import { MAX_INTERMEDIATE_BITS } from "../limits.js";
import { TextError } from "./text-error.js";
import { tooLarge } from "./tokens.js";

const CEILING = 1n << BigInt(MAX_INTERMEDIATE_BITS);

/** Returns a value that is small enough to compute with. `offset` places the error, here and below. */
export function bounded(value: bigint, offset: number): bigint {
  if (value >= CEILING || value <= -CEILING) throw tooLarge(offset);
  return value;
}

function notAnInteger(offset: number, cause: string): TextError {
  return new TextError(offset, `The value is not an integer: ${cause}.`);
}

/** base^exponent. A result that is far too large is refused before it is computed. */
export function power(base: bigint, exponent: bigint, offset: number): bigint {
  if (exponent < 0n) throw notAnInteger(offset, "the exponent is negative");
  if (base >= -1n && base <= 1n) return exponent === 0n ? 1n : base ** (2n - (exponent % 2n));
  if (BigInt(bitLength(base) - 1) * exponent > MAX_INTERMEDIATE_BITS) throw tooLarge(offset);
  return bounded(base ** exponent, offset);
}

export function shiftLeft(value: bigint, count: bigint, offset: number): bigint {
  if (count < 0n) throw new TextError(offset, "The shift count is negative.");
  return bounded(value * power(2n, count, offset), offset);
}

/** Languages round a quotient in different ways, so only an exact one is taken. */
export function divideExactly(dividend: bigint, divisor: bigint, offset: number): bigint {
  if (divisor === 0n) throw notAnInteger(offset, "it divides by zero");
  if (dividend % divisor !== 0n) throw notAnInteger(offset, "the division leaves a remainder");
  return dividend / divisor;
}
