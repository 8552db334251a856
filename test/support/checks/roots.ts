import { ok } from "node:assert/strict";
import { checkPrimeSync } from "node:crypto";
import { isSquareModPrime, power, span } from "../integers.js";
import type { Element } from "../modules.js";
import { clone, type Subject } from "../subject.js";

export function checkRoot(s: Subject, a: Element): void {
  const { sqrt, isSquare, modSqrt } = s.field;
  ok(sqrt && isSquare && modSqrt, `the prime ${s.m} has no square roots`);
  const x = s.value(a);
  const exists = isSquareModPrime(x, s.m);
  const input = clone(a);
  for (const out of [s.dirty(), input]) {
    s.same(sqrt(out, input), exists, "sqrt", x);
    s.same(power(s.value(out), 2n, s.m), exists ? x : 0n, "the square of sqrt", x);
  }
  s.same(isSquare(a), exists, "isSquare", x);
  const root = modSqrt(x - s.m);
  s.same(root !== undefined && root >= 0n && root < s.m, exists, "modSqrt is in range", x);
  s.same(root && (root * root) % s.m, exists ? x : undefined, "the square of modSqrt", x);
}

/** Elements of order 2, 4, 8 and so on, which between them take every path through the correction of a root. */
function rootsOfUnity(p: bigint): bigint[] {
  if (p % 4n !== 1n) return [];
  let nonResidue = 2n;
  while (isSquareModPrime(nonResidue, p)) nonResidue++;
  const roots = [];
  const oddPart = (p - 1n) / ((p - 1n) & (1n - p));
  for (let z = power(nonResidue, oddPart, p); z !== 1n; z = (z * z) % p) roots.push(z);
  return roots;
}

/** For a fixed module: right square roots if m is prime, and none at all if it is not. */
export function checkRoots(s: Subject, effort: number): void {
  const { field, m, random } = s;
  if (!checkPrimeSync(m, { checks: 8 })) {
    for (const name of ["sqrt", "isSquare", "modSqrt"]) s.same(name in field, false, "exports", name);
    return;
  }
  const square = power(random.below(m), 2n, m);
  for (const x of [square, -square]) checkRoot(s, field.fromBigInt(x));
  if (effort === 1) return;
  const unity = rootsOfUnity(m);
  const orders = unity.filter((_, i) => i < 3 || i >= unity.length - 2 || random.int(unity.length) < effort);
  const randoms = span(1, effort).map(() => random.below(m));
  for (const x of [0n, 1n, ...randoms, ...orders.map((z) => z * square)]) checkRoot(s, field.fromBigInt(x));
  for (const a of [...s.extremes("Element", 0), s.spell(s.largestMultiple()) ?? field.create()]) checkRoot(s, a);
}
