import { throws } from "node:assert/strict";
import { bytesBE, fromBytesBE, mod, twoTo } from "../integers.js";
import { limbsOf, type Subject } from "../subject.js";

export function checkReducedBytes(s: Subject, bytes: Uint8Array): void {
  const x = fromBytesBE(bytes);
  s.holds(s.field.reduceBytesBE(bytes), x, "reduceBytesBE", bytes);
  s.holds(s.field.reduceBytesLE(bytes.toReversed()), x, "reduceBytesLE", bytes);
  s.same(fromBytesBE(bytes), x, "the bytes after reduceBytesBE");
}

export function checkConversions(s: Subject, effort: number): void {
  const { field, m, R } = s;
  s.holds(field.create(), 0n, "create");
  limbsOf(field.one()).fill(0);
  s.holds(field.one(), 1n, "one, after the last one was overwritten");
  s.same(s.integer(field.createLoose(), "Loose"), 0n, "createLoose");
  s.same(s.integer(field.createWide(), "Wide"), 0n, "createWide");
  for (const x of [...s.residues(effort), -1n, -m, m, m + 1n, R - 1n, R, -R, R * R * R + 5n]) {
    s.holds(field.fromBigInt(x), x, "fromBigInt", x);
    s.same(mod(s.integer(field.fromRaw(x)), m), mod(x, m), "fromRaw", x);
    const bytes = bytesBE(mod(x, m), field.BYTES);
    s.holds(field.fromBytesBE(bytes), x, "fromBytesBE", bytes);
    s.holds(field.fromBytesLE(bytes.reverse()), x, "fromBytesLE", bytes);
  }
  for (const a of s.operands(effort)) {
    const x = s.value(a);
    const bytes = bytesBE(x, field.BYTES);
    s.same(field.toBigInt(a), x, "toBigInt", a);
    s.same(field.toRaw(a), mod(x * s.factor, m), "toRaw", a);
    s.same(field.toBytesBE(a).join(), bytes.join(), "toBytesBE", a);
    s.same(field.toBytesLE(a).join(), bytes.reverse().join(), "toBytesLE", a);
    s.same(field.isOdd(a), x % 2n === 1n, "isOdd", a);
    s.holds(a, x, "after the conversions");
  }
  const { BYTES } = field;
  for (const length of [0, 1, BYTES - 1, BYTES, 2 * BYTES - 2, 2 * BYTES, s.random.int(4 * BYTES)]) {
    for (const bytes of [new Uint8Array(length).fill(255), s.random.bytes(length)]) checkReducedBytes(s, bytes);
  }
  checkReducedBytes(s, bytesBE(m, BYTES + 3));
  for (const x of [m, twoTo(8 * field.BYTES) - 1n]) {
    throws(() => field.fromBytesBE(bytesBE(x, field.BYTES)), RangeError);
    throws(() => field.fromBytesLE(bytesBE(x, field.BYTES).reverse()), RangeError);
  }
}
