// What the curve examples do to public scalars before a formula takes over. None of it is constant time.

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The length must be a multiple of 8. */
export function readLE(bytes: Uint8Array): bigint {
  const view = viewOf(bytes);
  let x = 0n;
  for (let i = bytes.length - 8; i >= 0; i -= 8) x = (x << 64n) | view.getBigUint64(i, true);
  return x;
}

/** The length must be a multiple of 8. */
export function readBE(bytes: Uint8Array): bigint {
  const view = viewOf(bytes);
  let x = 0n;
  for (let i = 0; i < bytes.length; i += 8) x = (x << 64n) | view.getBigUint64(i);
  return x;
}

/** 256 bits, and a word for the windows that reach past them. */
const scratch = new DataView(new ArrayBuffer(40));

/**
 * The non-adjacent form of k, lowest digit first: k = Σ digits[i]·2^i, where each digit is 0 or odd, and is below
 * 2^(width − 1) in size. On average one in width + 1 is not 0. It needs |k| < 2^bits, bits ≤ 256 and width ≤ 8.
 */
export function wnaf(k: bigint, bits: number, width: number): Int8Array {
  const sign = k < 0n ? -1 : 1;
  let rest = k < 0n ? -k : k;
  for (let i = 0; 8 * i < bits + 8; i += 8, rest >>= 64n) scratch.setBigUint64(i, rest, true);

  const digits = new Int8Array(bits + 1);
  const mask = (1 << width) - 1;
  for (let i = 0, carry = 0; i <= bits; ) {
    const window = ((scratch.getUint16(i >> 3, true) >> (i & 7)) & mask) + carry;
    if (window & 1) {
      carry = window >> (width - 1);
      digits[i] = sign * (window - (carry << width));
      i += width;
    } else {
      i++;
    }
  }
  return digits;
}
