import { expect, test } from "vitest";
import { compiled } from "../../formula/compiled.js";
import { fresh } from "../../support/modules.js";
import type { VectorModule } from "./check-vectors.js";
import { BABYBEAR } from "./modules.js";

test("on bigint, a vector that would fill the heap is a RangeError", async () => {
  const { module: F } = await fresh<VectorModule>({ modulus: "bn254-fr", target: "bigint", vectors: true });
  // An entry takes its four words, two of header, and its place in the array.
  expect(F.MAX_VECTOR_LENGTH * 56).toBeLessThanOrEqual(2 ** 30);
  expect(F.createVector(F.MAX_VECTOR_LENGTH).length).toBe(F.MAX_VECTOR_LENGTH);
  for (const length of [F.MAX_VECTOR_LENGTH + 1, 2 ** 26, 2 ** 28]) {
    expect(() => F.createVector(length)).toThrow(RangeError);
    expect(() => F.vectorFromBigInts(new Array(length + 2 ** 25))).toThrow(RangeError);
  }
  expect(() => F.vectorFromBytesLE(new Uint8Array(F.BYTES * (F.MAX_VECTOR_LENGTH + 1)))).toThrow(RangeError);
  expect(() => F.vectorReverseBits(F.createVector(6))).toThrow(/power of two, not 6/);
});

test.each([{}, { target: "bigint", wasm: true }] as const)(
  "a formula keeps the name of a later function on vectors, with %o",
  async (options) => {
    const source = ["vectorPowers", "vectorReverseBits"]
      .map((name) => `export const ${name} = (x: bigint): bigint => (x * x) % ${BABYBEAR}n;`)
      .join("\n");
    const { module: F } = await compiled(source, { modulus: BABYBEAR, vectors: true, ...options });
    expect([F.vectorPowers(3n), F.vectorReverseBits(4n)]).toEqual([9n, 16n]);
    const v = F.vectorFromBigInts([1n, 0n, 0n, 0n]);
    F.ntt(v);
    expect(F.vectorToBigInts(v)).toEqual([1n, 1n, 1n, 1n]);
  },
);

test("on lanes, a vector whose bigints would fill the heap is not converted", async () => {
  const { module: F } = await fresh<VectorModule>({ modulus: BABYBEAR, target: "bigint", wasm: true, vectors: true });
  expect(() => F.vectorToBigInts(F.createVector(2 ** 26 + 1))).toThrow(/too many for one array/);
});
