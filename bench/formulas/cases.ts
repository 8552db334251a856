/** The rows of the formula benchmarks, and their targets. */
import type { Workload } from "./race.js";
import { KINDS, type Kind, type SubjectName } from "./subjects.js";

/** Each is a file in peers/, which exports a function for each workload that it can do. */
export type Package =
  | "circomlibjs"
  | "ffjavascript"
  | "kzg-wasm"
  | "libsodium-wrappers"
  | "mcl-wasm"
  | "noble"
  | "openssl"
  | "ox"
  | "poseidon-lite"
  | "tiny-secp256k1";

/** A package, another kind of module, or the formula itself on plain `bigint`. */
export type Peer = Package | Kind | "source";

export const isPackage = (peer: Peer): peer is Package => peer !== "source" && !(peer in KINDS);

/** The least speed-up over a peer that will do: on the Node that runs the benchmark, and on each other engine. */
export type Targets = Partial<Record<Peer, readonly [here: number, elsewhere?: number]>>;

export interface Case {
  readonly name: string;
  readonly subject: SubjectName;
  readonly kind: Kind;
  /** The function that is timed. */
  readonly call: string;
  readonly workload: Workload;
  /** The last is the reference. */
  readonly peers: readonly Peer[];
  readonly targets: Targets;
  /** The most that a call may take on the Node that runs the benchmark. */
  readonly seconds?: number;
}

function row(
  name: string,
  [subject, call, kind = "wasm"]: [SubjectName, string, Kind?],
  workload: Workload,
  targets: Targets,
  others: readonly Peer[] = [],
): Case {
  return { name, subject, kind, call, workload, targets, peers: [...(Object.keys(targets) as Peer[]), ...others] };
}

/** These are never the fastest package, so without a target only the Node that runs the benchmark times them. */
export const ALSO_RAN: readonly Peer[] = ["kzg-wasm", "noble", "openssl", "poseidon-lite", "tiny-secp256k1"];

/** The examples, against the fastest packages. */
export const EXAMPLES: readonly Case[] = [
  row("Poseidon, 2 inputs", ["poseidon2", "poseidon2"], "poseidon2", { circomlibjs: [2.7, 2.7] }, [
    "poseidon-lite",
    "noble",
  ]),
  row("Poseidon, 16 inputs", ["poseidon16", "poseidon16"], "poseidon16", { circomlibjs: [2.2, 2] }, [
    "poseidon-lite",
    "noble",
  ]),
  row("X25519", ["x25519", "x25519"], "x25519", { "libsodium-wrappers": [1.2, 1] }, ["ox", "openssl", "noble"]),
  row("Ed25519 verification", ["ed25519", "verify"], "verifyEd25519", { "libsodium-wrappers": [1] }, [
    "ox",
    "openssl",
    "noble",
  ]),
  row("secp256k1 verification", ["secp256k1", "verify"], "verifySecp256k1", { ox: [1.1, 1] }, [
    "tiny-secp256k1",
    "noble",
  ]),
  row("BLS12-381, G2 multiplication", ["bls", "multiplyG2"], "multiplyG2", { "mcl-wasm": [1.2] }, ["noble"]),
  row("BLS12-381, pairing", ["bls", "pairing"], "pairing", { "mcl-wasm": [2.3, 2] }, ["noble"]),
  row("BLS12-381, sum of 2^12 multiples", ["bls", "msm"], "sum12", { ffjavascript: [3, 2.5] }),
  row("BN254, sum of 2^16 multiples", ["bn254", "msm"], "sum16", { ffjavascript: [2.5, 2] }),
  { ...row("KZG, loading the setup", ["kzg", "loadKzg"], "loadKzg", {}, ["ox", "kzg-wasm"]), seconds: 2 },
  row("KZG commitment", ["kzg", "loadKzg"], "commitKzg", { ox: [3, 2.5] }, ["kzg-wasm"]),
  row("KZG blob verification", ["kzg", "loadKzg"], "verifyKzg", { "kzg-wasm": [1.8, 1.5] }),
];

/** Code that nobody arranged for the compiler. */
export const TEXTBOOK: readonly Case[] = [
  row("Textbook Poseidon, 3 inputs", ["textbookPoseidon3", "poseidon3"], "poseidon3", { "poseidon-lite": [6, 3.5] }),
  row("Textbook pairing", ["textbookPairing", "pairing"], "pairing", { "mcl-wasm": [1.2] }),
  row("Textbook Pippenger, 2^11 points", ["plainPippenger", "msm"], "sum11", { noble: [5] }),
];

const LEVEL: Targets = { wasm: [0.95, 0.95] };

/** The other kinds of module. */
export const OTHER_KINDS: readonly Case[] = [
  row("Plain: Poseidon", ["textbookPoseidon2", "poseidon2", "plain"], "poseidon2", { "poseidon-lite": [3.5] }),
  row("Plain: X25519", ["x25519", "x25519", "plain"], "x25519", { noble: [4] }),
  row("Small: Poseidon", ["textbookPoseidon2", "poseidon2", "small"], "poseidon2", LEVEL),
  row("Small: X25519", ["x25519", "x25519", "small"], "x25519", LEVEL),
  row("Small: pairing", ["textbookPairing", "pairing", "small"], "pairing", LEVEL),
];

/** These run without a JIT too. */
export const SHORT: readonly Case[] = [
  row("Small: a dozen products", ["short", "dozen", "small"], "dozen", { source: [1.3, 0.85] }),
  row("Small: one product", ["short", "single", "small"], "single", {}, ["source"]),
];
