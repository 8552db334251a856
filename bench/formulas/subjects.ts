/** The code that the formula benchmarks compile, and the kinds of module that they make of it. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { constantsJson } from "../../examples/poseidon/grain.js";
import { ROOT } from "../../test/engines/compile.js";

/** The flags of each kind of module. */
export const KINDS = { plain: [], wasm: ["--wasm"], small: ["--target", "bigint", "--wasm"] } as const;

export type Kind = keyof typeof KINDS;

export interface Subject {
  /** The formula file, from the project's root, or the function that writes it into a folder. */
  readonly formulas: string | ((folder: string) => string);
  readonly modulus: string;
  /** The exports that the module keeps. */
  readonly only: readonly string[];
  /** The file that calls the formulas, if they are not timed directly. */
  readonly entry?: string;
}

const SOURCES = "bench/formulas/sources";

/** The constants of these are too bulky to check in. */
function poseidon(inputs: 3 | 16, body: (signature: string) => string): Subject {
  const name = `poseidon${inputs}`;
  function formulas(folder: string): string {
    const source = `import json from "./${name}.json" with { type: "json" };

const roundConstants = json.roundConstants.map((row) => row.map((text) => BigInt(text)));
const matrix = json.matrix.map((row) => row.map((text) => BigInt(text)));
${body(`export function ${name}(inputs: [${Array(inputs).fill("bigint").join(", ")}]): bigint`)}`;
    writeFileSync(join(folder, `${name}.json`), constantsJson(inputs));
    writeFileSync(join(folder, `${name}.ts`), source);
    return join(folder, `${name}.ts`);
  }
  return { formulas, modulus: "bn254-fr", only: [name] };
}

/** A build is two folders below the project's root. */
const sparse = (
  signature: string,
): string => `import { permuteSparse, sparseForm } from "../../examples/poseidon/sparse.js";

const FORM = sparseForm({ roundConstants, matrix });

${signature} {
  return permuteSparse([0n, ...inputs], FORM)[0];
}
`;

const inOneLoop = (signature: string): string => `import { P } from "../../examples/poseidon/matrices.js";

${signature} {
  let state = [0n, ...inputs];
  for (let r = 0; r < roundConstants.length; r++) {
    for (let i = 0; i < state.length; i++) {
      state[i] += roundConstants[r][i];
      if (i === 0 || r < 4 || r >= roundConstants.length - 4) state[i] = state[i] ** 5n % P;
    }
    state = matrix.map((row) => row.reduce((sum, m, j) => sum + m * state[j], 0n) % P);
  }
  return state[0];
}
`;

function example(folder: string, modulus: string, only: readonly string[]): Subject {
  return { formulas: `examples/${folder}/formula.ts`, modulus, only, entry: `examples/${folder}/index.ts` };
}

export const SUBJECTS = {
  poseidon2: { formulas: "examples/poseidon/formula.ts", modulus: "bn254-fr", only: ["poseidon2"] },
  poseidon16: poseidon(16, sparse),
  textbookPoseidon2: { formulas: `${SOURCES}/textbook-poseidon.ts`, modulus: "bn254-fr", only: ["poseidon2"] },
  textbookPoseidon3: poseidon(3, inOneLoop),
  x25519: example("x25519", "curve25519-fp", ["ladder", "ladderInto", "reduceBytesLE", "toBytesLE", "wipe"]),
  ladder: { formulas: "examples/x25519/formula.ts", modulus: "curve25519-fp", only: ["ladder"] },
  ed25519: example("ed25519", "curve25519-fp", ["recoverX", "sumsToIdentity"]),
  secp256k1: example("secp256k1", "secp256k1-fp", ["isOnCurve", "recoverY", "sumHasX"]),
  bls: example("bls12-381", "bls12-381-fp", ["formulas"]),
  g2: { formulas: "examples/bls12-381/g2.ts", modulus: "bls12-381-fp", only: ["multiplyByDigits"] },
  kzg: { ...example("kzg", "bls12-381-fr", ["formulas"]), entry: `${SOURCES}/kzg.ts` },
  bn254: {
    formulas: `${SOURCES}/bn254-g1.ts`,
    modulus: "bn254-fp",
    only: ["sumOfMultiples"],
    entry: `${SOURCES}/bn254-scalars.ts`,
  },
  textbookPairing: { formulas: `${SOURCES}/textbook-pairing.ts`, modulus: "bls12-381-fp", only: ["pairing"] },
  plainPippenger: { formulas: `${SOURCES}/plain-pippenger.ts`, modulus: "bls12-381-fp", only: ["msm"] },
  short: { formulas: `${SOURCES}/short.ts`, modulus: "curve25519-fp", only: ["dozen", "single"] },
  lists: { formulas: `${SOURCES}/lists.ts`, modulus: "bn254-fr", only: ["horner", "divideByAll"] },
} satisfies Record<string, Subject>;

export type SubjectName = keyof typeof SUBJECTS;

/** The absolute path of the subject's formula file. */
export function formulasOf(name: SubjectName, folder: string): string {
  const { formulas }: Subject = SUBJECTS[name];
  return typeof formulas === "string" ? join(ROOT, formulas) : formulas(folder);
}
