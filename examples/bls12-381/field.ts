// What the curve code needs of a field. Nothing of this object is left in the compiled module.
import { inv, mod } from "limbsmith/formula";

export interface Field<T> {
  readonly ZERO: T;
  readonly ONE: T;
  add(a: T, b: T): T;
  sub(a: T, b: T): T;
  scale(k: bigint, a: T): T;
  mul(a: T, b: T): T;
  square(a: T): T;
  /** Zero gives zero. */
  inverse(a: T): T;
  canonical(a: T): T;
  isZero(a: T): boolean;
}

export function primeField(P: bigint): Field<bigint> {
  return {
    ZERO: 0n,
    ONE: 1n,
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    scale: (k, a) => k * a,
    mul: (a, b) => (a * b) % P,
    square: (a) => (a * a) % P,
    inverse: (a) => inv(a, P),
    canonical: (a) => mod(a, P),
    isZero: (a) => a % P === 0n,
  };
}
