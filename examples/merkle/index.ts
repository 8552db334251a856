// A Poseidon Merkle tree, a whole level at a time.
import { parentEach, vectorFromBigInts, vectorSlice, vectorToBigInts } from "./fast.js";

/** 0 to length − 1, each with its bits reversed. */
function bitReversed(length: number): number[] {
  let order = [0];
  while (order.length < length) order = [...order.map((i) => 2 * i), ...order.map((i) => 2 * i + 1)];
  return order;
}

/**
 * The root of the tree in which leaves 2i and 2i + 1 are siblings.
 * @throws RangeError unless the number of leaves is a power of two
 */
export function merkleRoot(leaves: readonly bigint[]): bigint {
  const order = bitReversed(leaves.length);
  if (order.length !== leaves.length) throw new RangeError("the number of leaves must be a power of two");
  // In bit-reversed order the left children are the first half of a level, and their parents are in that order again.
  let level = vectorFromBigInts(order.map((i) => leaves[i] as bigint));
  while (level.length > 1) {
    const left = vectorSlice(level, 0, level.length / 2);
    parentEach(left, left, vectorSlice(level, level.length / 2));
    level = left;
  }
  return vectorToBigInts(level)[0] as bigint;
}
