import { checkPrimeSync } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isLucasProbablePrime, isPrime, isStrongProbablePrime, jacobi } from "../../generator/common/primality.js";

const LIMIT = 32_000;
const composite = new Uint8Array(LIMIT).fill(1, 0, 2);
for (let i = 2; i < LIMIT; i++) for (let j = i * i; j < LIMIT; j += i) composite[j] = 1;
const odds = Array.from({ length: LIMIT / 2 - 1 }, (_, i) => 2 * i + 3);
const disagreements = (check) => odds.filter((n) => check(BigInt(n)) === Boolean(composite[n]));

test("agrees with a sieve", () => {
  expect(disagreements(isPrime)).toEqual([]);
  expect([-7n, 0n, 1n, 2n, 4n].map(isPrime)).toEqual([false, false, false, true, false]);
});

test("the base-2 half errs on exactly the strong pseudoprimes (OEIS A001262)", () => {
  expect(disagreements(isStrongProbablePrime)).toEqual([2047, 3277, 4033, 4681, 8321, 15841, 29341]);
});

test("the Lucas half errs on exactly the extra strong Lucas pseudoprimes (OEIS A217719)", () => {
  expect(disagreements(isLucasProbablePrime)).toEqual([989, 3239, 5777, 10877, 27971, 29681, 30739, 31631]);
});

test.each([
  ["a strong pseudoprime to the first 9 prime bases", 149491n * 747451n * 34233211n],
  ["a strong pseudoprime to the first 12 prime bases", 399165290221n * 798330580441n],
  ["a composite Mersenne number", 2n ** 67n - 1n],
  ["a composite Fermat number", 2n ** 128n + 1n],
  ["the square of the Wieferich prime 1093", 1093n ** 2n],
  ["the square of the Wieferich prime 3511", 3511n ** 2n],
])("rejects %s, which passes the base-2 half", (_, n) => {
  expect(isStrongProbablePrime(n)).toBe(true);
  expect(isPrime(n)).toBe(false);
});

test("rejects Carmichael numbers with no small factor", () => {
  const triples = Array.from({ length: 2000 }, (_, i) => [6, 12, 18].map((c) => c * (i + 170) + 1));
  const carmichaels = triples.filter((factors) => factors.every((f) => composite[f] === 0));
  expect(carmichaels.length).toBeGreaterThan(10);
  for (const factors of carmichaels) expect(isPrime(factors.map(BigInt).reduce((a, b) => a * b))).toBe(false);
});

test("the Lucas half ends on a large square", () => {
  expect(isLucasProbablePrime((2n ** 127n - 1n) ** 2n)).toBe(false);
});

test("agrees with OpenSSL on large numbers, the second time too", () => {
  const known = [2n ** 255n - 19n, 2n ** 521n - 1n, 2n ** 414n - 17n];
  for (const n of [...known, ...known, ...Array.from({ length: 400 }, (_, i) => 3n ** 80n + 2n * BigInt(i))]) {
    expect(isPrime(n)).toBe(checkPrimeSync(n));
  }
});

test("the Jacobi symbol is the product of Euler's criterion over the factors", () => {
  const legendre = (a, p) => Number((((((a % p) + p) % p) ** ((p - 1n) / 2n) + 1n) % p) - 1n);
  const factors = fc.array(fc.constantFrom(3n, 5n, 7n, 11n, 13n, 17n, 101n, 103n), { maxLength: 12 });
  const property = fc.property(fc.bigInt(), factors, (a, primes) => {
    const n = primes.reduce((product, p) => product * p, 1n);
    return jacobi(a, n) === primes.reduce((product, p) => product * legendre(a, p), 1);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect(() => jacobi(3n, 8n)).toThrow(RangeError);
});
