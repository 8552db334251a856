import { Point } from "@noble/secp256k1";

export function multiply(x: bigint, y: bigint, scalar: bigint): [bigint, bigint, bigint] {
  let sum = Point.ZERO;
  let power = Point.fromAffine({ x, y });
  for (let rest = scalar; rest > 0n; rest >>= 1n) {
    if (rest & 1n) sum = sum.add(power);
    power = power.double();
  }
  return [sum.X, sum.Y, sum.Z];
}
