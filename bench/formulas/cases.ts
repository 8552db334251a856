/** The rows of the formula benchmarks, and their targets. */
import type { Workload } from "./workloads.js";

/** Each is a file in peers/, which exports a function for each workload that it can do. */
export type Peer =
  "poseidon-lite" | "circomlibjs" | "libsodium-wrappers" | "tiny-secp256k1" | "mcl-wasm" | "openssl" | "noble";

/** The least speed-up that will do. */
export type Targets = Partial<Record<Peer, number>>;

export interface Variant {
  readonly wasm: boolean;
  /** On the Node that runs the benchmark. */
  readonly targets: Targets;
  /** On each other engine with a JIT. */
  readonly elsewhere?: Targets;
}

export interface Case {
  readonly name: string;
  readonly workload: Workload;
  /** A folder of examples/. */
  readonly example: string;
  readonly modulus: string;
  /** The function that is timed, and the file there that exports it. */
  readonly call: readonly [file: "index" | "fast", name: string];
  readonly variants: readonly Variant[];
  /** noble is a peer in every case, and the reference. */
  readonly peers: readonly Peer[];
}

export const CASES: readonly Case[] = [
  {
    name: "Poseidon, 2 inputs",
    workload: "poseidon2",
    example: "poseidon",
    modulus: "bn254-fr",
    call: ["fast", "poseidon2"],
    variants: [
      { wasm: false, targets: { "poseidon-lite": 3.5 } },
      { wasm: true, targets: { "poseidon-lite": 5.5, circomlibjs: 1.2 }, elsewhere: { "poseidon-lite": 3.5 } },
    ],
    peers: ["poseidon-lite", "circomlibjs"],
  },
  {
    name: "Poseidon, 16 inputs",
    workload: "poseidon16",
    example: "poseidon",
    modulus: "bn254-fr",
    call: ["fast", "poseidon16"],
    variants: [{ wasm: true, targets: { "poseidon-lite": 3 } }],
    peers: ["poseidon-lite", "circomlibjs"],
  },
  {
    name: "X25519",
    workload: "x25519",
    example: "x25519",
    modulus: "curve25519-fp",
    call: ["index", "x25519"],
    variants: [
      { wasm: false, targets: { noble: 4 } },
      { wasm: true, targets: { "libsodium-wrappers": 1.2 }, elsewhere: { "libsodium-wrappers": 1 } },
    ],
    peers: ["libsodium-wrappers", "openssl"],
  },
  {
    name: "Ed25519 verification",
    workload: "verifyEd25519",
    example: "ed25519",
    modulus: "curve25519-fp",
    call: ["index", "verify"],
    variants: [{ wasm: true, targets: { "libsodium-wrappers": 1 } }],
    peers: ["libsodium-wrappers", "openssl"],
  },
  {
    name: "secp256k1 verification",
    workload: "verifySecp256k1",
    example: "secp256k1",
    modulus: "secp256k1-fp",
    call: ["index", "verify"],
    variants: [{ wasm: true, targets: { "tiny-secp256k1": 1.2 } }],
    peers: ["tiny-secp256k1"],
  },
  {
    name: "G2 multiplication",
    workload: "multiplyG2",
    example: "bls12-381-g2",
    modulus: "bls12-381-fp",
    call: ["index", "multiplyVartime"],
    variants: [{ wasm: true, targets: { noble: 4 } }],
    peers: ["mcl-wasm"],
  },
];

export function rowName({ name }: Case, { wasm }: Variant): string {
  return wasm ? `${name}, \`--wasm\`` : name;
}

/** The cases that have a row to show, with only those rows. */
export function chooseCases(wanted: (name: string) => boolean): Case[] {
  return CASES.map((one) => ({ ...one, variants: one.variants.filter((row) => wanted(rowName(one, row))) })).filter(
    ({ variants }) => variants.length > 0,
  );
}
