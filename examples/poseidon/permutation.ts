// The Poseidon permutation on BN254's scalar field, round by round as its paper defines it, for any width.
// sparse.ts computes the same with fewer products.

const P = 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n;

/** Half of them come before the partial rounds, and half after. */
export const FULL_ROUNDS = 8;

export interface Constants {
  /** One row a round. */
  readonly roundConstants: readonly (readonly bigint[])[];
  readonly matrix: readonly (readonly bigint[])[];
}

/** Adds the round's constants, takes the first `sboxes` entries to the fifth power, and multiplies by the matrix. */
function round(state: readonly bigint[], index: number, sboxes: number, constants: Constants): bigint[] {
  const boxed: bigint[] = [];
  for (let i = 0; i < state.length; i++) {
    const x = state[i]! + constants.roundConstants[index]![i]!;
    boxed.push(i < sboxes ? x ** 5n % P : x);
  }
  const mixed: bigint[] = [];
  for (const row of constants.matrix) {
    let sum = 0n;
    for (let j = 0; j < row.length; j++) sum += row[j]! * boxed[j]!;
    mixed.push(sum % P);
  }
  return mixed;
}

export function permute(input: readonly bigint[], constants: Constants): readonly bigint[] {
  const rounds = constants.roundConstants.length;
  const half = FULL_ROUNDS / 2;
  let state = input;
  for (let r = 0; r < half; r++) state = round(state, r, state.length, constants);
  for (let r = half; r < rounds - half; r++) state = round(state, r, 1, constants);
  for (let r = rounds - half; r < rounds; r++) state = round(state, r, state.length, constants);
  return state;
}
