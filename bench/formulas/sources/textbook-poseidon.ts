// Poseidon of two inputs with the rounds of its paper.
import json from "../../../examples/poseidon/constants.json" with { type: "json" };
import { permute } from "../../../examples/poseidon/permutation.js";

const CONSTANTS = {
  roundConstants: json.roundConstants.map((row) => row.map((text) => BigInt(text))),
  matrix: json.matrix.map((row) => row.map((text) => BigInt(text))),
};

/** The Poseidon hash of two field elements, as circomlib computes it. */
export function poseidon2([left, right]: readonly [bigint, bigint]): bigint {
  return permute([0n, left, right], CONSTANTS)[0] as bigint;
}
