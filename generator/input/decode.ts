import { InputError } from "../common/errors.js";

function startsWith(bytes: Uint8Array, ...prefix: number[]): boolean {
  return prefix.every((byte, i) => bytes[i] === byte);
}

function encodingOf(bytes: Uint8Array): string {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
    throw new InputError("The text is in UTF-32.", "Save it as UTF-8 or UTF-16.");
  }
  if (startsWith(bytes, 0xff, 0xfe)) return "utf-16le";
  if (startsWith(bytes, 0xfe, 0xff)) return "utf-16be";
  // With no mark, UTF-16 shows as a zero in every other byte of mostly ASCII text.
  const pairs = Math.min(bytes.length >> 1, 256);
  const zeros = (parity: number): number =>
    bytes.subarray(0, 2 * pairs).filter((byte, i) => i % 2 === parity && byte === 0).length;
  if (zeros(1) > pairs / 2) return "utf-16le";
  return zeros(0) > pairs / 2 ? "utf-16be" : "utf-8";
}

/**
 * Decodes UTF-8 or UTF-16, and drops a byte-order mark. No legacy code page is guessed: its bytes become U+FFFD,
 * which is harmless in a comment and an error in a number.
 */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}
