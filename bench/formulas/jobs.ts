/** The workloads that take milliseconds or seconds a call. Some packages do them only asynchronously. */
import { normalizeZ } from "@noble/curves/abstract/curve.js";
import type { WeierstrassPointCons } from "@noble/curves/abstract/weierstrass.js";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { bn254 } from "@noble/curves/bn254.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { G1 } from "../../examples/bls12-381/g1.js";
import { randomBelow, randomWords } from "../random.js";

/** Affine points and `bigint` scalars in, and an affine point out. */
export type Sum = (points: G1[], scalars: bigint[]) => G1 | Promise<G1>;

export interface Kzg {
  commit(blob: Uint8Array): Uint8Array;
  /** Proves the blob, and gives the function that verifies that proof. */
  verifier?(blob: Uint8Array, commitment: Uint8Array): () => boolean;
}
export type LoadKzg = () => Kzg | Promise<Kzg>;

/** Does the work once, and gives its result as text. */
export type Job = () => Promise<string>;

function summing(Point: WeierstrassPointCons<bigint>, count: number): (sum: Sum) => Promise<Job> {
  let terms: [G1[], bigint[]] | undefined;
  function makeTerms(): [G1[], bigint[]] {
    const next = randomWords(count);
    const scalar = (): bigint => randomBelow(Point.Fn.ORDER, next);
    const step = Point.BASE.multiplyUnsafe(scalar());
    let point = Point.BASE.multiplyUnsafe(scalar());
    const points = Array.from({ length: count }, () => {
      point = point.add(step);
      return point;
    });
    return [normalizeZ(Point, points).map(({ X, Y }) => ({ x: X, y: Y })), points.map(scalar)];
  }
  return async (sum: Sum): Promise<Job> => {
    terms ??= makeTerms();
    const [points, scalars] = terms;
    return async (): Promise<string> => {
      const { x, y } = await sum(points, scalars);
      return `${x} ${y}`;
    };
  };
}

/** A setup takes seconds to load, so the one that was timed is kept for the other jobs. */
const loaded = new Map<LoadKzg, Kzg>();

async function kzgOf(load: LoadKzg): Promise<Kzg> {
  const kzg = loaded.get(load) ?? (await load());
  loaded.set(load, kzg);
  return kzg;
}

function randomBlob(): Uint8Array {
  const next = randomWords(4844);
  // A first byte below 0x73 keeps each number below the modulus.
  return Uint8Array.from({ length: 131072 }, (_, i) => next() % (i % 32 === 0 ? 0x73 : 0x100));
}

export const JOBS = {
  sum11: summing(bls12_381.G1.Point, 2 ** 11),
  sum12: summing(bls12_381.G1.Point, 2 ** 12),
  sum16: summing(bn254.G1.Point, 2 ** 16),

  /** It is timed once, cold, as a program would meet it. The jobs that follow check what it gave. */
  loadKzg:
    async (load: LoadKzg): Promise<Job> =>
    async (): Promise<string> =>
      typeof (await kzgOf(load)).commit,

  async commitKzg(load: LoadKzg): Promise<Job> {
    const [kzg, blob] = [await kzgOf(load), randomBlob()];
    return async (): Promise<string> => bytesToHex(kzg.commit(blob));
  },

  async verifyKzg(load: LoadKzg): Promise<Job> {
    const [kzg, blob] = [await kzgOf(load), randomBlob()];
    const verify = kzg.verifier?.(blob, kzg.commit(blob));
    if (!verify?.()) throw new Error("a right proof is not accepted");
    return async (): Promise<string> => String(verify());
  },
};
