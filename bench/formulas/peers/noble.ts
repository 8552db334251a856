import { pippenger } from "@noble/curves/abstract/curve.js";
import { grainGenConstants, poseidon } from "@noble/curves/abstract/poseidon.js";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { bn254 } from "@noble/curves/bn254.js";
import { ed25519, x25519 as exchange } from "@noble/curves/ed25519.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import type { Sum } from "../jobs.js";
import type { Exchange, Hash, Multiply, Pair, Verify } from "../workloads.js";

const G1 = bls12_381.G1.Point;

/** The constants are derived on the first call, which is part of the warm-up. */
function hashOf(inputs: number, roundsPartial: number): Hash {
  const options = { Fp: bn254.fields.Fr, t: inputs + 1, roundsFull: 8, roundsPartial, sboxPower: 5 };
  let permute: ((state: bigint[]) => bigint[]) | undefined;
  return (values: bigint[]): bigint => {
    permute ??= poseidon({ ...options, ...grainGenConstants(options) });
    return permute([0n, ...values])[0] as bigint;
  };
}

export const poseidon2: Hash = hashOf(2, 57);
export const poseidon16: Hash = hashOf(16, 68);
export const x25519: Exchange = exchange.scalarMult;
export const verifyEd25519: Verify = ed25519.verify;

export const verifySecp256k1: Verify = (signature, hash, publicKey) =>
  secp256k1.verify(signature, hash, publicKey, { prehash: false });

/** By the quicker of its two multiplications, the one for public scalars. */
export const multiplyG2: Multiply = (point, k) => bls12_381.G2.Point.fromAffine(point).multiplyUnsafe(k).toAffine();

export const pairing: Pair = (p, q) => bls12_381.pairing(G1.fromAffine(p), bls12_381.G2.Point.fromAffine(q));

export const sum11: Sum = (points, scalars) =>
  pippenger(
    G1,
    points.map((point) => G1.fromAffine(point)),
    scalars,
  ).toAffine();
