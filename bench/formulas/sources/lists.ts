// Functions of arrays whose length is known only at run time.
import { inv, mod } from "limbsmith/formula";

const P = 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n;

export function horner(coefficients: bigint[], x: bigint): bigint {
  let sum = 0n;
  for (const c of coefficients) sum = mod(sum * x + c, P);
  return sum;
}

/** x over each value, with one inversion. */
export function divideByAll(values: bigint[], x: bigint): bigint[] {
  const result: bigint[] = [];
  let product = 1n;
  for (const value of values) {
    result.push(product);
    product = (product * value) % P;
  }
  let inverse = x * inv(product, P);
  for (let i = values.length - 1; i >= 0; i--) {
    result[i] = mod((result[i] as bigint) * inverse, P);
    inverse = (inverse * (values[i] as bigint)) % P;
  }
  return result;
}
