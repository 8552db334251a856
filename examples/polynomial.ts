// The product of two polynomials over BabyBear, by the NTT. Run it with `npx tsx examples/polynomial.ts`.
import * as field from "../generated/babybear-vectors.js";
import { isMain } from "./is-main.js";

/** The coefficients of a·b, lowest first, like those of a and b. */
export function multiplyPolynomials(a: readonly bigint[], b: readonly bigint[]): bigint[] {
  if (a.length === 0 || b.length === 0) return [];
  const length = a.length + b.length - 1;
  let points = 1;
  while (points < length) points *= 2;
  const valuesOf = (coefficients: readonly bigint[]): field.Vector => {
    const v = field.vectorFromBigInts(Array.from({ length: points }, (_, i) => coefficients[i] ?? 0n));
    field.ntt(v);
    return v;
  };
  const product = valuesOf(a);
  field.vectorMul(product, product, valuesOf(b));
  field.intt(product);
  return field.vectorToBigInts(field.vectorSlice(product, 0, length));
}

if (isMain(import.meta.url)) {
  const ones = new Array<bigint>(50_000).fill(1n);
  const square = multiplyPolynomials(ones, ones);
  const isTriangle = square.every((x, i) => x === BigInt(Math.min(i + 1, square.length - i)));
  console.log("The square of 1 + x + … + x^49999 has the coefficients 1, 2, …, 50000, …, 2, 1:", isTriangle);
}
