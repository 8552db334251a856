import type { Layout } from "./plan.js";
import { type RadixChange, unsignedRanges } from "./radix.js";

/** How many bytes the conversion kernels take and give: those of the modulus, or of a context's largest. */
export function byteCount({ bits }: Layout): number {
  return Math.ceil(bits / 8);
}

/** From any bytes to balanced limbs. The top limb is that of an `Element` only if the number is below m. */
export function unpacking(layout: Layout): RadixChange {
  return {
    from: { bits: 8, ranges: unsignedRanges(8, byteCount(layout)) },
    to: { bits: layout.limbBits, count: layout.limbs, balanced: true },
  };
}

/** From the digits that `canonical` leaves to bytes. */
export function packing(layout: Layout): RadixChange {
  return {
    from: { bits: layout.limbBits, ranges: unsignedRanges(layout.limbBits, layout.limbs, layout.bits) },
    to: { bits: 8, count: byteCount(layout), balanced: false },
  };
}

/** Whether big-endian bytes have kernels of their own. Elsewhere reversing them costs little beside a product. */
export function hasBigEndianKernels({ modulus, tile }: Layout & { readonly tile?: number | undefined }): boolean {
  return modulus !== undefined && tile === undefined;
}
