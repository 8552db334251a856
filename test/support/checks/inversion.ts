import { throws } from "node:assert/strict";
import { bitLength, inverse, jacobi, power, span, twoTo } from "../integers.js";
import type { Element } from "../modules.js";
import { clone, type Subject } from "../subject.js";
import { checkUnary } from "./ring.js";

export function checkInverse(s: Subject, a: Element): void {
  const { field } = s;
  const x = s.value(a);
  const expected = inverse(x, s.m);
  for (const name of ["inv", "invVartime"] as const) {
    const run = (out: Element, input: Element): void =>
      s.same(field[name](out, input), expected !== undefined, name, x);
    checkUnary(s, name, run, a, expected ?? 0n);
  }
  if (s.m % 2n === 1n) s.same(Object.is(field.jacobi(a), jacobi(x, s.m)), true, "jacobi is right", a);
  if (expected === undefined) throws(() => field.modInv(x), RangeError);
  else s.same(field.modInv(x - s.m), expected, "modInv", x);
}

export function checkNegativePower(s: Subject, x: bigint, e: bigint): void {
  const { field, m } = s;
  const base = inverse(x, m);
  const routes = {
    modPow: () => field.modPow(x, -e),
    modPowVartime: () => field.modPowVartime(x, -e),
    modMultiPow: () => field.modMultiPow([-e - 2n, 2n].map((part) => [x, part])),
  };
  for (const [name, run] of Object.entries(routes)) {
    if (base === undefined) throws(run, RangeError);
    else s.same(run(), power(base, e, m), name, x, -e);
  }
}

/** Into new elements, in place, and in place with the outputs rotated by one. */
export function checkBatch(s: Subject, inputs: readonly Element[]): void {
  const expected = inputs.map((a) => inverse(s.value(a), s.m));
  const arrangements = [
    (as: Element[]): Element[] => as.map(() => s.dirty()),
    (as: Element[]): Element[] => as,
    (as: Element[]): Element[] => [...as.slice(1), ...as.slice(0, 1)],
  ];
  for (const arrange of arrangements) {
    const as: Element[] = inputs.map(clone);
    const outs = arrange(as);
    s.same(s.field.batchInv(outs, as), !expected.includes(undefined), "batchInv", ...inputs);
    for (const [i, out] of outs.entries()) s.holds(out, expected[i] ?? 0n, `entry ${i} of batchInv`, ...inputs);
  }
}

/** Stored residues that keep a gcd busy: long runs of equal bits, and m over the golden ratio. */
function slowResidues({ m, random }: Subject): bigint[] {
  let [smaller, larger] = [1n, 2n];
  while (larger < m) [smaller, larger] = [larger, smaller + larger];
  const bit = twoTo(random.int(bitLength(m)));
  return [1n, m - 1n, (m * smaller) / larger, m / 3n, twoTo(bitLength(m) - 1), bit, bit - 1n, m - bit];
}

export function checkInversion(s: Subject, effort: number): void {
  const { field, m, random } = s;
  const divisors = span(2, 60)
    .map(BigInt)
    .filter((d) => m % d === 0n)
    .slice(0, 2);
  const nonUnits = [0n, ...divisors.flatMap((d) => [d, m / d])].map((x) => field.fromBigInt(x));
  const all = [...s.operands(effort), ...slowResidues(s).map((x) => field.fromRaw(x))];
  const operands = effort > 1 ? all : span(1, 4).map(() => random.pick(all));
  for (const a of [...operands, ...nonUnits]) checkInverse(s, a);
  for (const x of [s.value(random.pick(nonUnits)), m - 1n, -random.below(m)]) {
    checkNegativePower(s, x, random.pick([1n, 2n, 7n]));
  }

  const units = operands.filter((a) => inverse(s.value(a), m) !== undefined).slice(0, 2 * effort);
  const minusOne = field.fromBigInt(-1n);
  for (const batch of [[], [minusOne], units, [field.create()], [minusOne, ...nonUnits, ...units]])
    checkBatch(s, batch);
  const twice = field.fromBigInt(m / 2n + 1n);
  const expected = inverse(m / 2n + 1n, m) ?? 0n;
  field.batchInv([twice, minusOne, twice], [twice, minusOne, twice]);
  s.holds(twice, expected, "batchInv of one element, listed twice");
}
