// The KZG commitments of EIP-4844: bytes, hashes and checks. The polynomials are in formula.ts, and the curve in
// ../bls12-381. All of it takes variable time, as blobs are public.
import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { decodeG1, encodeG1, type G1, msm, ORDER } from "../bls12-381/index.js";
import { readBE, writeBE } from "../scalars.js";
import { evaluate, quotient } from "./fast.js";
import { FIELD_ELEMENTS_PER_BLOB, loadSetup, type TrustedSetup } from "./setup.js";

export type { TrustedSetup };

/**
 * A blob has 4,096 field elements, each 32 bytes and big-endian, as z and y are. Commitments and proofs have 48 bytes.
 * Malformed input throws, and a well-formed wrong proof gives `false`.
 */
export interface Kzg {
  blobToKzgCommitment(blob: Uint8Array): Uint8Array;
  computeKzgProof(blob: Uint8Array, z: Uint8Array): [proof: Uint8Array, y: Uint8Array];
  computeBlobKzgProof(blob: Uint8Array, commitment: Uint8Array): Uint8Array;
  verifyKzgProof(commitment: Uint8Array, z: Uint8Array, y: Uint8Array, proof: Uint8Array): boolean;
  verifyBlobKzgProof(blob: Uint8Array, commitment: Uint8Array, proof: Uint8Array): boolean;
  verifyBlobKzgProofBatch(
    blobs: readonly Uint8Array[],
    commitments: readonly Uint8Array[],
    proofs: readonly Uint8Array[],
  ): boolean;
}

/** The claim that the committed polynomial is y at z. */
interface Opening {
  readonly commitment: G1;
  readonly z: bigint;
  readonly y: bigint;
  readonly proof: G1;
}

const ELEMENT = 32;

function readElements(name: string, bytes: Uint8Array, count: number): bigint[] {
  if (!(bytes instanceof Uint8Array)) throw new TypeError(`${name} must be a Uint8Array`);
  if (bytes.length !== count * ELEMENT) {
    throw new RangeError(`${name} takes ${count * ELEMENT} bytes, not ${bytes.length}`);
  }
  return Array.from({ length: count }, (_, i) => {
    const x = readBE(bytes, i * ELEMENT, (i + 1) * ELEMENT);
    if (x >= ORDER) throw new RangeError(`${name} has a number at byte ${i * ELEMENT} that is not below the modulus`);
    return x;
  });
}

const readElement = (name: string, bytes: Uint8Array): bigint => readElements(name, bytes, 1)[0]!;
const readBlob = (blob: Uint8Array): bigint[] => readElements("a blob", blob, FIELD_ELEMENTS_PER_BLOB);

function hashToField(tag: string, parts: readonly Uint8Array[]): bigint {
  const hash = sha256.create().update(utf8ToBytes(tag));
  for (const part of parts) hash.update(part);
  return readBE(hash.digest()) % ORDER;
}

/** The point at which a blob's proof opens its commitment. */
function challenge(blob: Uint8Array, commitment: Uint8Array): bigint {
  return hashToField("FSBLOBVERIFY_V1_", [writeBE(BigInt(FIELD_ELEMENTS_PER_BLOB), 16), blob, commitment]);
}

function openingOf(blob: Uint8Array, commitment: Uint8Array, proof: Uint8Array): Opening {
  const values = readBlob(blob);
  const points = { commitment: decodeG1(commitment), proof: decodeG1(proof) };
  const z = challenge(blob, commitment);
  return { ...points, z, y: evaluate(values, z) };
}

/** 1, r, r², …, for an r that depends on all the openings, so that their errors cannot cancel. */
function weightsOf(openings: readonly Opening[]): bigint[] {
  const r = hashToField("RCKZGBATCH___V1_", [
    writeBE(BigInt(FIELD_ELEMENTS_PER_BLOB), 8),
    writeBE(BigInt(openings.length), 8),
    ...openings.flatMap(({ commitment, z, y, proof }) => [
      encodeG1(commitment),
      writeBE(z, ELEMENT),
      writeBE(y, ELEMENT),
      encodeG1(proof),
    ]),
  ]);
  const weights = [1n];
  while (weights.length < openings.length) weights.push((weights.at(-1)! * r) % ORDER);
  return weights;
}

/** @throws RangeError if the setup is malformed */
export function createKzg(trustedSetup: TrustedSetup): Kzg {
  const { generator, basis, isSecretTimes } = loadSetup(trustedSetup);

  function prove(values: readonly bigint[], z: bigint): [Uint8Array, Uint8Array] {
    const y = evaluate(values, z);
    return [encodeG1(msm(basis, quotient(values, z, y))), writeBE(y, ELEMENT)];
  }

  /** f(s) − y = q(s)·(s − z) at the secret s, with z on the other side so that both points of G2 are fixed. */
  function verify({ commitment, z, y, proof }: Opening): boolean {
    return isSecretTimes(msm([commitment, proof, generator], [1n, z, -y]), proof);
  }

  /** The weighted sum of those equations. */
  function verifyAll(openings: readonly Opening[]): boolean {
    if (openings.length < 2) return openings.every(verify);
    const weights = weightsOf(openings);
    const proofs = openings.map(({ proof }) => proof);
    const y = openings.reduce((sum, opening, i) => sum + opening.y * weights[i]!, 0n);
    const left = msm(
      [...openings.map(({ commitment }) => commitment), ...proofs, generator],
      [...weights, ...openings.map(({ z }, i) => z * weights[i]!), -y],
    );
    return isSecretTimes(left, msm(proofs, weights));
  }

  return {
    blobToKzgCommitment: (blob) => encodeG1(msm(basis, readBlob(blob))),

    computeKzgProof: (blob, z) => prove(readBlob(blob), readElement("z", z)),

    computeBlobKzgProof(blob, commitment) {
      const values = readBlob(blob);
      // The commitment is only hashed, but it must be well formed.
      decodeG1(commitment);
      return prove(values, challenge(blob, commitment))[0];
    },

    verifyKzgProof: (commitment, z, y, proof) =>
      verify({
        commitment: decodeG1(commitment),
        z: readElement("z", z),
        y: readElement("y", y),
        proof: decodeG1(proof),
      }),

    verifyBlobKzgProof: (blob, commitment, proof) => verify(openingOf(blob, commitment, proof)),

    verifyBlobKzgProofBatch(blobs, commitments, proofs) {
      if (![blobs, commitments, proofs].every(Array.isArray)) throw new TypeError("a batch must be three arrays");
      if (commitments.length !== blobs.length || proofs.length !== blobs.length) {
        throw new RangeError("each blob needs one commitment and one proof");
      }
      return verifyAll(Array.from(blobs, (blob, i) => openingOf(blob, commitments[i]!, proofs[i]!)));
    },
  };
}
