import { checkAtLeast, checkBits } from "./checks.js";

/** One factor of a multi-exponentiation. */
export type Term = readonly [base: bigint, exponent: bigint];

/** Throws unless `terms` is a list of pairs with 0 ≤ base < 2^baseBits and exponent ≥ 0. */
export function checkTerms(terms: readonly Term[], baseBits: number): void {
  if (!Array.isArray(terms)) throw new TypeError("terms must be an array of [x, e] pairs");
  for (const [index, term] of terms.entries()) {
    if (!Array.isArray(term) || term.length !== 2) throw new TypeError(`terms[${index}] must be an [x, e] pair`);
    checkBits(`x of terms[${index}]`, term[0], baseBits);
    checkAtLeast(`e of terms[${index}]`, term[1], 0n);
  }
}

/** The product of base^exponent over all terms, by square-and-multiply with one shared run of squarings. */
export function productOfPowers(terms: readonly Term[], one: bigint, mul: (x: bigint, y: bigint) => bigint): bigint {
  const bits = terms.reduce((longest, [, exponent]) => Math.max(longest, exponent.toString(2).length), 0);
  let product = one;
  for (let bit = BigInt(bits - 1); bit >= 0n; bit--) {
    product = mul(product, product);
    for (const [base, exponent] of terms) {
      if ((exponent >> bit) & 1n) product = mul(product, base);
    }
  }
  return product;
}
