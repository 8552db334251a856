import type { Bytes } from "./types.js";

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

export function checkBytes(bytes: Uint8Array, lengths: readonly number[]): void {
  // The tag, unlike instanceof, also recognises an array from another realm.
  if (Object.prototype.toString.call(bytes) !== "[object Uint8Array]")
    throw new TypeError("bytes must be a Uint8Array");
  if (!lengths.includes(bytes.length)) {
    throw new RangeError(`bytes must have length ${lengths.join(" or ")}, not ${bytes.length}`);
  }
}

/** Reads an unsigned integer of at least one byte. */
export function decodeInteger(bytes: Uint8Array, isLE: boolean): bigint {
  const { length } = bytes;
  let hex = "0x";
  for (let index = 0; index < length; index++) hex += HEX_PAIRS[bytes[isLE ? length - 1 - index : index] as number];
  return BigInt(hex);
}

/** Writes an unsigned integer as exactly `length` bytes. */
export function encodeInteger(value: bigint, length: number, isLE: boolean): Bytes {
  if (value >> BigInt(8 * length) !== 0n) throw new RangeError(`value must be in [0, 2^${8 * length})`);
  const hex = value.toString(16).padStart(2 * length, "0");
  const bytes = new Uint8Array(length);
  for (let index = 0; index < length; index++) bytes[index] = Number.parseInt(hex.slice(2 * index, 2 * index + 2), 16);
  return isLE ? bytes.reverse() : bytes;
}
