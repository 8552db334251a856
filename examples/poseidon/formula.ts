import { mod } from "limbsmith/formula";
import json from "./constants.json" with { type: "json" };
import { P } from "./matrices.js";
import { permuteSparse, sparseForm } from "./sparse.js";

const FORM = sparseForm({
  roundConstants: json.roundConstants.map((row) => row.map((text) => BigInt(text))),
  matrix: json.matrix.map((row) => row.map((text) => BigInt(text))),
});

/** The Poseidon hash of two field elements, as circomlib computes it. */
export function poseidon2([left, right]: readonly [bigint, bigint]): bigint {
  return mod(permuteSparse([0n, left, right], FORM)[0]!, P);
}
