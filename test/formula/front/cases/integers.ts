import { mod } from "limbsmith/formula";

const P = 2n ** 61n - 1n;

export function byBits(base: bigint, k: bigint) {
  let r = 1n;
  for (let e = k; e > 0n; e >>= 1n) {
    if (e & 1n) r = (r * base) % P;
    base = (base * base) % P;
  }
  return r;
}

export function checked(x: bigint) {
  if (x < 0n || x >= P) throw new RangeError('not a "field" element */');
  return (x * x) % P;
}

export function even(a: bigint, b: bigint) {
  const y = mod(a * b, P);
  return (y & 1n) === 1n ? P - y : y;
}

export const none = (a: bigint) => (a % P === 0n ? -1n : a);
