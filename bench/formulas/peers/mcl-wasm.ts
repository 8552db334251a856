import mcl, { type Fp2 } from "mcl-wasm";
import type { Fp2 as Pair } from "../../../examples/bls12-381-g2/fp2.js";
import type { Multiply } from "../workloads.js";

await mcl.init(mcl.BLS12_381);
// Nobody else in the race checks that the point is in G2.
mcl.verifyOrderG2(false);

const pairOf = (a: Fp2): Pair => ({
  c0: BigInt(`0x${a.get_a().getStr(16)}`),
  c1: BigInt(`0x${a.get_b().getStr(16)}`),
});

export const multiplyG2: Multiply = ({ x, y }, k) => {
  const [point, scalar] = [new mcl.G2(), new mcl.Fr()];
  point.setStr([1n, x.c0, x.c1, y.c0, y.c1].map((part) => part.toString(16)).join(" "), 16);
  scalar.setStr(k.toString(16), 16);
  const product = mcl.mul(point, scalar);
  product.normalize();
  return { x: pairOf(product.getX()), y: pairOf(product.getY()) };
};
