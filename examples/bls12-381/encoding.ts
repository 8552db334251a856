// Compressed points, in the format of Zcash and Ethereum: x, big-endian, under three bits of flags.
import { readBE, writeBE } from "../scalars.js";
import { recoverG1, recoverG2 } from "./fast.js";
import { canonical, type Fp2, negate, ZERO } from "./fp2.js";
import type { G1 } from "./g1.js";
import type { G2 } from "./g2.js";
import { P } from "./parameters.js";

const SIZE = 48;
const [COMPRESSED, INFINITE, LARGER_Y] = [0x80, 0x40, 0x20];

const isLarger = (y: bigint): boolean => y > P / 2n;
const isLarger2 = ({ c0, c1 }: Fp2): boolean => isLarger(c1 === 0n ? c0 : c1);

/** The numbers of x and the choice of y, or nothing for infinity. */
function parse(bytes: Uint8Array, count: number): { numbers: bigint[]; larger: boolean } | undefined {
  if (!(bytes instanceof Uint8Array)) throw new TypeError("a point must be a Uint8Array");
  if (bytes.length !== count * SIZE) throw new RangeError(`a point takes ${count * SIZE} bytes, not ${bytes.length}`);
  const flags = bytes[0]! & (COMPRESSED | INFINITE | LARGER_Y);
  const numbers = Array.from({ length: count }, (_, i) => readBE(bytes, i * SIZE, (i + 1) * SIZE));
  numbers[0] = BigInt.asUintN(8 * SIZE - 3, numbers[0]!);
  if (flags === (COMPRESSED | INFINITE) && numbers.every((x) => x === 0n)) return undefined;
  if ((flags & ~LARGER_Y) !== COMPRESSED) throw new RangeError("the flags are not those of a compressed point");
  if (numbers.some((x) => x >= P)) throw new RangeError("a coordinate is not below the modulus");
  return { numbers, larger: (flags & LARGER_Y) !== 0 };
}

function format(numbers: readonly bigint[], flags: number): Uint8Array {
  const bytes = new Uint8Array(numbers.length * SIZE);
  for (const [i, x] of numbers.entries()) bytes.set(writeBE(x, SIZE), i * SIZE);
  bytes[0]! |= COMPRESSED | flags;
  return bytes;
}

/** @throws RangeError unless these are the 48 bytes of a point of G1 */
export function decodeG1(bytes: Uint8Array): G1 {
  const parsed = parse(bytes, 1);
  if (!parsed) return { x: 0n, y: 0n };
  const x = parsed.numbers[0]!;
  const { y, valid } = recoverG1(x);
  if (!valid) throw new RangeError("the point is not in G1");
  return { x, y: isLarger(y) === parsed.larger ? y : P - y };
}

/** @throws RangeError unless these are the 96 bytes of a point of G2 */
export function decodeG2(bytes: Uint8Array): G2 {
  const parsed = parse(bytes, 2);
  if (!parsed) return { x: ZERO, y: ZERO };
  const x = { c0: parsed.numbers[1]!, c1: parsed.numbers[0]! };
  const { y, valid } = recoverG2(x);
  if (!valid) throw new RangeError("the point is not in G2");
  return { x, y: isLarger2(y) === parsed.larger ? y : canonical(negate(y)) };
}

export function encodeG1({ x, y }: G1): Uint8Array {
  return y === 0n ? format([0n], INFINITE) : format([x], isLarger(y) ? LARGER_Y : 0);
}

export function encodeG2({ x, y }: G2): Uint8Array {
  return y.c0 === 0n && y.c1 === 0n ? format([0n, 0n], INFINITE) : format([x.c1, x.c0], isLarger2(y) ? LARGER_Y : 0);
}
