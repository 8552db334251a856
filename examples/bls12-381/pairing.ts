// The optimal ate pairing. The lines of Miller's loop depend only on the point of G2, so they are found first, and
// can be kept for a point that is used again.
import { inv } from "limbsmith/formula";
import type { Point } from "./curve.js";
import { finalPower } from "./final-power.js";
import { add, canonical, conjugate, type Fp2, mul, negate, norm, ONE, scale, square, sub, timesXi } from "./fp2.js";
import { canonical12, conjugate12, type Fp12, mulSparse12, ONE12, square12 } from "./fp12.js";
import type { G1 } from "./g1.js";
import type { G2 } from "./g2.js";
import { P, Z_BITS } from "./parameters.js";

/** At the point (x, y) of G1, its value is a + b·x·v + y·v·w. */
export interface Line {
  readonly a: Fp2;
  readonly b: Fp2;
}

/** A line that is yet to be divided by c, and the next point, which here stands for (x / z, y / z). */
interface Step {
  readonly line: { readonly a: Fp2; readonly b: Fp2; readonly c: Fp2 };
  readonly next: Point<Fp2>;
}

/** For each line of the loop, whether it is a tangent. */
const IS_TANGENT: boolean[] = [];
for (const bit of Z_BITS) {
  IS_TANGENT.push(true);
  if (bit === 1) IS_TANGENT.push(false);
}

function tangent({ x, y, z }: Point<Fp2>): Step {
  const [yy, e, h] = [square(y), scale(12n, timesXi(square(z))), scale(2n, mul(y, z))];
  return {
    line: { a: sub(e, yy), b: scale(3n, square(x)), c: negate(h) },
    next: {
      x: mul(scale(2n, mul(x, y)), sub(yy, scale(3n, e))),
      y: sub(square(add(yy, scale(3n, e))), scale(12n, square(e))),
      z: scale(4n, mul(yy, h)),
    },
  };
}

function chord({ x, y, z }: Point<Fp2>, q: G2): Step {
  const [rise, run] = [sub(y, mul(q.y, z)), sub(x, mul(q.x, z))];
  const [cube, g] = [mul(run, square(run)), mul(x, square(run))];
  const h = sub(add(cube, mul(z, square(rise))), scale(2n, g));
  return {
    line: { a: sub(mul(rise, q.x), mul(run, q.y)), b: negate(rise), c: run },
    next: { x: mul(run, h), y: sub(mul(rise, sub(g, h)), mul(y, cube)), z: mul(z, cube) },
  };
}

/** The lines of each point in turn. The points must be finite and in G2, so that no line is vertical. */
function linesThrough(points: readonly G2[]): Line[] {
  const lines: Line[] = [];
  const norms: bigint[] = [];
  const prefixes: bigint[] = [];
  let product = 1n;
  for (const q of points) {
    let point = { x: q.x, y: q.y, z: ONE };
    for (const isTangent of IS_TANGENT) {
      let step: Step;
      if (isTangent) step = tangent(point);
      else step = chord(point, q);
      point = step.next;
      // 1 / c is its conjugate over its norm, and all the norms share one inversion.
      const { a, b, c } = step.line;
      lines.push({ a: mul(a, conjugate(c)), b: mul(b, conjugate(c)) });
      norms.push(norm(c));
      prefixes.push(product);
      product = (product * norm(c)) % P;
    }
  }
  let inverse = inv(product, P);
  for (let i = lines.length - 1; i >= 0; i--) {
    const factor = (inverse * prefixes[i]!) % P;
    inverse = (inverse * norms[i]!) % P;
    lines[i] = { a: canonical(scale(factor, lines[i]!.a)), b: canonical(scale(factor, lines[i]!.b)) };
  }
  return lines;
}

/** What `pairAll` needs of these points of G2, which must be finite. */
export function linesOf(points: readonly G2[]): Line[] {
  return linesThrough(points);
}

/**
 * The product of the pairings of `ps`, first with `qs` and then with the points that `kept` has the lines of. No point
 * may be infinity. The pairings share their squarings and their final exponentiation.
 */
export function pairAll(ps: readonly G1[], qs: readonly G2[], kept: readonly Line[]): Fp12 {
  const lines = linesThrough(qs);
  for (const { a, b } of kept) lines.push({ a, b });
  // A factor from Fp does not change the result, so each line is divided by y.
  const factors: { ofA: bigint; ofB: bigint }[] = [];
  for (const { x, y } of ps) {
    const ofA = inv(y, P);
    factors.push({ ofA, ofB: (x * ofA) % P });
  }

  let f = ONE12;
  for (let step = 0; step < IS_TANGENT.length; step++) {
    if (step > 0 && IS_TANGENT[step]) f = square12(f);
    for (let i = 0; i < factors.length; i++) {
      const { a, b } = lines[i * IS_TANGENT.length + step]!;
      const { ofA, ofB } = factors[i]!;
      f = mulSparse12(f, scale(ofA, a), scale(ofB, b));
    }
  }
  return canonical12(finalPower(conjugate12(f)));
}
