/** What the formula benchmarks compute. Every library gets the same `bigint`s or bytes, and must give the same back. */
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { ed25519 } from "@noble/curves/ed25519.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { sha256 } from "@noble/hashes/sha2.js";
import type { Affine } from "../../examples/bls12-381-g2/formula.js";
import type { Chain } from "../measure/contender.js";
import { bigIntOf } from "../measure/field.js";
import { randomBits, randomWords } from "../random.js";

type Signed = [signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array];

export type Hash = (inputs: bigint[]) => bigint;
export type Exchange = (scalar: Uint8Array, u: Uint8Array) => Uint8Array;
export type Verify = (...signed: Signed) => boolean;
export type Multiply = (point: Affine, k: bigint) => Affine;

const KEYS = 16;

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
    const start: Affine = BASE.double().toAffine();
    return (steps: number): bigint => {
      let point = start;
      for (let i = 0; i < steps; i++) point = multiply(point, point.x.c0 % Fn.ORDER);
      return point.x.c0 ^ point.x.c1 ^ point.y.c0 ^ point.y.c1;
    };
  },
};

export type Workload = keyof typeof WORKLOADS;
