// BLS12-381 for public data: pairings, and multiples of points. All of it takes variable time.
//
// Points are affine with coordinates in [0, p), and infinity is (0, 0). A point must be in its group, as those from
// `decodeG1` and `decodeG2` are: elsewhere on the curve, the endomorphisms give wrong results.
import { splitter, writeWnaf } from "../scalars.js";
import { linesOf, multiplyByDigits, pairAll, sumOfMultiples } from "./fast.js";
import type { Fp12 } from "./fp12.js";
import type { G1 } from "./g1.js";
import type { G2 } from "./g2.js";
import { multiScalar } from "./halves.js";
import type { Line } from "./pairing.js";
import { ORDER, P, Z } from "./parameters.js";

export { decodeG1, decodeG2, encodeG1, encodeG2 } from "./encoding.js";
export type { Fp12, G1, G2 };
export { ORDER };

/** A point of G2 with its share of a pairing's work done. Infinity has no lines. */
export interface PreparedG2 {
  readonly lines: readonly Line[];
}

const isInfinity = ({ y }: G2): boolean => y.c0 === 0n && y.c1 === 0n;

export function negateG1({ x, y }: G1): G1 {
  return { x, y: (P - y) % P };
}

export function prepareG2(point: G2): PreparedG2 {
  return { lines: isInfinity(point) ? [] : linesOf([point]) };
}

/** The product of the pairings, which costs far less than each of them apart. No pairs give 1. */
export function pairingProduct(pairs: readonly (readonly [G1, G2 | PreparedG2])[]): Fp12 {
  const [ps, qs, psOfLines, lines]: [G1[], G2[], G1[], Line[]] = [[], [], [], []];
  for (const [p, q] of pairs) {
    if (p.y === 0n || ("lines" in q ? q.lines.length === 0 : isInfinity(q))) continue;
    if ("lines" in q) {
      psOfLines.push(p);
      lines.push(...q.lines);
    } else {
      ps.push(p);
      qs.push(q);
    }
  }
  return pairAll([...ps, ...psOfLines], qs, lines);
}

export function pairing(p: G1, q: G2 | PreparedG2): Fp12 {
  return pairingProduct([[p, q]]);
}

export function isOne({ c0, c1 }: Fp12): boolean {
  const [first, ...others] = [c0.c0, c0.c1, c0.c2, c1.c0, c1.c1, c1.c2].flatMap((c) => [c.c0, c.c1]);
  return first === 1n && others.every((x) => x === 0n);
}

/** Σ scalars[i]·points[i] in G1, for any integers. */
export const msm: (points: readonly G1[], scalars: readonly bigint[]) => G1 = multiScalar(
  sumOfMultiples,
  splitter(ORDER, [Z * Z, 1n], [-1n, Z * Z - 1n]),
);

/** k·point in G2, for any integer. Multiplying by Z is nearly free, so base Z leaves a quarter of the doublings. */
export function multiplyG2(point: G2, k: bigint): G2 {
  let rest = ((k % ORDER) + ORDER) % ORDER;
  const digits = new Int8Array(4 * 65);
  for (let j = 0; j < 4; j++, rest /= Z) writeWnaf(digits, j, 4, rest % Z, 64, 4);
  return multiplyByDigits(digits, point);
}
