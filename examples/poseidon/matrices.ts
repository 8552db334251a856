// Linear algebra on BN254's scalar field.
import { inv, mod } from "limbsmith/formula";

export const P = 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n;

export type Vector = readonly bigint[];
/** A list of rows. */
export type Matrix = readonly Vector[];

export function dot(a: Vector, b: Vector): bigint {
  let sum = 0n;
  for (let i = 0; i < a.length; i++) sum += a[i]! * b[i]!;
  return sum % P;
}

export const apply = (matrix: Matrix, vector: Vector): bigint[] => matrix.map((row) => dot(row, vector));
export const transpose = (matrix: Matrix): Matrix => matrix[0]!.map((_, j) => matrix.map((row) => row[j]!));

export function multiply(a: Matrix, b: Matrix): Matrix {
  const columns = transpose(b);
  return a.map((row) => apply(columns, row));
}

/** The x with a·x = b, by Gauss and Jordan's elimination. */
export function solve(a: Matrix, b: Matrix): Matrix {
  let rows = a.map((row, i) => [...row, ...b[i]!]);
  for (let i = 0; i < a.length; i++) {
    const scale = inv(rows[i]![i]!, P);
    if (scale === 0n) throw new RangeError("a leading minor of the matrix is zero");
    const pivot = rows[i]!.map((x) => mod(x * scale, P));
    rows = rows.map((row, k) => (k === i ? pivot : row.map((x, j) => mod(x - row[i]! * pivot[j]!, P))));
  }
  return rows.map((row) => row.slice(a.length));
}
