import { checkBytes, decodeInteger, encodeInteger } from "./bytes.js";
import { checkBoolean } from "./checks.js";
import type { Bytes } from "./types.js";

/** The options of noble's `Field()` that concern `toBytes` and `fromBytes`. */
export interface EncodingOptions {
  /** Whether the bytes are little-endian. Default: false. */
  readonly isLE?: boolean;
  /** A width above the modulus's own, which widens the encoding. Ed448 needs 456. */
  readonly BITS?: number;
  /** Whether `fromBytes` reduces a value that is not below the modulus, as BLS12-381's `Fr` does. Default: false. */
  readonly modFromBytes?: boolean;
  /** The lengths that `fromBytes` accepts, none above `BYTES`. Default: `BYTES` only. */
  readonly allowedLengths?: readonly number[];
}

export interface Encoding {
  readonly isLE: boolean;
  readonly BITS: number;
  readonly BYTES: number;
  /** Whether the module's own conversions, which need no `bigint`, read and write the same. */
  readonly isNative: boolean;
  encode(value: bigint): Bytes;
  decode(bytes: Uint8Array, skipValidation?: boolean): bigint;
}

export function createEncoding(module: { MODULUS: bigint; BITS: number }, options: EncodingOptions): Encoding {
  const { MODULUS } = module;
  const { isLE = false, BITS = module.BITS, modFromBytes = false, allowedLengths } = options;
  checkBoolean("isLE", isLE);
  checkBoolean("modFromBytes", modFromBytes);
  if (typeof BITS !== "number") throw new TypeError(`BITS must be a number, not ${typeof BITS}`);
  if (!Number.isSafeInteger(BITS) || BITS < module.BITS) {
    throw new RangeError(`BITS must be an integer of at least ${module.BITS}, not ${BITS}`);
  }
  const BYTES = Math.ceil(BITS / 8);
  const lengths = allowedLengths === undefined ? [BYTES] : Array.from(allowedLengths);
  if (lengths.length === 0 || !lengths.every((length) => Number.isInteger(length) && length >= 1 && length <= BYTES)) {
    throw new RangeError(`allowedLengths must be a list of integers from 1 to ${BYTES}`);
  }

  return {
    isLE,
    BITS,
    BYTES,
    isNative: BITS === module.BITS && !modFromBytes && allowedLengths === undefined,
    encode: (value) => encodeInteger(value, BYTES, isLE),
    decode(bytes, skipValidation = false) {
      checkBoolean("skipValidation", skipValidation);
      checkBytes(bytes, lengths);
      const value = decodeInteger(bytes, isLE);
      if (modFromBytes) return value % MODULUS;
      if (!skipValidation && value >= MODULUS) throw new RangeError("bytes must encode a value below the modulus");
      return value;
    },
  };
}
