// X25519 (RFC 7748) on a generated field, with no `bigint` anywhere. Run it with `npx tsx examples/x25519.ts`.
import { randomBytes } from "node:crypto";
import * as field from "../generated/curve25519-fp.js";
import { isMain } from "./is-main.js";

const { add, addLoose, create, createLoose, fromBytesLE, inv, mul, mulSmall, select, sqr, sub, subLoose, swap } = field;

/** (A − 2) / 4 for the curve v² = u³ + A·u² + u. */
const A24 = 121665;

function withByte(index: number, byte: number): Uint8Array {
  const bytes = new Uint8Array(32);
  bytes[index] = byte;
  return bytes;
}

export const BASE_POINT: Uint8Array = withByte(0, 9);
const ONE = fromBytesLE(withByte(0, 1));
const TWO_TO_254 = fromBytesLE(withByte(31, 0x40));

/** Bit 255 is ignored, and u may be p or more. `fromBytesLE` refuses that, so bit 254 is added afterwards. */
function decodeU(u: Uint8Array): field.Element {
  const low = Uint8Array.from(u, (byte, index) => (index === 31 ? byte & 0x3f : byte));
  const x = create();
  select(x, bitOf(u, 254), x, TWO_TO_254);
  add(x, x, fromBytesLE(low));
  return x;
}

function bitOf(bytes: Uint8Array, position: number): number {
  return ((bytes[position >> 3] ?? 0) >> (position & 7)) & 1;
}

/** Clamping sets bit 254 and clears the three lowest. */
function clampedBit(scalar: Uint8Array, position: number): number {
  if (position === 254) return 1;
  return position < 3 ? 0 : bitOf(scalar, position);
}

/** The u-coordinate of scalar·(u, …). It is all zeros for a point of small order, which a key exchange should refuse. */
export function x25519(scalar: Uint8Array, u: Uint8Array): Uint8Array {
  if (scalar.length !== 32 || u.length !== 32) throw new RangeError("scalar and u must be 32 bytes each");
  const x1 = decodeU(u);
  const [x2, z2, x3, z3] = [create(), create(), create(), create()];
  const [aa, bb, da, cb] = [create(), create(), create(), create()];
  const [a, b, t] = [createLoose(), createLoose(), createLoose()];
  field.copy(x2, ONE);
  field.copy(x3, x1);
  field.copy(z3, ONE);

  let swapped = 0;
  for (let position = 254; position >= 0; position--) {
    const bit = clampedBit(scalar, position);
    swap(swapped ^ bit, x2, x3);
    swap(swapped ^ bit, z2, z3);
    swapped = bit;

    // A sum that only goes into a product needs no carry, so it stays Loose.
    addLoose(a, x2, z2);
    subLoose(b, x2, z2);

    // (x3 : z3) becomes the sum of the two points.
    subLoose(t, x3, z3);
    mul(da, t, a);
    addLoose(t, x3, z3);
    mul(cb, t, b);
    addLoose(t, da, cb);
    sqr(x3, t);
    subLoose(t, da, cb);
    sqr(z3, t);
    mul(z3, z3, x1);

    // (x2 : z2) is doubled.
    sqr(aa, a);
    sqr(bb, b);
    mul(x2, aa, bb);
    sub(z2, aa, bb);
    mulSmall(bb, z2, A24);
    addLoose(t, aa, bb);
    mul(z2, z2, t);
  }

  // The last bit is zero, so no swap is left to undo. `inv` takes zero to zero, as the RFC's z^(p − 2) does.
  inv(z2, z2);
  mul(x2, x2, z2);
  const result = field.toBytesLE(x2);
  field.wipe(x2, z2, x3, z3, aa, bb, da, cb, a, b, t);
  return result;
}

if (isMain(import.meta.url)) {
  const [alice, bob] = [randomBytes(32), randomBytes(32)];
  console.log("Alice:", Buffer.from(x25519(alice, x25519(bob, BASE_POINT))).toString("hex"));
  console.log("Bob:  ", Buffer.from(x25519(bob, x25519(alice, BASE_POINT))).toString("hex"));
}
