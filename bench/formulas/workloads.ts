/** What the formula benchmarks compute. Every library gets the same `bigint`s or bytes, and must give the same back. */
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { ed25519 } from "@noble/curves/ed25519.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { sha256 } from "@noble/hashes/sha2.js";
import type { Fp12 } from "../../examples/bls12-381/fp12.js";
import type { G1 } from "../../examples/bls12-381/g1.js";
import type { G2 } from "../../examples/bls12-381/g2.js";
import type { Chain } from "../measure/contender.js";
import { bigIntOf } from "../measure/field.js";
import { randomBits, randomWords } from "../random.js";

type Signed = [signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array];

export type Hash = (inputs: bigint[]) => bigint;
export type Exchange = (scalar: Uint8Array, u: Uint8Array) => Uint8Array;
export type Verify = (...signed: Signed) => boolean;
export type Multiply = (point: G2, k: bigint) => G2;
export type Pair = (p: G1, q: G2) => Fp12;

const KEYS = 16;
const { Fp } = bls12_381.fields;

const bytesFrom = (seed: number): Uint8Array => sha256(Uint8Array.of(seed));

function hashing(hash: Hash, count: number): Chain {
  const next = randomWords(count);
  const [first = 0n, ...others] = Array.from({ length: count }, () => randomBits(253, next));
  return (steps: number): bigint => {
    let x = first;
    for (let i = 0; i < steps; i++) x = hash([x, ...others]);
    return x;
  };
}

/** Goes round the keys, and counts the right verdicts. One signature is for another message, which is no less work. */
function verifying(verify: Verify, sign: (message: Uint8Array, secret: Uint8Array) => Signed): Chain {
  const all = Array.from({ length: KEYS }, (_, i) => sign(bytesFrom(i), bytesFrom(KEYS + i)));
  (all[0] as Signed)[1] = bytesFrom(1);
  if (all.some((signed, i) => verify(...signed) !== i > 0)) throw new Error("a verdict is wrong");
  let turn = 0;
  return (steps: number): bigint => {
    let right = 0;
    for (let i = 0; i < steps; i++) {
      turn = (turn + 1) % KEYS;
      if (verify(...(all[turn] as Signed)) === turn > 0) right++;
    }
    return BigInt(right);
  };
}

export const WORKLOADS = {
  poseidon2: (hash: Hash): Chain => hashing(hash, 2),
  poseidon3: (hash: Hash): Chain => hashing(hash, 3),
  poseidon16: (hash: Hash): Chain => hashing(hash, 16),

  x25519(exchange: Exchange): Chain {
    const [scalar, start] = [bytesFrom(1), bytesFrom(2)];
    return (steps: number): bigint => {
      let u = start;
      for (let i = 0; i < steps; i++) u = exchange(scalar, u);
      return bigIntOf(u);
    };
  },

  /** The message has 32 bytes. */
  verifyEd25519: (verify: Verify): Chain =>
    verifying(verify, (message, secret) => [ed25519.sign(message, secret), message, ed25519.getPublicKey(secret)]),

  /** The message is a hash already, and the key is compressed. */
  verifySecp256k1: (verify: Verify): Chain =>
    verifying(verify, (hash, secret) => [
      secp256k1.sign(hash, secret, { prehash: false }),
      hash,
      secp256k1.getPublicKey(secret),
    ]),

  /** Affine points in and out. Each scalar comes from the point before. */
  multiplyG2(multiply: Multiply): Chain {
    const { BASE, Fn } = bls12_381.G2.Point;
    const start: G2 = BASE.double().toAffine();
    return (steps: number): bigint => {
      let point = start;
      for (let i = 0; i < steps; i++) point = multiply(point, point.x.c0 % Fn.ORDER);
      return point.x.c0 ^ point.x.c1 ^ point.y.c0 ^ point.y.c1;
    };
  },

  /** Affine points in, and twelve `bigint`s out. */
  pairing(pair: Pair): Chain {
    const p = bls12_381.G1.Point.BASE.double().toAffine();
    const q = bls12_381.G2.Point.BASE.double().toAffine();
    return (steps: number): bigint => {
      let sum = 0n;
      for (let i = 0; i < steps; i++) {
        const { c0, c1 } = pair(p, q);
        for (const c of [c0.c0, c0.c1, c0.c2, c1.c0, c1.c1, c1.c2]) sum = (3n * sum + 2n * c.c0 + c.c1) % Fp.ORDER;
      }
      return (sum + Fp.ORDER) % Fp.ORDER;
    };
  },

  dozen(f: (x: bigint, y: bigint, z: bigint) => [bigint, bigint]): Chain {
    const z = randomBits(254, randomWords(3));
    return (steps: number): bigint => {
      let [x, y] = [z + 1n, z + 2n];
      for (let i = 0; i < steps; i++) [x, y] = f(x, y, z);
      return x ^ y;
    };
  },

  single(f: (x: bigint, y: bigint) => bigint): Chain {
    const y = randomBits(254, randomWords(3));
    return (steps: number): bigint => {
      let x = y;
      for (let i = 0; i < steps; i++) x = f(x, y);
      return x;
    };
  },
};
