import { expect } from "vitest";
import { mapResidues } from "../../formula/compiled.js";
import { reduced } from "../../formula/front/run-source.js";
import { mod } from "../../support/integers.js";
import type { VectorModule } from "./check-vectors.js";

const isLeaf = (value: unknown) => typeof value !== "object" || ArrayBuffer.isView(value);

/** One value of the rows' common shape, with what `column` makes of each leaf's values. */
function byColumn(rows, column) {
  const [first] = rows;
  if (isLeaf(first)) return column(rows);
  const parts = Object.keys(first).map((key) => [
    key,
    byColumn(
      rows.map((row) => row[key]),
      column,
    ),
  ]);
  return Array.isArray(first) ? parts.map(([, part]) => part) : Object.fromEntries(parts);
}

/** Checks `nameEach` against its source, on `length` rows that share the first's integers and have residues of their own. */
export function expectEachLikeSource(F: VectorModule, source, name: string, first: unknown[], length: number): void {
  const rows = Array.from({ length }, (_, i) =>
    mapResidues(first, (x) => (i % 5 === 3 ? 0n : mod(x * BigInt(i + 1) ** 9n + BigInt(i), F.MODULUS))),
  );
  const expected = rows.map((row) => reduced(source[name](...structuredClone(row)), F.MODULUS));
  const args = byColumn(rows, (values) => (typeof values[0] === "bigint" ? F.vectorFromBigInts(values) : values[0]));
  const empty = { bigint: F.createVector, boolean: (n) => new Uint8Array(n), number: (n) => new Int32Array(n) };
  const made = [];
  const out = byColumn(expected, (values) => {
    made.push([empty[typeof values[0]](length), values]);
    return made.at(-1)[0];
  });
  F[`${name}Each`](out, ...args);
  for (const [result, values] of made) {
    if (ArrayBuffer.isView(result)) expect([...result], name).toEqual(values.map(Number));
    else {
      expect(F.vectorToBigInts(result), name).toEqual(values);
      const total = F.create();
      F.vectorSum(total, result);
      expect(F.toBigInt(total), `the sum of ${name}`).toBe(values.reduce((sum, x) => sum + x) % F.MODULUS);
    }
  }
}

export function formulasFor(modulus: bigint): string {
  return `
import { inv } from "limbsmith/formula";
const P = ${modulus}n;
const TABLE = [3n, P - 5n, P / 7n];
export function mix([a, b]: [bigint, bigint], c: bigint, rounds: number, bytes: Uint8Array) {
  let [x, y] = [a, b];
  for (let i = 0; i < rounds; i++) {
    const next = ((x + y) * (x - c) + TABLE[bytes[i]! % 3]! * y - 2n * x) % P;
    y = bytes[i]! > 9 ? x ** 4n % P : 7n;
    x = next;
  }
  return { x, reciprocal: inv(y - 7n, P), twice: 2 * rounds };
}
export function swapped(a: bigint, b: bigint): [bigint, bigint] {
  return [b, a + 1n];
}
export function firstNonZero(a: bigint, b: bigint): [bigint, boolean] {
  if (a % P === 0n) return [b + 1n, false];
  return [a, true];
}
`;
}
