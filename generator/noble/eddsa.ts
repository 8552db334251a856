// noble's `eddsa()` leaves these steps of RFC 8032 to its options, and noble does not export its own. Without them it
// makes keys and signatures of another scheme, and says nothing.
import type { Bytes } from "./types.js";

/** The third argument of noble's `eddsa()`. */
export interface EddsaOptions {
  readonly adjustScalarBytes: (bytes: Uint8Array) => Bytes;
  readonly domain?: (data: Uint8Array, context: Uint8Array, isPrehashed: boolean) => Bytes;
  readonly zip215?: boolean;
}

/** Makes a little-endian scalar a multiple of the cofactor whose highest bit is `topBit`. */
function clamp(bytes: Uint8Array, cofactor: number, topBit: number): Bytes {
  const [topByte, flag] = [topBit >> 3, 1 << (topBit & 7)];
  return Uint8Array.from(bytes, (byte, index) => {
    if (index === 0) return byte & -cofactor;
    if (index === topByte) return (byte & (flag - 1)) | flag;
    return index < topByte ? byte : 0;
  });
}

function dom4(data: Uint8Array, context: Uint8Array, isPrehashed: boolean): Bytes {
  if (context.length > 255) throw new RangeError(`context must have at most 255 bytes, not ${context.length}`);
  const label = Array.from("SigEd448", (letter) => letter.charCodeAt(0));
  const prefix = [...label, Number(isPrehashed), context.length, ...Array.from(context)];
  const bytes = new Uint8Array(prefix.length + data.length);
  bytes.set(prefix);
  bytes.set(data, prefix.length);
  return bytes;
}

/**
 * Makes `eddsa()` Ed25519. It verifies by the rules of ZIP 215, as noble's `ed25519` does.
 *
 * @example
 * const { sign, verify } = eddsa(Point, sha512, ED25519_OPTIONS);
 */
export const ED25519_OPTIONS: EddsaOptions = /* @__PURE__ */ Object.freeze({
  adjustScalarBytes: (bytes: Uint8Array) => clamp(bytes, 8, 254),
  zip215: true,
});

/** Makes `eddsa()` Ed448, given SHAKE256 with 114 bytes of output as its hash. */
export const ED448_OPTIONS: EddsaOptions = /* @__PURE__ */ Object.freeze({
  adjustScalarBytes: (bytes: Uint8Array) => clamp(bytes, 4, 447),
  domain: dom4,
});
