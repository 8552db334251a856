/** The entry files, each of which calls a published package that `npm run install:corpus` installs. */
import { getDiffieHellman } from "node:crypto";
import { join } from "node:path";
import { ROOT } from "../engines/compile.js";

export interface Library {
  /** The entry file, without its ending. */
  readonly entry: string;
  readonly title: string;
  readonly modulus: bigint;
  /** The function that the entry file exports. */
  readonly name: string;
  /** Makes arguments from sources of field elements, and of scalars. */
  readonly argumentsOf: (element: () => bigint, scalar: () => bigint, round: number) => unknown[];
  /** The entry file that runs the package as it is published, if this one replaces a part of it. */
  readonly published?: string;
  /** The least speed-up that the benchmark accepts. */
  readonly target: number;
}

const BN254 = 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n;

const several = (count: number, element: () => bigint): bigint[] => Array.from({ length: count }, element);

const babyJubjub = {
  modulus: BN254,
  name: "multiply",
  // The package never ends on a negative scalar.
  argumentsOf: (element: () => bigint, scalar: () => bigint) => [several(2, element), BigInt.asUintN(256, scalar())],
};

export const LIBRARIES: readonly Library[] = [
  {
    entry: "poseidon-lite",
    title: "poseidon-lite, `poseidon2`",
    modulus: BN254,
    name: "poseidon2",
    argumentsOf: (element) => [several(2, element)],
    target: 5,
  },
  {
    entry: "poseidon2",
    title: "@zkpassport/poseidon2, `permute`",
    modulus: BN254,
    name: "permute",
    argumentsOf: (element) => [several(4, element)],
    target: 7,
  },
  {
    entry: "mina-signer",
    title: "mina-signer, `Poseidon.hash` of 4",
    modulus: 0x40000000000000000000000000000000224698fc094cf91b992d30ed00000001n,
    name: "hash",
    argumentsOf: (element, _, round) => [several((round + 4) % 7, element)],
    target: 7,
  },
  {
    entry: "starknet",
    title: "@scure/starknet, `poseidonHash`",
    modulus: 2n ** 251n + 17n * 2n ** 192n + 1n,
    name: "poseidonHash",
    argumentsOf: (element) => several(2, element),
    target: 8,
  },
  {
    entry: "secp256k1",
    title: "@noble/secp256k1, `add` and `double` over a scalar",
    modulus: 2n ** 256n - 2n ** 32n - 977n,
    name: "multiply",
    argumentsOf: (element, scalar) => [element(), element(), scalar()],
    target: 8,
  },
  {
    entry: "bls12-381",
    title: "@noble/bls12-381, `finalExponentiate`",
    modulus: 0x1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaabn,
    name: "finalExponentiate",
    argumentsOf: (element) => [several(12, element)],
    target: 3.5,
  },
  {
    entry: "mod-arith",
    title: "bigint-mod-arith, `modPow`, 1024 bits",
    modulus: BigInt(`0x${getDiffieHellman("modp2").getPrime("hex")}`),
    name: "power",
    argumentsOf: (element, scalar) => [element(), scalar()],
    target: 1.5,
  },
  { ...babyJubjub, entry: "baby-jubjub", title: "@zk-kit/baby-jubjub, `mulPointEscalar`", target: 0.9 },
  {
    ...babyJubjub,
    entry: "baby-jubjub-inv",
    title: "The same, with `Fr.inv` replaced",
    published: "baby-jubjub",
    target: 5,
  },
];

export function entryPath(entry: string): string {
  return join(ROOT, "test/corpus/entries", `${entry}.ts`);
}
