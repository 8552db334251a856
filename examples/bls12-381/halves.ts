// The scalars of a multi-scalar multiplication, made ready for msm.ts.
import type { Split } from "../scalars.js";
import type { Affine } from "./curve.js";

type Point = Affine<bigint>;

/** A longer list is summed in parts, which bounds the memory. */
const PART = 2 ** 17;

/** Gives the function for Σ scalars[i]·points[i], from a curve's compiled sum and the split that goes with it. */
export function multiScalar(
  sum: (points: readonly Point[], halves: Uint8Array) => Point,
  split: Split,
): (points: readonly Point[], scalars: readonly bigint[]) => Point {
  return function msm(points, scalars): Point {
    if (points.length !== scalars.length) throw new RangeError("each point needs one scalar");
    if (points.length > PART) {
      const parts: Point[] = [];
      for (let i = 0; i < points.length; i += PART) {
        parts.push(msm(points.slice(i, i + PART), scalars.slice(i, i + PART)));
      }
      return msm(parts, new Array(parts.length).fill(1n));
    }
    const view = new DataView(new ArrayBuffer(32 * points.length));
    for (let i = 0; i < points.length; i++) {
      if (points[i]!.y === 0n) continue;
      const [k0, k1] = split(scalars[i]!);
      view.setBigInt64(32 * i, k0, true);
      view.setBigInt64(32 * i + 8, k0 >> 64n, true);
      view.setBigInt64(32 * i + 16, k1, true);
      view.setBigInt64(32 * i + 24, k1 >> 64n, true);
    }
    return sum(points, new Uint8Array(view.buffer));
  };
}
