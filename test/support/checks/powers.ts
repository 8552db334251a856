import { BarrettContext } from "../../../generator/reference/index.js";
import { bytesBE, power, span, twoTo } from "../integers.js";
import type { Element } from "../modules.js";
import { clone, type Subject } from "../subject.js";
import { checkUnary } from "./ring.js";

/** All six ways to take one power, with the exponent as a `bigint` or as bytes. */
export function checkPower(s: Subject, a: Element, e: bigint, given: bigint | Uint8Array = e): void {
  const { field } = s;
  const x = s.value(a);
  const expected = power(x, e, s.m);
  checkUnary(s, `pow ${e}`, (out, base) => field.pow(out, base, given), a, expected);
  checkUnary(s, `powVartime ${e}`, (out, base) => field.powVartime(out, base, given), a, expected);
  checkUnary(s, `multiPow ${e}`, (out, base) => field.multiPow(out, [[base, given]]), a, expected);
  s.same(field.modPow(x - s.m, given), expected, "modPow", x, e);
  s.same(field.modPowVartime(x - s.m, given), expected, "modPowVartime", x, e);
  s.same(field.modMultiPow([[x + s.m, given]]), expected, "modMultiPow", x, e);
}

/** A product of `count` powers, with `out` as the last base. */
export function checkMultiPow(s: Subject, count: number, exponentBits: number): void {
  const { field, m, random } = s;
  // With many terms, one zero base would hide all the others.
  const operands = s.operands(4).filter((a) => count < 3 || s.value(a) !== 0n);
  const terms = span(1, count).map(() => {
    const e = random.below(twoTo(random.int(exponentBits + 1)));
    return [clone(random.pick(operands)), e] as const;
  });
  const plain = terms.map(([a, e]) => [s.value(a), e] as const);
  const expected = plain.reduce((product, [x, e]) => (product * power(x, e, m)) % m, 1n);
  s.same(field.modMultiPow(plain), expected, "modMultiPow", plain);
  const out = terms.at(-1)?.[0] ?? s.dirty();
  field.multiPow(
    out,
    terms.map(([a, e], i) => [a, i % 2 === 0 ? e : bytesBE(e)]),
  );
  s.holds(out, expected, "multiPow", plain);
}

/** One table, used between other powers and after its base was overwritten. */
export function checkFixedBase(s: Subject, g: Element, exponentBits: number): void {
  const { field, m, random } = s;
  const base = clone(g);
  const table = field.fixedBase(base, exponentBits);
  const limit = twoTo(exponentBits);
  for (const e of [0n, 1n, limit / 2n, limit - 1n, random.below(limit)]) {
    field.pow(base, base, 77n);
    table.pow(base, random.int(2) === 0 ? e : bytesBE(e, (exponentBits >> 3) + 1 + random.int(3)));
    s.holds(base, power(s.value(g), e, m), `fixedBase ${exponentBits}`, g, e);
  }
}

export function checkPowers(s: Subject, effort: number): void {
  const { field, m, random } = s;
  const g = field.fromBigInt(random.below(m));
  const exponentBits = Math.min(field.BITS + 9, 24 * effort);
  const e = random.ofBits(exponentBits);
  for (const a of [field.create(), g]) {
    for (const short of [0n, 1n, 2n, 65537n]) checkPower(s, a, short);
    checkPower(s, a, 0n, new Uint8Array(0));
  }
  for (const a of s.extremes("Element", 1)) checkPower(s, a, random.below(64n));
  checkPower(s, g, e);
  checkPower(s, g, e, bytesBE(e, (exponentBits >> 3) + 3));
  checkPower(s, field.fromBigInt(-2n), twoTo(exponentBits) - 1n);
  const x = s.value(g);
  s.same(field.modPow(x, e), new BarrettContext(m).exp(x, e), "modPow", x, e);
  for (const count of [0, 1, 2, 5]) checkMultiPow(s, count, exponentBits);
  checkFixedBase(s, random.pick(s.extremes("Element", 1)), exponentBits);
}
