// Polynomials over the scalar field of BLS12-381, given by their values at the roots of unity in bit-reversed order.
// There the roots come in pairs ω and −ω, and the squares of the pairs are the first half of the list again.
import { inv, mod, pow } from "limbsmith/formula";
import { ORDER as P } from "../bls12-381/parameters.js";

/** Entry k has order 2^(k + 1). EIP-4844 takes its roots from the generator 7. */
const ROOTS = Array.from({ length: 32 }, (_, k) => pow(7n, (P - 1n) >> BigInt(k + 1), P));
const INVERSE_ROOTS = ROOTS.map((root) => inv(root, P));

/** The first `count` products of the generators, where count is a power of two. */
function products(generators: readonly bigint[], first: number, count: number): bigint[] {
  const all: bigint[] = new Array(count).fill(1n);
  for (let k = first, known = 1; known < count; k++, known *= 2) {
    const generator = generators[k]!;
    for (let i = 0; i < known; i++) all[known + i] = mod(all[i]! * generator, P);
  }
  return all;
}

/** Where a polynomial with this many values has them. */
export function domain(count: number): bigint[] {
  return products(ROOTS, 0, count);
}

/**
 * The value at z. If f(X) = even(X²) + X·odd(X²), then even + z·odd has half as many values, and at z² it is f(z).
 * Nothing is divided by z − ω, so z may be in the domain.
 */
export function evaluate(values: readonly bigint[], z: bigint): bigint {
  const inverses = products(INVERSE_ROOTS, 1, values.length >> 1);
  const folded = values.slice();
  let point = z;
  for (let count = values.length >> 1; count > 0; count >>= 1) {
    for (let i = 0; i < count; i++) {
      const [plus, minus] = [folded[2 * i]!, folded[2 * i + 1]!];
      folded[i] = (plus + minus + ((point * inverses[i]!) % P) * (plus - minus)) % P;
    }
    point = (point * point) % P;
  }
  // Each fold left out a division by 2.
  return mod(folded[0]! * inv(BigInt(values.length), P), P);
}

/** The values of (f(X) − y) / (X − z), where y = f(z). */
export function quotient(values: readonly bigint[], z: bigint, y: bigint): bigint[] {
  const roots = products(ROOTS, 0, values.length);
  const result: bigint[] = new Array(values.length).fill(0n);
  let [product, atZ] = [1n, -1];
  for (let i = 0; i < values.length; i++) {
    if ((roots[i]! - z) % P === 0n) {
      atZ = i;
    } else {
      result[i] = (product * (values[i]! - y)) % P;
      product = (product * (roots[i]! - z)) % P;
    }
  }
  let [inverse, moment] = [inv(product, P), 0n];
  for (let i = values.length - 1; i >= 0; i--) {
    if (i === atZ) continue;
    result[i] = mod(result[i]! * inverse, P);
    inverse = (inverse * (roots[i]! - z)) % P;
    if (atZ >= 0) moment = (moment + result[i]! * roots[i]!) % P;
  }
  // The quotient's degree is too low for a top coefficient, so Σ q(ω)·ω = 0, which gives the value at z itself.
  if (atZ >= 0) result[atZ] = mod(-moment * inv(z, P), P);
  return result;
}
