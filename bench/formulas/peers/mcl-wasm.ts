import mcl from "mcl-wasm";
import type { Fp2 } from "../../../examples/bls12-381/fp2.js";
import type { G2 } from "../../../examples/bls12-381/g2.js";
import type { Multiply, Pair } from "../workloads.js";

await mcl.init(mcl.BLS12_381);
// Nobody else in the race checks that the points are in their groups.
mcl.verifyOrderG1(false);
mcl.verifyOrderG2(false);

const textOf = (...coordinates: bigint[]): string => [1n, ...coordinates].map((c) => c.toString(16)).join(" ");
const numbersIn = (text: string): bigint[] => text.split(" ").map((digits) => BigInt(`0x${digits}`));
const pairAt = (numbers: bigint[], i: number): Fp2 => ({ c0: numbers[i] as bigint, c1: numbers[i + 1] as bigint });

function inG2({ x, y }: G2): InstanceType<typeof mcl.G2> {
  const point = new mcl.G2();
  point.setStr(textOf(x.c0, x.c1, y.c0, y.c1), 16);
  return point;
}

export const multiplyG2: Multiply = (point, k) => {
  const scalar = new mcl.Fr();
  scalar.setStr(k.toString(16), 16);
  const numbers = numbersIn(mcl.mul(inG2(point), scalar).getStr(16));
  return { x: pairAt(numbers, 1), y: pairAt(numbers, 3) };
};

export const pairing: Pair = ({ x, y }, q) => {
  const p = new mcl.G1();
  p.setStr(textOf(x, y), 16);
  const numbers = numbersIn(mcl.pairing(p, inG2(q)).getStr(16));
  const half = (i: number) => ({ c0: pairAt(numbers, i), c1: pairAt(numbers, i + 2), c2: pairAt(numbers, i + 4) });
  return { c0: half(0), c1: half(6) };
};
