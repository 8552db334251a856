/** What `--target bigint` is timed on, beside the packages that compute on `bigint` too. */
import { pow } from "@noble/curves/abstract/modular.js";
import { poseidon2 } from "poseidon-lite/poseidon2";
import type { Chain } from "../measure/contender.js";
import { randomBits, randomWords } from "../random.js";
import { type Pair, racePair } from "./race.js";

interface Powers {
  readonly MODULUS: bigint;
  readonly BITS: number;
  modPowVartime(x: bigint, e: bigint): bigint;
}

export interface Modules {
  readonly bn254: Powers & { poseidon2(inputs: [bigint, bigint]): bigint };
  readonly modp2048: Powers;
}

function chainOf(bits: number, step: (x: bigint) => bigint): Chain {
  const start = randomBits(bits - 1, randomWords(1));
  return (steps: number): bigint => {
    let x = start;
    for (let i = 0; i < steps; i++) x = step(x);
    return x;
  };
}

function powers({ MODULUS, BITS, modPowVartime }: Powers, e: bigint): [Chain, Chain] {
  return [chainOf(BITS, (x) => modPowVartime(x, e)), chainOf(BITS, (x) => pow(x, e, MODULUS))];
}

const exponent = (bits: number): bigint => randomBits(bits, randomWords(2));
const OTHER_INPUT = randomBits(253, randomWords(3));

export const CASES: Readonly<Record<string, { peer: string; chains(modules: Modules): [Chain, Chain] }>> = {
  "modPowVartime, 254 bits": { peer: "noble", chains: ({ bn254 }) => powers(bn254, exponent(254)) },
  "modPowVartime, 254 bits, e = 65537": { peer: "noble", chains: ({ bn254 }) => powers(bn254, 65537n) },
  "modPowVartime, 2048 bits, e of 256": { peer: "noble", chains: ({ modp2048 }) => powers(modp2048, exponent(256)) },
  "modPowVartime, 2048 bits, e = 65537": { peer: "noble", chains: ({ modp2048 }) => powers(modp2048, 65537n) },
  "Poseidon, 2 inputs": {
    peer: "poseidon-lite",
    chains: ({ bn254 }) => [
      chainOf(254, (x) => bn254.poseidon2([x, OTHER_INPUT])),
      chainOf(254, (x) => poseidon2([x, OTHER_INPUT])),
    ],
  },
};

/** One case a process, since engines tune `bigint` code to the sizes that it has seen. */
export function raceCase(modules: Modules, name: string): Pair {
  const chosen = CASES[name];
  if (!chosen) throw new Error(`there is no case ${name}`);
  return racePair(name, ...chosen.chains(modules));
}
