import { InputError } from "../common/errors.js";
import { bitLength, withCommas } from "../common/integers.js";
import { MAX_MODULUS_BITS } from "../spec/spec.js";

/** The largest key, certificate or config file. */
export const MAX_FILE_BYTES = 1 << 20;
/** The longest text that is searched for a number or an expression. */
export const MAX_TEXT_LENGTH = 65_536;
/** How deep brackets, signs and powers may nest in an expression, and brackets in JSON. */
export const MAX_NESTING = 64;
/** The largest value on the way to a modulus: 2^16384 − 1 passes through a number that is itself too large. */
export const MAX_INTERMEDIATE_BITS = 2 * MAX_MODULUS_BITS;

export const SIZE_LIMIT = `the limit of ${withCommas(MAX_MODULUS_BITS)} bits`;

/** Returns m if a module can be generated for it. */
export function checkModulusRange(m: bigint): bigint {
  const hint = "A modulus is an integer of at least 2.";
  if (m < 0n) throw new InputError(`The modulus is negative${bitLength(m) <= 64 ? `: ${m}` : ""}.`, hint);
  if (m < 2n) throw new InputError(`The modulus ${m} is too small.`, hint);
  if (bitLength(m) > MAX_MODULUS_BITS) {
    throw new InputError(
      `The modulus has ${withCommas(bitLength(m))} bits, which is past ${SIZE_LIMIT}.`,
      `Use a modulus below 2^${MAX_MODULUS_BITS}.`,
    );
  }
  return m;
}
