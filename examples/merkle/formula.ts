import { poseidon2 } from "../poseidon/formula.js";

/** The node above two others. */
export function parent(left: bigint, right: bigint): bigint {
  return poseidon2([left, right]);
}
