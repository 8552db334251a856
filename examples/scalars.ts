// What the curve examples do to public scalars before a formula takes over. None of it is constant time.

/** Copying through this is quicker than making a view of a few bytes. */
const wordBytes = new Uint8Array(8);
const word = new DataView(wordBytes.buffer);

function wordAt(bytes: Uint8Array, start: number, littleEndian: boolean): bigint {
  for (let i = 0; i < 8; i++) wordBytes[i] = bytes[start + i]!;
  return word.getBigUint64(0, littleEndian);
}

/** The length must be a multiple of 8. */
export function readLE(bytes: Uint8Array): bigint {
  let x = 0n;
  for (let i = bytes.length - 8; i >= 0; i -= 8) x = (x << 64n) | wordAt(bytes, i, true);
  return x;
}

/** The length must be a positive multiple of 8. */
export function readBE(bytes: Uint8Array, start = 0, end = bytes.length): bigint {
  let x = wordAt(bytes, start, false);
  for (let i = start + 8; i < end; i += 8) x = (x << 64n) | wordAt(bytes, i, false);
  return x;
}

/** The length must be a multiple of 8. */
export function writeBE(x: bigint, length: number): Uint8Array {
  const view = new DataView(new ArrayBuffer(length));
  for (let i = length - 8, rest = x; i >= 0; i -= 8, rest >>= 64n) view.setBigUint64(i, rest);
  return new Uint8Array(view.buffer);
}

/** Gives k0 and k1, each half as long as the group's order, with k ≡ k0 + k1·λ. That halves the doublings. */
export type Split = (k: bigint) => [k0: bigint, k1: bigint];

type Vector = readonly [a: bigint, b: bigint];

/**
 * Takes two short vectors with a + b·λ ≡ 0 and a1·b2 − a2·b1 = order, where the order is below 2^256. Then k0 is at
 * most a hair over (|a1| + |a2|) / 2 in size, and k1 likewise.
 */
export function splitter(order: bigint, [a1, b1]: Vector, [a2, b2]: Vector): Split {
  // A product and a shift stand for each rounded division by the order.
  const [g1, g2, half] = [(b2 << 320n) / order, (-b1 << 320n) / order, 1n << 319n];
  return (scalar) => {
    const k = scalar >= 0n && scalar < order ? scalar : scalar % order;
    const c1 = (g1 * k + half) >> 320n;
    const c2 = (g2 * k + half) >> 320n;
    return [k - c1 * a1 - c2 * a2, -(c1 * b1 + c2 * b2)];
  };
}

/** 256 bits, and a word for the windows that reach past them. */
const scratch = new DataView(new ArrayBuffer(40));

/**
 * The non-adjacent form of k, lowest digit first: k = Σ digits[i]·2^i, where each digit is 0 or odd, and is below
 * 2^(width − 1) in size. On average one in width + 1 is not 0. It needs |k| < 2^bits, bits ≤ 256 and width ≤ 8.
 */
export function wnaf(k: bigint, bits: number, width: number): Int8Array {
  const digits = new Int8Array(bits + 1);
  writeWnaf(digits, 0, 1, k, bits, width);
  return digits;
}

/** The same, with digit i at digits[first + stride·i]. Those entries must be 0 beforehand. */
export function writeWnaf(
  digits: Int8Array,
  first: number,
  stride: number,
  k: bigint,
  bits: number,
  width: number,
): void {
  const sign = k < 0n ? -1 : 1;
  let rest = k < 0n ? -k : k;
  let end = 0;
  for (; 8 * end < bits - 64; end += 8, rest >>= 64n) scratch.setBigUint64(end, rest, true);
  scratch.setBigUint64(end, rest, true);
  scratch.setUint32(end + 8, 0);

  const mask = (1 << width) - 1;
  for (let i = 0, carry = 0; i <= bits; ) {
    const next = (scratch.getUint32(i >> 3, true) >>> (i & 7)) + carry;
    // Up to 16 zeros go at once. They leave the carry as it is.
    const zeros = 31 - Math.clz32((next | 0x10000) & -(next | 0x10000));
    i += zeros;
    if (zeros === 16) continue;
    const window = (next >>> zeros) & mask;
    carry = window >> (width - 1);
    digits[first + stride * i] = sign * (window - (carry << width));
    i += width;
  }
}
