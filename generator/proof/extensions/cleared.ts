/** Proves that the digits which a Montgomery reduction drops are zero. */
import { bitLength, magnitude, splitTwos, twoTo } from "../../common/integers.js";
import type { WordLayout } from "../../layout/extensions/layout.js";
import { isWithin } from "../../layout/extensions/numbers.js";
import { type Terms, WordPolynomial } from "./expansion.js";
import { type Graph, scaledInterval, sumInterval } from "./graph.js";

/**
 * Whether a sum is zero because it is a multiple of a power of two that is larger than it. With a table, it is written
 * as A + m·B, and B as m′·C: since m·m′ ≡ −1, what has to vanish is then A − C.
 */
function isZero(graph: Graph, terms: Terms, table: WordLayout | undefined): boolean {
  const size = [...terms].map(([node, coefficient]) => scaledInterval(node, coefficient)).reduce(sumInterval);
  const bits = Math.max(bitLength(size.low), bitLength(size.high));
  if (table && bits > table.block * table.limbBits) return false;
  const how = { keeps: "quotients", bits } as const;
  const same = (x: bigint, y: bigint): boolean => BigInt.asUintN(bits, x - y) === 0n;
  const expanded = (start: Terms): WordPolynomial => {
    const polynomial = new WordPolynomial(graph);
    for (const [node, coefficient] of start) polynomial.add(node, coefficient);
    return polynomial.expand(how);
  };
  const vanishes = (polynomial: WordPolynomial): boolean =>
    [...polynomial.linear.values(), ...polynomial.otherCoefficients()].every((coefficient) => same(coefficient, 0n));

  const sum = expanded(terms);
  if (table) {
    const quotient = expanded(sum.takeMultiples("modulus", table.limbs, table.limbBits, same));
    const cofactor = quotient.takeMultiples("mPrime", table.block, table.limbBits, same);
    if (!vanishes(quotient)) return false;
    for (const [node, coefficient] of cofactor) sum.add(node, -coefficient);
    sum.expand(how);
  }
  return vanishes(sum) && isWithin(size, { low: 1n - twoTo(bits), high: twoTo(bits) - 1n });
}

/** Whether a sum of dropped digits is zero: all together, as one step of many digits leaves them, or one by one. */
export function areCleared(graph: Graph, terms: Terms, table: WordLayout | undefined): boolean {
  if (terms.size === 0) return true;
  if (!table || table.block === 1)
    return [...terms.keys()].every((node) => isZero(graph, new Map([[node, 1n]]), table));
  const twos = [...terms.values()].reduce((least, c) => Math.min(least, splitTwos(magnitude(c)).twos), Infinity);
  return isZero(graph, new Map([...terms].map(([node, coefficient]) => [node, coefficient >> BigInt(twos)])), table);
}
