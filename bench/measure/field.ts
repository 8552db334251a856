import type * as fixed from "../../generated/bn254-fr.js";
import type { Contender } from "./contender.js";

/** Any generated module or context, typed as one of them. */
export type Field = typeof fixed;

export function fieldOf(module: unknown, m: bigint, context?: Contender["context"]): Field {
  if (!context) return module as Field;
  return (module as Record<typeof context, (m: bigint) => Field>)[context](m);
}

/** x in big-endian bytes, as many as m has. */
export function bytesOf(x: bigint, m: bigint): Uint8Array {
  const length = Math.ceil(m.toString(16).length / 2);
  return Uint8Array.from({ length }, (_, i) => Number((x >> BigInt(8 * (length - 1 - i))) & 255n));
}

export function bigIntOf(bytes: Uint8Array): bigint {
  return bytes.reduce((x, byte) => (x << 8n) | BigInt(byte), 0n);
}
