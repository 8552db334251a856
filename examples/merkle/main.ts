// The root of a Poseidon Merkle tree. Run it with `npx tsx examples/merkle/main.ts`.
import { parent } from "./formula.js";
import { merkleRoot } from "./index.js";

function slowRoot(nodes: readonly bigint[]): bigint {
  const half = nodes.length / 2;
  return half < 1 ? (nodes[0] as bigint) : parent(slowRoot(nodes.slice(0, half)), slowRoot(nodes.slice(half)));
}

const leaves = Array.from({ length: 256 }, (_, i) => BigInt(i));
const root = merkleRoot(leaves);
console.log("Root:", root);
console.log("Same root as the formula on bigint:", root === slowRoot(leaves));
